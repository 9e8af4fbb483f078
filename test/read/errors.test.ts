import { readFileSync } from "node:fs";
import { defineEnum, loadSchema, parse, readRows } from "enumcsv";
import { expect, test } from "vitest";
import { errorOf } from "../support/reading.ts";

const status = defineEnum(["Shipped", "OnHold"]);
const readCell = (text, spec) => parse(`k;v\n1;${text}\n`, { columns: { v: spec } }).columns.v.get(0);

test("an error says where, what, and what was meant", async () => {
  const rows = [];
  const reading = async () => {
    for await (const row of readRows(new File(["id,status\n1,on_hold\n2,Shiped\n"], "orders.csv"), {
      columns: { status },
    }))
      rows.push(row);
  };
  await expect(reading()).rejects.toMatchObject({
    message: 'orders.csv:3: "Shiped" is not a member of status. Did you mean "Shipped"?',
    offset: 20,
    raw: "2,Shiped",
    excerpt: "2,Shiped\n  ^",
  });
  expect(rows).toEqual([{ status: "OnHold" }]);
});

test.each([
  ["12,5", "float", 'decimal ","'],
  ["1,234.5", "float", 'thousands ","'],
  ["1.234,5", "float", 'decimal "," and thousands "."'],
  [
    "1,234",
    "float",
    'To read it as 1234, give the column thousands ",". If no cell has a decimal point, give the column decimal "," to read it as 1.234.',
  ],
  ["1\u202f234", "int", 'thousands " "'],
  [
    "1.000",
    "int",
    'To read it as 1, give the column decimal ".". If no cell has a decimal point, give the column decimal "," and thousands "." to read it as 1000.',
  ],
  ["1.5", "int", 'the type "float"'],
  ["9007199254740992", "int", '"bigint"'],
  ["1,23", { type: "float", thousands: "," }, 'decimal ","'],
  ["N/A", "float", "nullValues"],
  ["31/01/2024", "date", 'layout "dd/MM/yyyy".'],
  ["01/02/2024 3:04 PM", "date", '"dd/MM/yyyy h:mm a" or "MM/dd/yyyy h:mm a"'],
  ["9-Apr-31", "date", '"dd-MMM-yy"'],
  ["01/31/2024", { type: "date", layout: "dd/MM/yyyy" }, 'layout "MM/dd/yyyy"'],
  ["2024-01-31", { type: "date", layout: "dd/MM/yyyy" }, "needs no layout"],
  ["47947", "date", "day number"],
  ["12kg", "float", 'unit "kg"'],
  ["many", "float", "fallback"],
  ["maybe", "boolean", '"yes", "y"'],
])("%s as %j is refused with its cure", (value, spec, cure) => {
  expect(errorOf(() => readCell(value, spec))).toMatchObject({
    code: "invalid_value",
    line: 2,
    column: "v",
    value,
    message: expect.stringContaining(cure),
  });
});

test.each([
  ["12.0", "int", 12],
  ["1.2e3", "int", 1200],
  ["1.000", { type: "int", decimal: "." }, 1],
  ["1.000", { type: "int", thousands: "." }, 1000],
  ["-1\u00a0234,5", { type: "float", decimal: ",", thousands: " " }, -1234.5],
  ["1’234", { type: "bigint", thousands: "'" }, 1234n],
  ["9 SEPT 68", { type: "date", layout: "dd MMM yy" }, new Date("2068-09-09")],
  ["20310409T0630+0200", { type: "date", layout: "yyyyMMddTHHmmXXX" }, new Date("2031-04-09T04:30Z")],
])("%s as %j is read", (text, spec, value) => {
  expect(readCell(text, spec)).toEqual(value);
});

test("a quote that is never closed costs one row, not those after it", () => {
  const table = parse('k,v\n1,"oak\n2,"elm"\n3,"fir\n4,ash\n', { onInvalid: "skip" });
  expect(table.columns.v.slice()).toEqual(["elm", "ash"]);
  expect(table.errors).toMatchObject([
    { code: "bad_quote", line: 2, raw: '1,"oak' },
    { code: "unclosed_quote", line: 4, raw: '3,"fir', excerpt: '3,"fir\n  ^' },
  ]);
});

test("errors keeps the first thousand, errorCount and onSkip all", () => {
  const skips = [];
  const onSkip = (errors, row) => skips.push([errors.map(({ column }) => column).join(), Buffer.from(row).toString()]);
  const table = parse(`a,b\n${"x,y\n1,2\n".repeat(1500)}`, {
    columns: { b: "int", a: "int" },
    onInvalid: "skip",
    onSkip,
  });
  expect([table.length, table.errorCount, table.errors.length, table.errors[999].line]).toEqual([
    1500, 1500, 1000, 2000,
  ]);
  expect(skips).toEqual(Array(1500).fill(["a,b", "x,y"]));
});

test("a message holds nothing that a terminal would act on", () => {
  const { message, excerpt } = errorOf(() => readCell("\x1b[2J\x9b\u202e", status));
  expect(message + excerpt).toContain("\\u001b[2J\\u009b\\u202e");
  expect(Array.from(message + excerpt).filter((character) => /[^\n -~]/.test(character))).toEqual([]);
});

test.each([
  [{ delimeter: ";" }, "bad_option", "delimiter"],
  [{ skip_lines: 1 }, "bad_option", "skipLines"],
  [{ onInvalid: "skp" }, "bad_option", "skip"],
  [{ delimiter: ";\n" }, "bad_option"],
  [{ delimiter: '","' }, "bad_option"],
  [{ skipFooter: 10_001 }, "bad_option"],
  [{ delimiter: '"' }, "bad_option"],
  [{ encoding: "utf-9" }, "bad_option"],
  [{ limit: -1 }, "bad_option"],
  [{ columns: { v: "flaot" } }, "bad_schema", "float"],
  [{ columns: { v: { type: "int", nulable: true } } }, "bad_schema", "nullable"],
  [{ columns: { v: { type: "int", fallback: 1.5 } } }, "bad_schema"],
  [{ columns: { v: { type: status, fallback: "Lost" } } }, "bad_schema"],
  [{ columns: { v: { type: "float", decimal: ",", thousands: "," } } }, "bad_schema"],
  [{ columns: { v: { type: "date", layout: "DD/MM/YYYY" } } }, "bad_schema"],
  [{ columns: { v: { type: "date", layout: "yyyy-mm-dd" } } }, "bad_schema"],
])("the options %j are %s", (options, code, suggestion) => {
  const error = errorOf(() => parse("v\n1\n", options));
  expect([error.code, error.suggestion]).toEqual([code, suggestion]);
});

test("a schema file of format 1 opens whole", () => {
  const schema = JSON.parse(readFileSync(new URL("../fixtures/schema-1.json", import.meta.url), "utf8"));
  const csv =
    "title\nState;Level;Sum (EUR);Day;big;ok;tag;note\n# comment\nwip;2;1.234,5;9.4.2031;7;y;A-b;' x'\n?;low;-;?;?;?;a b\n";
  expect([...parse(csv, loadSchema(schema))]).toEqual([
    {
      state: "InProgress",
      level: 2,
      sum: 1234.5,
      day: new Date("2031-04-09"),
      big: 7n,
      ok: true,
      tag: "A-b",
      note: " x",
    },
    {
      state: "Done",
      level: 1,
      sum: null,
      day: new Date("2000-01-01"),
      big: -9007199254740993n,
      ok: false,
      tag: "A-b",
      note: "",
    },
  ]);
});

test("a schema file of a later format, or a broken one, is refused by name", () => {
  expect(errorOf(() => loadSchema({ version: 2, novelty: true })).message).toMatch(/newer enumcsv/);
  expect(errorOf(() => loadSchema({ columns: { v: { type: "enum" } } }))).toMatchObject({
    code: "bad_schema",
    column: "v",
  });
  expect(errorOf(() => loadSchema("schema.json")).code).toBe("bad_schema");
});

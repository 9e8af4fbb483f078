// Kinds of date, and the columns that say where a row is from.
import { tableFromIPC } from "@uwdata/flechette";
import { check, count, inferSchema, loadSchema, parse, readRows, readTable, stringify, summarise } from "enumcsv";
import { toArrow } from "enumcsv/arrow";
import { fromFile, fromFiles } from "enumcsv/node";
import { toTypeScript } from "enumcsv/typescript";
import { describe, expect, test } from "vitest";
import { cleaned, collect, errorOf } from "../support/reading.ts";
import { scratchFolder } from "../support/scratch.ts";
import { runShell } from "../support/shell.ts";

const scratch = scratchFolder();

describe("kinds of date", () => {
  const columns = { day: { type: "date", kind: "day" }, at: { type: "date", kind: "local" } };
  const text = "day,at\r\n1969-12-31,2031-04-09T23:45:00.000\r\n+012031-04-09,+012031-04-09T00:00:00.000\r\n";

  test("are Dates with their fields in UTC, and are written with no more than they have", async () => {
    const table = parse(text, { columns });
    expect([...table][0]).toEqual({ day: new Date("1969-12-31T00:00Z"), at: new Date("2031-04-09T23:45Z") });
    expect([stringify(table), stringify([...table], { columns })]).toEqual([text, text]);
    expect(table.toJSON()[0]).toEqual({ day: "1969-12-31", at: "2031-04-09T23:45:00.000" });
    expect((await summarise(table, { by: ["day", "at"] }))[0].key).toEqual(["1969-12-31", "2031-04-09T23:45:00.000"]);
    expect(toArrow(table).schema.fields.map(({ type }) => String(type))).toEqual([
      "Date32<DAY>",
      "Timestamp<MILLISECOND>",
    ]);
    scratch.write("dates.csv", text);
    scratch.write("dates.json", JSON.stringify({ columns }));
    const { stdout } = runShell("enumcsv convert dates.csv -s dates.json --to arrow | base64 -w0", scratch.folder);
    expect(tableFromIPC(new Uint8Array(Buffer.from(stdout, "base64")), { useDate: true }).toArray()).toEqual([
      ...table,
    ]);
  });

  test.each([
    ["day", undefined, "2031-04-09T00:00"],
    ["day", "excel", "47947.5"],
    ["day", ["dd.MM.yyyy", "dd.MM.yyyy HH:mm"], "09.04.2031 10:00"],
    ["local", undefined, "2031-04-09T10:00Z"],
    ["local", undefined, "2031-04-09 10:00+02:00"],
  ])("a %s with the layout %j refuses %s", (kind, layout, cell) => {
    const error = errorOf(() => parse(`v\n${cell}\n`, { columns: { v: { type: "date", kind, layout } } }));
    expect([error.code, error.hint]).toEqual(["invalid_value", expect.stringContaining("the kind")]);
  });

  test.each([
    { kind: "day", timeZone: "Europe/Berlin" },
    { kind: "day", layout: "yyyy-MM-dd HH:mm" },
    { kind: "day", fallback: new Date(5) },
    { kind: "local", layout: "unix" },
    { kind: "local", layout: "yyyy-MM-dd HH:mmXXX" },
  ])("%j is no column", (settings) => {
    expect(errorOf(() => parse("v\n", { columns: { v: { type: "date", ...settings } } })).code).toBe("bad_schema");
  });

  test("a time is not written as a day", () => {
    const table = parse("day\n2031-04-09T10:00Z\n", { columns: { day: "date" } });
    for (const rows of [table, [...table]])
      expect(errorOf(() => stringify(rows, { columns: { day: columns.day } })).message).toContain("as a day");
  });

  test.each([
    ["day", ["25.12.2031", "09.04.2031"]],
    ["local", ["2031-04-09", "2031-04-10 10:00"]],
    ["instant", ["2031-04-09 10:00:00 UTC"]],
    ["instant", ["2031-04-09T10:00:00+02:00"]],
    ["instant", ["2031-04-09T10:00:00", "2031-04-09T10:00:00Z"]],
  ])("infer gives %s for %j", async (kind, cells) => {
    expect((await inferSchema(`v\n${cells.join("\n")}\n`)).columns.v.kind).toBe(kind);
  });

  test("one late time among many days makes the column local", async () => {
    const days = Array.from({ length: 5000 }, (_, at) => new Date(at * 86_400_000).toISOString().slice(0, 10));
    const csv = `v\n${days.join("\n")}\n2031-04-09 10:00\n`;
    const schema = await inferSchema(csv);
    expect([schema.columns.v.kind, (await check(csv, loadSchema(schema))).badRows]).toEqual(["local", 0]);
  });
});

describe("the types file and line", () => {
  const columns = { source: "file", at: "line", n: "int" };

  test("a line counts titles, blank lines, line breaks in cells and skipped rows", async () => {
    const text = 'Title\n\nn,v\n1,a\n\n2,"b\nc"\nx,d\n3,e\n';
    const rows = await collect(readRows(text, { columns: { at: "line", n: "int" }, onInvalid: "skip" }));
    expect(rows.map(({ at }) => at)).toEqual([4, 6, 9]);
  });

  test("are the same with threads, in batches and over several files", async () => {
    const large = scratch.write("large.csv", `n,v\n${"1,abcdefghijklmnopqrstuvwxyz\n".repeat(6e5)}`);
    const small = scratch.write("small.csv", "n,w\n2,x\n");
    const { columns: read, length } = await readTable(fromFiles([large, small]), {
      columns,
      keepOtherColumns: true,
      threads: 2,
    });
    expect(Object.keys(read)).toEqual(["n", "v", "w", "source", "at"]);
    expect([read.source.labels, read.source.counts(), length]).toEqual([[large, small], [6e5, 1], 6e5 + 1]);
    expect(read.at.values.every((line, row) => line === (row % 6e5) + 2)).toBe(true);
  });

  test("a source with no name needs a fallback, or null", () => {
    expect(errorOf(() => parse("n\n1\n", { columns })).message).toContain("fromFile");
    const named = (settings) => [...parse("n\n1\n", { columns: { source: { type: "file", ...settings } } })];
    expect([named({ nullable: true }), named({ fallback: "upload" })]).toEqual([
      [{ source: null }],
      [{ source: "upload" }],
    ]);
  });

  test("clean and check pass them by, count counts them, and an update keeps them", async () => {
    const path = scratch.write("own.csv", "n,source\n1,x\n");
    expect(String((await cleaned(fromFile(path), { columns })).bytes)).toBe("n,source\n1,x\n");
    expect((await check("n\n1\n", { columns, strict: true })).objections).toEqual([]);
    expect((await count(fromFile(path), { columns, spellings: true })).columns.source.counts).toEqual({ [path]: 1 });
    const updated = await inferSchema(fromFile(path), { schema: { columns } });
    expect([...(await readTable(fromFile(path), loadSchema(updated)))]).toEqual([
      { n: 1, source_2: "x", source: path, at: 2 },
    ]);
    expect(toTypeScript(updated)).toContain('at: "line"');
  });

  test("--file-column works with no schema, and refuses a name that the schema has", () => {
    scratch.write("a.csv", "v\nOak\noak\n");
    scratch.write("a.json", '{ "columns": { "v": "string" } }');
    const shell = (line) => runShell(line, scratch.folder);
    expect(shell("enumcsv convert a.csv --file-column from --newline lf").stdout).toBe(
      "v,from\nOak,a.csv\noak,a.csv\n",
    );
    expect(shell("enumcsv count a.csv --file-column from --json | pick 'Object.keys(it.columns)'").stdout).toBe(
      '["v","from"]\n',
    );
    expect(shell("enumcsv infer a.csv --file-column from | pick it.columns.from").stdout).toBe('"file"\n');
    expect(shell("enumcsv convert a.csv -s a.json --file-column v").status).toBe(2);
  });
});

test("count tallies the right column where one is named by a number", async () => {
  const { columns } = await count("a,2031\nx,p\nx,q\n", { header: true, columns: { a: "category", 2031: "category" } });
  expect([columns.a.counts, columns[2031].counts]).toEqual([{ x: 2 }, { p: 1, q: 1 }]);
});

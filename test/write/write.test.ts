import { defineEnum, inferSchema, loadSchema, parse, readBatches, readRows, stringify, writeRows } from "enumcsv";
import { describe, expect, test } from "vitest";
import { cleaned, collect, errorOf } from "../support/reading.ts";

const level = defineEnum({ Low: 1, High: 5 });

test("values are written so that their columns read them back", () => {
  const columns = {
    level,
    day: { type: "date", layout: "dd.MM.yyyy", from: "Day of sale" },
    sum: { type: "float", decimal: "," },
    note: { type: "string", nullable: true },
  };
  const rows = [
    { level: 5, day: new Date("2031-04-09"), sum: -1.5, note: "" },
    { level: "LOW", day: null, sum: 2, note: null },
  ];
  expect(stringify(rows, { columns })).toBe('level,Day of sale,sum,note\r\nHigh,09.04.2031,"-1,5",""\r\nLow,,2,\r\n');
});

test("rows need no columns, and the options shape the text", () => {
  expect(stringify([{ a: 1n, b: 'x"y', c: new Date(1), d: true }], { newline: "\n" })).toBe(
    'a,b,c,d\n1,"x""y",1970-01-01T00:00:00.001Z,true\n',
  );
  expect(
    stringify([[1, null], ["a'b"]], { quote: "'", escape: "\\", quoteAlways: true, bom: true, delimiter: ";" }),
  ).toBe("\ufeff'1';\r\n'a\\'b'\r\n");
  expect(stringify([{ b: 2, a: 1 }], { header: ["a", "b"] })).toBe("a,b\r\n1,2\r\n");
  expect([stringify([]), stringify([], { columns: { level } }), stringify([], { header: ["a"] })]).toEqual([
    "",
    "level\r\n",
    "a\r\n",
  ]);
});

test.each([
  "=1+1",
  "+1+1",
  "+A1",
  "-$A$1",
  "-1e",
  "--",
  "-x",
  "-1+2",
  "@SUM(A1)",
  "\tx",
  "\rx",
  " =1",
  "\0=1+1",
  " \0\0 @x",
  "\x01-x",
  "＝1",
  "＋1",
  "－1",
  "＠x",
])("the guard defuses %j in cells, labels and headers", (text) => {
  const plain = stringify(
    [
      [text, text],
      [text, text],
    ],
    { header: [text, "b"], escapeFormulas: false },
  );
  const columns = { [text]: { type: "string", from: 0 }, b: { type: "category", match: "exact" } };
  for (const csv of [
    stringify([
      { [text]: text, b: text },
      { [text]: text, b: text },
    ]),
    stringify(parse(plain, { columns })),
  ]) {
    expect([...parse(csv, { header: false })].flat()).toEqual([`'${text}`, "b", ...Array(4).fill(`'${text}`)]);
  }
});

test("the guard leaves numbers alone, as values and as text", () => {
  expect(stringify([[-1, -2n, "-3.5", "-1e-7", "a=b"]])).toBe("-1,-2,-3.5,-1e-7,a=b\r\n");
});

const bothWays = (cells, options) => {
  const plain = stringify([cells], { escapeFormulas: false });
  return [[cells], parse(plain, { header: false, delimiter: "," })].map((rows) =>
    stringify(rows, { newline: "\n", ...options }),
  );
};

test("the guard leaves amounts, phone numbers and a lone minus alone", () => {
  const cells = ["-$4.00", "-3%", "+1", "+44 20 7946 0000", "-", "-80.50\u00a0€", "-£3"];
  expect(bothWays(cells)).toEqual(Array(2).fill(`${cells}\n`));
});

test("a formula behind a mark at which a spreadsheet may split is quoted", () => {
  const rows = [{ a: "x;=1+1", b: "x\t@y", c: "x;-1", d: "=1;=2" }];
  for (const given of [rows, parse(stringify(rows, { escapeFormulas: false }))])
    expect(stringify(given)).toBe('a,b,c,d\r\n"x;=1+1","x\t@y",x;-1,"\'=1;=2"\r\n');
});

test("a NUL hides no formula from clean or behind a mark, and makes none of an amount", async () => {
  const [text, guarded] = ["k,v\na,\0=1\nb,x;\0=1\nc,\0-5\n", 'k,v\na,\'\0=1\nb,"x;\0=1"\nc,\0-5\n'];
  const table = parse(text);
  expect([table, [...table]].map((rows) => stringify(rows, { newline: "\n" }))).toEqual([guarded, guarded]);
  expect(String((await cleaned(text)).bytes)).toBe(guarded);
});

test.each([
  ["1", "", "-"],
  ["1e1", "", "-"],
  [" ", "", "-"],
  ["1", "x", "'"],
])("the guard takes a minus with millions of %j and then %j", (piece, end, first) => {
  const cell = `-${piece.repeat(9e6 / piece.length)}${end}`;
  expect(bothWays([cell], { quote: null }).map((text) => text[0])).toEqual([first, first]);
});

test("a column of ISO dates has one shape", () => {
  const columns = { at: "date" };
  const times = "at\r\n2031-04-10T00:00:00.000Z\r\n2031-04-10T00:15:00.000Z\r\n";
  const table = parse("at\n2031-04-10\n2031-04-10 00:15\n", { columns });
  expect([stringify(table), stringify([...table])]).toEqual([times, times]);
  expect(stringify(parse("at\n2031-04-10T00:00Z\n", { columns }))).toBe("at\r\n2031-04-10T00:00:00.000Z\r\n");
  expect(stringify([{ at: new Date("2031-04-10") }])).toBe("at\r\n2031-04-10\r\n");
});

test("scale gives a float at least that many places, and no exponent", () => {
  const table = parse("n\n10.5\n1.2e-7\n1e21\n-0\n0.30000000000000004\n", {
    columns: { n: { type: "float", scale: 2 } },
  });
  expect(stringify(table, { newline: "\n" })).toBe(
    `n\n10.50\n0.00000012\n1${"0".repeat(21)}.00\n-0.00\n0.30000000000000004\n`,
  );
});

test("a table is written by other columns than it was read by", () => {
  const table = parse("a,b,c\n1,x,2031-04-09\n", { columns: { a: "int", b: "category", c: "date" } });
  const columns = { c: { type: "date", layout: "d/M/yy" }, a: { type: "float", scale: 1 }, b: "string" };
  expect(stringify(table, { columns })).toBe("c,a,b\r\n9/4/31,1.0,x\r\n");
  expect(errorOf(() => stringify(table, { columns: { b: "int" } })).code).toBe("invalid_value");
});

test.each([
  [[{ level: 3 }], { columns: { level } }, "unknown_member"],
  [[{ n: 1.5 }], { columns: { n: "int" } }, "invalid_value"],
  [[{ d: new Date("1950-01-01") }], { columns: { d: { type: "date", layout: "dd/MM/yy" } } }, "invalid_value"],
  [[{ a: {} }], {}, "invalid_value"],
  [[["\ud800"]], {}, "invalid_value"],
  [[["a,b"]], { quote: null }, "invalid_value"],
  [[{ a: 1 }, { a: 1, b: 2 }], {}, "field_count"],
  [[[1, 2]], { header: ["a"] }, "field_count"],
  [["text"], {}, "bad_option"],
  [[], { newLine: "\n" }, "bad_option"],
])("%j with %j would lose something, and is %s", (rows, options, code) => {
  expect(errorOf(() => stringify(rows, options)).code).toBe(code);
});

test("writeRows streams batches in chunks that stay valid", async () => {
  const chunks = await collect(
    writeRows(readBatches(`level,n\n${"HIGH,1\nlow,2\n".repeat(100_000)}`, { columns: { level, n: "int" } })),
  );
  expect(chunks.length).toBeGreaterThan(1);
  expect(Buffer.concat(chunks).toString() === `level,n\r\n${"High,1\r\nLow,2\r\n".repeat(100_000)}`).toBe(true);
});

test("keepOtherColumns writes the other columns too, in their places", () => {
  const options = { columns: { level }, keepOtherColumns: true, newline: "\n" };
  const table = parse("a,level,b\n007,HIGH,x\n", { columns: { level }, keepOtherColumns: true });
  expect([stringify(table, options), stringify([...table], options)]).toEqual(Array(2).fill("a,level,b\n007,High,x\n"));
  expect(stringify([], options)).toBe("level\n");
  expect(errorOf(() => stringify([{ level: 1 }, { level: 1, late: 2 }], options)).code).toBe("field_count");
});

describe("columns that are named by numbers", () => {
  const text = "land,2000,1999,note,7\nChad,1.5,2.5,dry,3\nPeru,4.5,5.5,wet,6\n";
  const write = (rows, options) => stringify(rows, { ...options, newline: "\n" });

  test("keep the file's order in a table and in its rows, with an inferred schema and without", async () => {
    for (const schema of [loadSchema(await inferSchema(text, { header: true })), {}]) {
      const table = parse(text, schema);
      for (const rows of [table, table.slice(), [...table], await collect(readRows(text, schema))])
        for (const options of [schema, {}, { ...schema, keepOtherColumns: true }])
          expect(write(rows, options)).toBe(text);
    }
    expect([...parse("a,1\nx,y\n", { header: true })]).toStrictEqual([{ a: "x", 1: "y" }]);
  });

  test("follow the column before them, where the others are declared in another order", () => {
    const columns = { note: "string", country: { type: "string", from: "land" }, 1999: "float" };
    expect(write(parse(text, { columns, limit: 1 }))).toBe("note,land,1999\ndry,Chad,2.5\n");
  });

  test("take their order from the header, in rows that no table made", () => {
    const options = { columns: { land: "string", 1999: "int" }, header: ["land", "1999"] };
    expect(write([{ land: "Chad", 1999: 1 }], options)).toBe("land,1999\nChad,1\n");
  });

  test("stay as they are declared if the numbers are not the file's names", () => {
    const columns = { 0: { type: "string", from: "note" }, 1: { type: "string", from: "land" } };
    expect(write(parse(text, { columns, limit: 1 }))).toBe("note,land\ndry,Chad\n");
  });
});

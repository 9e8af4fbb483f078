import { defineEnum, parse, readBatches, stringify, writeRows } from "enumcsv";
import { expect, test } from "vitest";
import { collect, errorOf } from "./support/reading.ts";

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

test.each(["=1+1", "+1", "-x", "-1+2", "@SUM(A1)", "\tx", "\rx", " =1", "＝1", "＋1", "－1", "＠x"])(
  "the guard defuses %j in cells, labels and headers",
  (text) => {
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
  },
);

test("the guard leaves numbers alone, as values and as text", () => {
  expect(stringify([[-1, -2n, "-3.5", "-1e-7", "a=b"]])).toBe("-1,-2,-3.5,-1e-7,a=b\r\n");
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

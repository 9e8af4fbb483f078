import { Schema as S } from "effect";
import { Schema as S3 } from "effect3";
import { readRows } from "enumcsv";
import { describe, expect, test } from "vitest";
import { collect } from "../support/reading.ts";

const rowsOf = (source, validate, options) => collect(readRows(source, { validate, ...options }));
const standard = (schema) => S.toStandardJSONSchemaV1(S.toStandardSchemaV1(schema));
const DAY = new Date("2031-04-09");

describe("Effect 4, whose JSON Schema describes its JSON encoding", () => {
  test.each([
    ["an optional number", S.optional(S.Number), ["1.5", ""], [{ v: 1.5 }, {}]],
    ["an optional string", S.optional(S.String), ["007", ""], [{ v: "007" }, {}]],
    ["a number or null", S.NullOr(S.Number), ["1.5", ""], [{ v: 1.5 }, { v: null }]],
    ["a number or undefined", S.UndefinedOr(S.Int), ["1", ""], [{ v: 1 }, { v: undefined }]],
    ["an optional enum", S.optional(S.Literals(["OnHold"])), ["on_hold", ""], [{ v: "OnHold" }, {}]],
    ["a Date", S.Date, ["2031-04-09"], [{ v: DAY }]],
    ["an optional Date", S.optional(S.Date), ["2031-04-09", "", '""'], [{ v: DAY }, {}, {}]],
    ["a Date with a minimum", S.Date.check(S.isGreaterThanDate(new Date("2030-01-01"))), ["2031-04-09"], [{ v: DAY }]],
    ["a BigInt", S.BigInt, ["9007199254740993"], [{ v: 2n ** 53n + 1n }]],
    ["a BigInt with a minimum", S.BigInt.check(S.isGreaterThanBigInt(5n)), ["6"], [{ v: 6n }]],
    ["a Date from a string", S.DateFromString, ["2031-04-09"], [{ v: DAY }]],
    ["a BigInt from a string", S.BigIntFromString, ["6"], [{ v: 6n }]],
    ["a string that the sample does not fit", S.String.check(S.isMinLength(3)), ["007"], [{ v: "007" }]],
  ])("gets %s", async (_, v, texts, rows) => {
    const text = `n,v\n${texts.map((cell) => `1,${cell}\n`).join("")}`;
    expect(await rowsOf(text, standard(S.Struct({ v })))).toStrictEqual(rows);
  });

  test("gives its types to columns that have a format", async () => {
    const columns = { at: { layout: "dd.MM.yyyy" }, n: { decimal: "," } };
    const schema = standard(S.Struct({ at: S.Date, n: S.Number }));
    expect(await rowsOf("at;n\n09.04.2031;1,5\n", schema, { columns })).toEqual([{ at: DAY, n: 1.5 }]);
  });

  test("gets each cell in the type of its own branch", async () => {
    const branch = (kind, v) => S.Struct({ kind: S.Literal(kind), v });
    const schema = standard(S.Union([branch("a", S.Date), branch("b", S.optional(S.BigInt)), branch("c", S.String)]));
    expect(await rowsOf("kind,v\na,2031-04-09\nb,7\nb,\nc,7\n", schema)).toStrictEqual([
      { kind: "a", v: DAY },
      { kind: "b", v: 7n },
      { kind: "b" },
      { kind: "c", v: "7" },
    ]);
  });

  test("still refuses a bad cell", async () => {
    const schema = standard(S.Struct({ v: S.BigInt.check(S.isGreaterThanBigInt(5n)) }));
    await expect(rowsOf("v\n2\n", schema)).rejects.toMatchObject({ code: "invalid_row", column: "v", value: "2" });
    await expect(rowsOf("v\nx\n", schema)).rejects.toMatchObject({ code: "invalid_value", column: "v", value: "x" });
  });

  test("makes a class of its own from the text, through toCodecJson", async () => {
    const schema = standard(S.toCodecJson(S.Struct({ url: S.URL, at: S.Date, n: S.optional(S.Number) })));
    const [row] = await rowsOf("url,at,n\nhttps://example.com/,2031-04-09,\n", schema);
    expect(row).toEqual({ url: new URL("https://example.com/"), at: DAY });
  });
});

test.each([
  ["Effect 3", S3.standardSchemaV1(S3.Struct({ id: S3.Number, note: S3.optional(S3.String) }))],
  ["Effect 4", S.toStandardSchemaV1(S.Struct({ id: S.Number, note: S.optional(S.String) }))],
])("%s with no JSON Schema warns of an optional column until it is declared", async (_, schema) => {
  const warnings = [];
  const read = (columns) =>
    rowsOf("id,note,other\n1,a,x\n", schema, { columns, onWarning: (text) => warnings.push(text) });
  expect(await read({ id: "int" })).toEqual([{ id: 1 }]);
  expect(await read({ id: "int", note: "string" })).toEqual([{ id: 1, note: "a" }]);
  expect(warnings).toEqual([expect.stringContaining('the column "note"')]);
});

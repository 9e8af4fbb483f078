import { toStandardJsonSchema } from "@valibot/to-json-schema";
import { type } from "arktype";
import { parse as csvParse } from "csv-parse/sync";
import { check, defineEnum, parse, readRows, stringify } from "enumcsv";
import Papa from "papaparse";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { collect, errorOf } from "../support/reading.ts";

const ours = (text, options) => [...parse(text, options)];
const byPapa = (text, options) => Papa.parse(text, { header: true, skipEmptyLines: true, ...options }).data;
const byCsvParse = (text, options) => csvParse(text, { columns: true, ...options });
const upper = (name) => name.toUpperCase();

/** The rows of the table in docs/migrating.md: a text, our options, and those of Papa Parse and csv-parse that give the same. */
const ALIKE = [
  ["a,b\n1,2", { header: false }, { header: false }, { columns: false }],
  ["1,2\n3,4", { header: ["x", "y"] }, undefined, { columns: ["x", "y"] }],
  ["a,b\n1,2", { transformHeader: upper }, { transformHeader: upper }, { columns: (names) => names.map(upper) }],
  ["a::b\n1::2", { delimiter: "::" }, { delimiter: "::" }, { delimiter: "::" }],
  ["a,b\r1,2\r", {}, { newline: "\r" }, { record_delimiter: "\r" }],
  [
    "a,b\n'x\\'y,z',2",
    { quote: "'", escape: "\\" },
    { quoteChar: "'", escapeChar: "\\" },
    { quote: "'", escape: "\\" },
  ],
  ['a,b\n5" pipe,2', {}, {}, { relax_quotes: true }],
  ["a,b\n1.5,2", { columns: { a: "float", b: "int" } }, { dynamicTyping: true }, { cast: true }],
  ["\ufeffa,b\n1,2", {}, {}, { bom: true }],
  ["a,b\n#x\n1,#2", { comment: "#" }, { comments: "#" }, { comment: "#", comment_no_infix: true }],
  [
    "a,b\n\n , \n1,2",
    {},
    { skipEmptyLines: "greedy" },
    { skip_empty_lines: true, skip_records_with_empty_values: true },
  ],
  ["x\ny\na,b\n1,2", { skipLines: 2 }, { skipFirstNLines: 2 }, { from_line: 3 }],
  ["a,b\n1,2\n3,4", { skipRows: 1 }, undefined, { from: 2 }],
  ["a,b\n1,2\n3,4", { limit: 1 }, { preview: 1 }, { to: 1 }],
  ["a,b\n 1 , 2 ", { trim: true }, undefined, { trim: true }],
  ["a,b\n1, 2 ", { skipInitialSpace: true }, undefined, { ltrim: true }],
  ["a,b\n1,2,3\n4,5", { onInvalid: "skip" }, undefined, { skip_records_with_error: true }],
];

describe("the options of other libraries", () => {
  test.each(ALIKE)("%j with %j reads alike", (text, options, papa, csv) => {
    const rows = ours(text, options);
    expect([papa ? byPapa(text, papa) : rows, byCsvParse(text, csv)]).toEqual([rows, rows]);
  });

  test("differ as the manual says", () => {
    expect([
      byCsvParse('a\n"x" y', { relax_quotes: true }),
      errorOf(() => parse('a\n"x" y', { quote: '"' })).code,
    ]).toEqual([[{ a: '"x" y' }], "bad_quote"]);
    const ragged = "a,b\n1,2,3\n4\n";
    expect([
      csvParse(ragged, { relax_column_count: true }).slice(1),
      ours(ragged, { ragged: "cut", header: false }).slice(1),
    ]).toEqual([
      [["1", "2", "3"], ["4"]],
      [
        ["1", "2"],
        ["4", ""],
      ],
    ]);
    expect(byPapa(ragged)).toEqual([{ a: "1", b: "2", __parsed_extra: ["3"] }, { a: "4" }]);
    expect([byCsvParse("a,b\n1,2#x", { comment: "#" })[0].b, ours("a,b\n1,2#x", { comment: "#" })[0].b]).toEqual([
      "2",
      "2#x",
    ]);
    expect([
      errorOf(() => parse("a\n123456789", { maxRecordBytes: 4 })).code,
      Papa.unparse([["=1"]]),
      stringify([["=1"]]),
    ]).toEqual(["limit_exceeded", "=1", "'=1\r\n"]);
    expect(() => csvParse("a\n123456789", { max_record_size: 4 })).toThrow("Max Record Size");
  });

  test.each([
    ["dynamicTyping", "columns"],
    ["preview", "limit"],
    ["step", "readRows"],
    ["from_line", "skipLines"],
    ["fromLine", "skipLines"],
    ["relax_column_count", "ragged"],
    ["skip_records_with_error", "onInvalid"],
  ])("%s is answered with %s", async (theirs, own) => {
    const messages = [
      errorOf(() => parse("a\n1", { [theirs]: true })),
      await check("a\n1", { [theirs]: true }).catch((error) => error),
    ];
    for (const { message } of messages)
      expect([message.includes(own), message.includes("maxCategories")]).toEqual([true, false]);
  });
});

describe("beside a validator", () => {
  const rowsOf = (text, options) => collect(readRows(text, options));
  const refusal = (text, options) => rowsOf(text, options).catch((error) => error);

  test("match and a column with no type reach every branch of a union", async () => {
    const validate = z.discriminatedUnion("kind", [
      z.object({ kind: z.literal("team_member"), level: z.enum(["very_high"]) }),
      z.object({ kind: z.literal("owner"), level: z.number() }),
    ]);
    const options = { validate, match: "loose", columns: { level: { from: "Rank" } } };
    expect(await rowsOf("kind,Rank\nTeam Member,Very High\nOWNER,3\n", options)).toEqual([
      { kind: "team_member", level: "very_high" },
      { kind: "owner", level: 3 },
    ]);
  });

  test("a column with no type takes a format and a match, and leaves defaults to the validator", async () => {
    const validate = z.object({ price: z.number(), size: z.enum(["extra_large"]), note: z.string().default("none") });
    const columns = { price: { from: "Preis", decimal: "," }, size: { match: "loose" }, note: { from: "Notiz" } };
    expect(await rowsOf("Preis;size\n1,5;Extra Large\n", { validate, columns })).toEqual([
      { price: 1.5, size: "extra_large", note: "none" },
    ]);
    expect((await refusal("a\n1", { validate, columns: { prize: { from: "a" } } })).message).toContain(
      '"prize" has no type',
    );
    expect((await refusal("a\n1", { validate, match: "lose" })).message).toContain('Did you mean "loose"');
  });

  const SCHEMAS = {
    zod: (role, age) => z.object({ role: z.enum(["owner"], role), age: z.number(age).int(age) }),
    valibot: (role, age) =>
      toStandardJsonSchema(v.object({ role: v.picklist(["owner"], role), age: v.pipe(v.number(age), v.integer(age)) })),
    arktype: (role, age) =>
      type({
        role: type("'owner' | 'guest'").configure(role ? { message: role } : {}),
        age: type("number.integer").configure(age ? { message: age } : {}),
      }),
  };

  test.each(Object.keys(SCHEMAS))(
    "a message of one's own in %s is the problem, and the library's is not",
    async (library) => {
      const text = "role,age\nownre,1\nowner,old\nowner,1.5\n";
      const problemsBy = async (validate) => {
        const problems = [];
        await rowsOf(text, { validate, onInvalid: "skip", onSkip: ([{ problem }]) => problems.push(problem) });
        return problems;
      };
      const validate = SCHEMAS[library]("Pick a role", "Give whole years");
      expect(await problemsBy(validate)).toEqual(["Pick a role", "Give whole years", "Give whole years"]);
      expect(await refusal(text, { validate })).toMatchObject({
        problem: "Pick a role",
        line: 2,
        value: "ownre",
        suggestion: "owner",
      });
      expect(await problemsBy(SCHEMAS[library]())).toEqual(
        [/^"ownre" is not a member/, /^"old" in age/, /^"1.5" in age/].map((pattern) => expect.stringMatching(pattern)),
      );
    },
  );
});

test("skipRows is advised for a row of units, and not for a first row with a typo", () => {
  const columns = { state: defineEnum(["Shipped", "Open"]), size: defineEnum(["Small"]) };
  const advises = (row) =>
    errorOf(() => parse(`state,size\n${row}\nOpen,Small\n`, { columns })).message.includes("skipRows");
  expect(["Shiped,x", "Gone,Small", "(state),(size class)"].map(advises)).toEqual([false, false, true]);
});

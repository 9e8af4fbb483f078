import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse as csvParse } from "csv-parse/sync";
import { check, defineEnum, parse, readRows, stringify } from "enumcsv";
import { enumTransform } from "enumcsv/papaparse";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { collect, errorOf } from "../support/reading.ts";
import { ROOT } from "../support/scratch.ts";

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
  ["a,b\n1,2\n3,4\n5,6\n7,8", { skipRows: 1, limit: 2 }, undefined, { from: 2, to: 3 }],
  ["a,b\n1,2\n3,4", {}, { preview: 0 }, { to: -1, max_record_size: 0 }],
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
    ["preview", "0 reads none"],
    ["to", "limit, which counts the rows after those of skipRows"],
    ["to_line", "No option stops at a line"],
    ["record_delimiter", "nothing else can"],
    ["skipEmptyLines", "a quoted empty cell makes a row"],
    ["comment_no_infix", "Use comment alone"],
    ["ltrim", "skipInitialSpace"],
    ["rtrim", "both ends"],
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

describe("the differences that docs/migrating.md lists", () => {
  const manual = readFileSync(join(ROOT, "docs/migrating.md"), "utf8");

  /** The cells of the table under a heading, without its own header. */
  function tableUnder(heading) {
    const [lines] = /(?:^\|.*\n)+/m.exec(manual.slice(manual.indexOf(`# ${heading}\n`)));
    const cellsOf = (line) => line.split("|").slice(1, -1);
    return lines
      .trim()
      .split("\n")
      .slice(2)
      .map((line) => cellsOf(line).map((cell) => cell.trim()));
  }

  const unquoted = (cell) => cell.replaceAll("`", "");

  function orElse(word, read) {
    try {
      return read();
    } catch (error) {
      if (!/^(CSV_|field_count)/.test(error.code)) throw error;
      return word;
    }
  }

  test("each option in the table that only they have is answered with advice", () => {
    const names = tableUnder("Options").flatMap(([papa, csv]) => `${papa} ${csv}`.match(/(?<=`)\w+(?=[`:])/g));
    const shared = ["header", "columns", "transformHeader", "quote", "escape", "comment", "trim"];
    const theirs = names.filter((name) => !shared.includes(name) && name !== "escapeFormulae");
    const isUnadvised = (name) => /It takes|Did you mean/.test(errorOf(() => parse("a\n1", { [name]: true })).message);
    expect(theirs).toContain("comment_no_infix");
    expect(theirs.filter(isUnadvised)).toEqual([]);
    expect(errorOf(() => stringify([["a"]], { escapeFormulae: true })).message).toContain('"escapeFormulas"');
  });

  test("limit counts rows, where to_line and preview count lines", () => {
    const text = 'a,b\n"1\n1",x\n\n2,x\n3,x\n4,x';
    const firsts = (rows) => rows.map(({ a }) => a);
    expect(firsts(ours(text, { limit: 3 }))).toEqual(["1\n1", "2", "3"]);
    expect(firsts(byCsvParse(text, { to_line: 3, skip_empty_lines: true }))).toEqual(["1\n1"]);
    expect(firsts(byPapa(text, { preview: 3 }))).toEqual(["1\n1", "2"]);
  });

  test("0 does not lift a limit, and the size of a row includes its delimiters", () => {
    const text = "a,b\n12,34";
    expect(ours(text, { limit: 0 })).toEqual([]);
    expect(errorOf(() => parse(text, { maxRecordBytes: 0 })).code).toBe("bad_option");
    expect(errorOf(() => parse(text, { maxRecordBytes: 4 })).code).toBe("limit_exceeded");
    expect(byCsvParse(text, { max_record_size: 4 })).toEqual(ours(text, { maxRecordBytes: 5 }));
  });

  test("short and long rows are read as the table says", () => {
    const texts = ["a,b\n1", "a,b\n1,2,3"];
    const readers = [
      (text) => byPapa(text, { delimiter: "," }),
      (text) => byCsvParse(text, { relax_column_count: true }),
      (text) => ours(text, { ragged: "pad" }),
      (text) => ours(text, { ragged: "cut" }),
    ];
    const outcomes = (read) => texts.map((text) => orElse("refused", () => read(text)[0]));
    const rowIn = (cell) => (cell === "refused" ? cell : JSON.parse(unquoted(cell).replace(/(\w+):/g, '"$1":')));
    expect(readers.map(outcomes)).toEqual(tableUnder("Short and long rows").map((cells) => cells.slice(1).map(rowIn)));
    expect([byCsvParse, ours].flatMap(outcomes)).toEqual(Array(4).fill("refused"));
    const papaErrors = (text) => Papa.parse(text, { header: true, delimiter: "," }).errors.map(({ code }) => code);
    expect(texts.map(papaErrors)).toEqual([["TooFewFields"], ["TooManyFields"]]);
    expect(byPapa(texts[1], { header: false })[1]).toEqual(["1", "2", "3"]);
  });

  test.each(tableUnder("Blank rows"))("the line %s is read as the table says", (line, ...expected) => {
    const text = `a,b\n${{ empty: "", "only spaces": "  " }[line] ?? unquoted(line)}\n1,2`;
    const readers = [
      () => byPapa(text, { delimiter: "," }),
      () => byPapa(text, { delimiter: ",", skipEmptyLines: "greedy" }),
      () => byCsvParse(text, { skip_empty_lines: true, skip_records_with_empty_values: true }),
      () => ours(text),
    ];
    const outcome = (read) => orElse("refused", () => ({ 1: "skipped", 2: "a row" })[read().length]);
    expect(readers.map(outcome)).toEqual(expected);
    expect(ours(text, { blankRows: "keep" }).length).toBe(2);
  });

  test.each(tableUnder("Escapes"))("the cell %s is read as the table says", (cell, ...expected) => {
    const text = `a,b\n${unquoted(cell)},2`;
    const { data, errors } = Papa.parse(text, { header: true, delimiter: ",", escapeChar: "\\" });
    expect([
      errors.length > 0 ? "an error" : data[0].a,
      orElse("an error", () => byCsvParse(text, { escape: "\\" })[0].a),
      ours(text, { escape: "\\" })[0].a,
    ]).toEqual(expected.map(unquoted));
  });

  test("a lone LF always ends a row, and a bar never does", () => {
    const text = "a\r\nx\ny\r\n";
    const joined = [{ a: "x\ny" }];
    expect([byPapa(text, { newline: "\r\n" }), byCsvParse(text, { record_delimiter: "\r\n" })]).toEqual([
      joined,
      joined,
    ]);
    expect([ours(text), ours('a\r\n"x\ny"\r\n')]).toEqual([[{ a: "x" }, { a: "y" }], joined]);
    const barred = "a,b|1,2";
    expect([byCsvParse(barred, { record_delimiter: "|" }), ours(barred)]).toEqual([[{ a: "1", b: "2" }], []]);
  });

  test("header names are trimmed, and numbered if they repeat", () => {
    const text = "a,a, b \n1,2,3";
    expect([ours(text), byPapa(text), byCsvParse(text)]).toEqual([
      [{ a: "1", a_2: "2", b: "3" }],
      [{ a: "1", a_1: "2", " b ": "3" }],
      [{ a: "2", " b ": "3" }],
    ]);
  });

  test("typed columns leave the others out, unless they are kept", () => {
    const columns = { a: "int" };
    expect([{ columns }, { columns, keepOtherColumns: true }].map((options) => ours("a,b\n1,2", options))).toEqual([
      [{ a: 1 }],
      [{ a: 1, b: "2" }],
    ]);
  });

  test("enumTransform takes an index, names no line, and lets a column be missing", () => {
    const type = defineEnum(["InProgress"]);
    const read = (text, status, header) => byPapa(text, { header, transform: enumTransform({ status }) });
    expect(read("1,IN_PROGRESS", { type, from: 1 }, false)).toEqual([["1", "InProgress"]]);
    const { value, line } = errorOf(() => read("id,status\n1,Gone", type, true));
    expect([value, line]).toEqual(["Gone", undefined]);
    expect(read("id,name\n1,x", type, true)).toEqual([{ id: "1", name: "x" }]);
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
});

test("skipRows is advised for a row of units, and not for a first row with a typo", () => {
  const columns = { state: defineEnum(["Shipped", "Open"]), size: defineEnum(["Small"]) };
  const advises = (row) =>
    errorOf(() => parse(`state,size\n${row}\nOpen,Small\n`, { columns })).message.includes("skipRows");
  expect(["Shiped,x", "Gone,Small", "(state),(size class)"].map(advises)).toEqual([false, false, true]);
});

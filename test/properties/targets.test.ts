import { acceptSuggestions, CsvError, check, inferSchema, loadSchema, parse, stringify } from "enumcsv";
import fc from "fast-check";
import { expect, test } from "vitest";
import { convert } from "../../src/jobs/convert.ts";
import { TargetCsvEncoder } from "../../src/jobs/target-encoder.ts";
import { fitToTarget } from "../../src/mapping/fit-schema.ts";
import { forAll } from "../support/property.ts";

const some = (...choices) => fc.constantFrom(...choices);

/** For each type: what a target may say of it, and the cells of each way in which a vendor may write it. */
const KINDS = [
  [
    [
      { type: "enum", members: ["Oak", "Red Elm", "=Ash"] },
      { type: "enum", members: { Oak: 1, Elm: 2 }, match: "exact" },
    ],
    [["oak", "OAK", "red_elm", "Oka", "=ash", "Yew", "1"]],
  ],
  [
    [{ type: "enum", members: ["Oak", "Elm"], separator: ";" }],
    [
      ["oak|elm", "Elm", "elm|Yew"],
      ["oak;elm", "OAK"],
    ],
  ],
  [
    [{ type: "string" }, { type: "category" }],
    [["plain", "a,b", 'say "x"', "=1+1", " padded ", "two\nlines", "#7", "NULL"]],
  ],
  [
    [{ type: "float" }, { type: "float", decimal: ",", scale: 2 }, { type: "decimal", scale: 3 }],
    [
      ["12,50", "-1.280,25", "3"],
      ["$1,280.25", "$4.00"],
      ["0.5", "-7.25"],
    ],
  ],
  [
    [{ type: "int" }, { type: "bigint", thousands: "," }],
    [
      ["1", "-20", "300"],
      ["1 000", "12 345 678"],
    ],
  ],
  [
    [{ type: "boolean" }, { type: "boolean", trueValues: ["Ja"], falseValues: ["Nein"] }],
    [
      ["yes", "NO"],
      ["oui", "non"],
    ],
  ],
  [
    [
      { type: "date", kind: "day" },
      { type: "date", kind: "day", layout: "MM/dd/yyyy" },
      { type: "date", timeZone: "Europe/Berlin" },
    ],
    [["13.04.2031", "25.12.2030"], ["2031-04-13"], ["Apr 13, 2031"]],
  ],
];

const columns = fc.array(
  some(...KINDS).chain(([specs, forms]) =>
    fc.record({
      spec: some(...specs),
      rules: some({}, {}, { nullable: true }, { optional: true }, { fallback: null }),
      cells: some(...forms).chain((form) =>
        fc.array(some(...form, ...form, ...form, ""), { minLength: 6, maxLength: 6 }),
      ),
      suffix: some("", " of the order"),
      isAbsent: some(false, false, false, true),
    }),
  ),
  { minLength: 1, maxLength: 4 },
);
const NAMES = ["first", "second", "third", "fourth"];

test("whatever is converted for a target passes it strictly, and has the values that the mapping reads", async () => {
  let [written, refused] = [0, 0];
  const dialects = some({}, {}, { delimiter: ";" }, { delimiter: "\t", comment: "#" }, { encoding: "windows-1252" });
  await forAll(
    { columns, dialect: dialects, delimiter: some(",", ";") },
    300,
    async ({ columns, dialect, delimiter }) => {
      const target = {
        ...dialect,
        columns: Object.fromEntries(columns.map(({ spec, rules }, at) => [NAMES[at], { ...spec, ...rules }])),
      };
      const present = columns
        .map((column, at) => ({ ...column, name: NAMES[at] + column.suffix }))
        .filter(({ isAbsent, rules }) => !(isAbsent && rules.optional))
        .reverse();
      const rows = Array.from({ length: 6 }, (_, row) => [
        `r${row}`,
        ...present.map(({ cells }) => cells[row] || null),
      ]);
      const file = stringify(rows, {
        header: ["row id", ...present.map(({ name }) => name)],
        delimiter,
        escapeFormulas: false,
      });
      const proposed = await inferSchema(file, { target, mergeSuggested: true });
      for (const [key, { type, members, nullable, optional }] of Object.entries(target.columns))
        expect({ type: proposed.columns[key], ...Object(proposed.columns[key]) }).toMatchObject(
          JSON.parse(JSON.stringify({ type, members, nullable, optional })),
        );
      const mapping = acceptSuggestions(
        proposed,
        proposed.unknown.map((one) => ({ ...one, member: "Oak" })),
      );
      const options = fitToTarget({ ...loadSchema(mapping), onInvalid: "skip" }, loadSchema(target));
      const pieces = [];
      const encoder = new TargetCsvEncoder(loadSchema(target), { escapeFormulas: false });
      const failure = await convert(file, options, encoder, (piece) => pieces.push(piece.slice())).then(
        () => undefined,
        (error) => error,
      );
      if (failure) {
        refused++;
        return expect(failure).toBeInstanceOf(CsvError);
      }
      written++;
      const output = Buffer.concat(pieces);
      expect(await check(output, { ...loadSchema(target), strict: true })).toMatchObject({
        badRows: 0,
        objections: [],
      });
      expect([...parse(output, loadSchema(target))]).toEqual([...parse(file, options)]);
    },
  );
  expect(refused * 4).toBeLessThan(written);
});

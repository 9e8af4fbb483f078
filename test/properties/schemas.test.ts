import { createRequire } from "node:module";
import Ajv from "ajv";
import { check, inferSchema, loadSchema, parse, stringify } from "enumcsv";
import fc from "fast-check";
import { expect, test } from "vitest";
import { READ_RULES } from "../../src/schema/settings.ts";
import { forAll } from "../support/property.ts";
import { errorOf } from "../support/reading.ts";

const jsonSchema = createRequire(import.meta.url)("enumcsv/schema.json");
const isValid = new Ajv({ strictTypes: false }).compile(jsonSchema);

const POOLS = [
  ["Open", "open", "OPEN ", "In Progress", "in_progress", "InProgress", "In Progres", "Done", "Dnoe", "NULL", ""],
  ["AA", "Aa", "aa", "A-", "A", "A+", "7", "1.5", "15", "é", "e", "_", "__proto__", " "],
  ["Texas", "TX", "Tx", "Ohio", "OH", "St. Louis", "St Louis", "Saint Louis", "Zürich", "Zurich", "Zuerich"],
  ["Cat;Dog", "Dog;Cat", "Cat", "Dog", "dog; cat", "Fish;Cat", "Fish", "Fsih", "Cat;Cat", ";", ""],
  ["1", "22", "-3", "4.5", "1,200", "NA", ""],
  ["$1,200.50", "($4.10)", "$3.00", ""],
  ["2031-04-09", "2031-04-10T10:00:00Z", "09/04/2031", "25/12/2031", ""],
  ["yes", "no", "Y", "maybe", ""],
];
const KEYS = ["a", "b", "c"];

/** The cells of one column in two months. */
const months = fc.constantFrom(...POOLS).chain((pool) => {
  const month = fc.array(fc.tuple(fc.constantFrom(...pool), fc.constantFrom(1, 2, 12)), { minLength: 1, maxLength: 6 });
  return fc
    .tuple(month, month)
    .map((both) => both.map((counts) => counts.flatMap(([text, times]) => Array(times).fill(text))));
});

function fileOf(columns) {
  const rows = Array.from({ length: 72 }, (_, row) => columns.map((cells) => cells[row % cells.length]));
  return stringify(rows, { header: KEYS.slice(0, columns.length), escapeFormulas: false });
}

const asStored = (schema) => JSON.parse(JSON.stringify(schema));

/** What a person may have done to an enum since it was inferred. */
const EDITS = {
  none: (column) => column,
  fallback: (column) => ({ ...column, fallback: null }),
  reversed: (column) => ({ ...column, members: column.members.toReversed() }),
  named: (column) => ({
    ...column,
    members: Object.fromEntries(column.members.map((label, at) => [`Name${at}`, label])),
  }),
};

test("an updated schema reads what the old one read, to the same values and ordinals", async () => {
  let grown = 0;
  await forAll(
    {
      columns: fc.tuple(months, months, months),
      edit: fc.constantFrom(...Object.keys(EDITS)),
      mergeSuggested: fc.boolean(),
    },
    300,
    async ({ columns, edit, mergeSuggested }) => {
      const [first, second] = [
        fileOf(columns.slice(0, 2).map(([cells]) => cells)),
        fileOf(columns.map(([, cells]) => cells)),
      ];
      const old = asStored(await inferSchema(first, { header: true, mergeSuggested }));
      for (const [key, column] of Object.entries(old.columns))
        if (column.type === "enum") old.columns[key] = EDITS[edit](column);
      // To accept a suggestion for a value that the fallback stood in for is to ask for another value.
      const next = asStored(
        await inferSchema(second, { schema: old, mergeSuggested: mergeSuggested && edit !== "fallback" }),
      );
      // The old schema also reads those rows of the new file that fit it.
      for (const file of [first, second]) {
        const lenient = { onInvalid: "skip", lineNumbers: true };
        const [before, after] = [old, next].map((schema) => parse(file, { ...loadSchema(schema), ...lenient }));
        const rowAt = new Map(Array.from({ length: after.length }, (_, row) => [after.lineOf(row), row]));
        for (const [key, column] of Object.entries(before.columns)) {
          for (let row = 0; row < before.length; row++)
            expect(after.columns[key].get(rowAt.get(before.lineOf(row)))).toEqual(column.get(row));
          if (old.columns[key].type !== "enum") continue;
          expect(after.columns[key].labels.slice(0, column.labels.length)).toEqual(column.labels);
          grown += after.columns[key].labels.length - column.labels.length;
        }
      }
      const { problems } = await check(second, loadSchema(next));
      expect(problems.filter(({ code, value }) => code === "unknown_member" && !/^(NULL| )$/.test(value))).toEqual([]);
      const merged = asStored(await inferSchema(second, { schema: old, mergeSuggested }));
      expect((await inferSchema(second, { schema: merged, mergeSuggested })).columns).toEqual(merged.columns);
      for (const schema of [old, next]) expect(isValid(schema), JSON.stringify(isValid.errors)).toBe(true);
    },
  );
  expect(grown).toBeGreaterThan(100);
});

test("merging the suggestions keeps every row, and moves only the suggested values", () =>
  forAll({ column: months }, 300, async ({ column }) => {
    const file = fileOf([column.flat(), ["x"]]);
    const [plain, merged] = await Promise.all(
      [false, true].map((mergeSuggested) => inferSchema(file, { header: true, mergeSuggested })),
    );
    const moves = new Map(plain.suggestions?.map(({ value, member }) => [value, member]));
    const move = (value) => (Array.isArray(value) ? value.map(move) : (moves.get(value) ?? value));
    const [before, after] = [plain, merged].map((schema) => parse(file, loadSchema(schema)).columns.a.slice());
    expect(after).toEqual(before.map(move));
    expect(merged.suggestions).toBeUndefined();
  }));

const columnRules = jsonSchema.properties.columns.additionalProperties.else.allOf.map((rule) => rule.then.properties);
const columnKeys = [...new Set(columnRules.flatMap(Object.keys))];

test("the JSON Schema refuses a key just where loadSchema does", () => {
  const mistyped = fc
    .tuple(fc.constantFrom(...columnKeys, ...Object.keys(jsonSchema.properties)), fc.nat(12))
    .map(([key, at]) => (at === 0 ? key : key.slice(0, at % key.length) + key.slice((at % key.length) + 1)));
  return forAll(
    { columns: fc.tuple(months, months), key: mistyped, place: fc.constantFrom("a", "b", undefined) },
    400,
    async ({ columns, key, place }) => {
      const schema = asStored(await inferSchema(fileOf(columns.map(([cells]) => cells)), { header: true }));
      if (place)
        schema.columns[place] =
          typeof schema.columns[place] === "string" ? { type: schema.columns[place] } : schema.columns[place];
      const owner = place ? schema.columns[place] : schema;
      // No key takes this value, so the error says whether the key itself is known.
      owner[key] = [[[]]];
      fc.pre(key !== "type" && key !== "suggestions");
      const isUnknown = errorOf(() => loadSchema(schema)).message.includes("is not an option");
      expect(isValid(schema)).toBe(false);
      expect(isValid.errors.some(({ params }) => params.additionalProperty === key)).toBe(isUnknown);
    },
  );
});

test("the JSON Schema has every option that a file can hold, and describes each key", () => {
  const options = Object.keys(READ_RULES).filter(
    (name) => !/^(resume|transformHeader|signal|onProgress|onSkip|onWarning|onNote)$/.test(name),
  );
  expect(Object.keys(jsonSchema.properties)).toEqual(expect.arrayContaining(options));
  for (const keys of [jsonSchema.properties, ...columnRules])
    for (const { description } of Object.values(keys)) expect(description).toMatch(/\w.*\.$/);
  for (const path of [
    "../fixtures/schema-1.json",
    "../released/6536d01/stored.json",
    "../../examples/orders.schema.json",
  ])
    expect(isValid(createRequire(import.meta.url)(path)), JSON.stringify(isValid.errors)).toBe(true);
});

import { loadSchema } from "enumcsv";
import fc from "fast-check";
import Papa from "papaparse";
import { expect, test } from "vitest";
import * as any from "../support/arbitraries.ts";
import { forAll } from "../support/property.ts";
import { cut, outcomeOf, warningCodes } from "../support/reading.ts";
import { referenceRead } from "../support/reference.ts";

/** The reference reader knows neither files that are not text nor other encodings. */
const isAboutWholeFile = ({ error, dialect }) =>
  error ? error.code === "bad_encoding" && error.line === undefined : dialect.encoding !== "utf-8";

/** The faults that leave no dialect to compare by: a file that is not text, and a broken header. */
const FAULTS_OF_THE_TOP = ["bad_encoding", "bad_quote", "unclosed_quote"];

function expectAgreement(outcome, bytes, schema) {
  const expected = referenceRead(bytes, schema);
  if (expected.error) return expect(outcome.error).toMatchObject(expected.error);
  expect(outcome.error).toBeUndefined();
  const keys = schema.columns ? Object.keys(schema.columns) : outcome.headers;
  expect(outcome.rows.map((row) => (Array.isArray(row) ? row : keys.map((key) => row[key])))).toEqual(expected.rows);
  expect(outcome.errors.map(({ code, line }) => ({ code, line }))).toEqual(expected.errors.slice(0, 1000));
  if (schema.lineNumbers) expect(outcome.lines).toEqual(expected.lines);
  return expect(outcome.errorCount).toBe(expected.errors.length);
}

const files = {
  rows: any.looseRows,
  dialect: any.dialects,
  rules: any.rowRules,
  columns: any.columnSpecs,
  sizes: any.chunkSizes,
};

test("any file in any dialect reads as the reference reader reads it, however it is cut", () =>
  forAll(
    { ...files, changes: fc.oneof(fc.constant([]), any.mutations) },
    1500,
    async ({ rows, dialect, rules, columns, sizes, changes }) => {
      const bytes = any.mutate(any.writeLoosely(rows, dialect), changes);
      const schema = { ...dialect, ...rules, columns, encoding: "utf-8" };
      const whole = await outcomeOf(bytes, loadSchema(schema));
      expect(await outcomeOf(cut(bytes, sizes), loadSchema(schema))).toEqual(whole);
      if (!isAboutWholeFile(whole)) expectAgreement(whole, bytes, schema);
    },
  ));

test("long files, which fill the caches and the block runs, read as the reference reader reads them", () =>
  forAll(files, 25, async ({ rows, dialect, rules, columns, sizes }) => {
    const body = any.writeLoosely(rows.slice(0, 12), dialect);
    const bytes = Buffer.concat([
      Buffer.from(`${["x", "y", "z"].join(dialect.delimiter)}\n`),
      ...Array(150).fill(body),
    ]);
    const schema = { ...dialect, ...rules, columns, encoding: "utf-8", limit: undefined, onInvalid: "skip" };
    expectAgreement(
      await outcomeOf(
        cut(
          bytes,
          sizes.map((size) => size * 4001),
        ),
        loadSchema(schema),
      ),
      bytes,
      schema,
    );
  }));

test("lists that are too varied to remember whole read as the reference reader reads them", () => {
  // Each differs in its spaces alone, which leaves the members as they are.
  const varied = Array.from({ length: 4200 }, (_, at) => `${" ".repeat(at % 70)}Elm${" ".repeat(at / 70)}`);
  const rows = varied.map((cell) => `${cell},${cell},${cell}\n`).join("");
  const list = { separator: fc.constantFrom("+", "; "), from: fc.nat(2), nullable: fc.boolean() };
  const column = fc.oneof(
    fc.record({ ...list, type: fc.constant("enum"), members: fc.constant(any.MEMBERS), fallback: any.maybe("Elm") }),
    fc.record({ ...list, type: fc.constant("category") }),
  );
  const tails = fc.array(any.looseRows, { minLength: 12, maxLength: 12 });
  return forAll({ tails, column }, 6, async ({ tails, column }) => {
    const tail = any.writeLoosely(tails.flat(), { delimiter: "," });
    // The second time, the items are in the cache of spellings.
    const bytes = Buffer.concat([Buffer.from(rows), tail, tail]);
    const schema = { delimiter: ",", escape: '"', header: false, columns: { column }, onInvalid: "skip" };
    expectAgreement(await outcomeOf(bytes, loadSchema(schema)), bytes, schema);
  });
});

test("with everything left to detection, random and mutated bytes give the reference's rows or a CsvError", () => {
  const mutated = fc
    .tuple(any.looseRows, fc.constantFrom(",", ";", "\t"), any.mutations)
    .map(([rows, delimiter, changes]) => any.mutate(any.writeLoosely(rows, { delimiter }), changes));
  return forAll(
    { bytes: fc.oneof(any.randomBytes, mutated), rules: any.rowRules, sizes: any.chunkSizes },
    1000,
    async ({ bytes, rules, sizes }) => {
      const whole = await outcomeOf(bytes, rules);
      expect(await outcomeOf(cut(bytes, sizes), rules)).toEqual(whole);
      const { codes, onWarning } = warningCodes();
      const lenient = await outcomeOf(bytes, { ...rules, onInvalid: "skip", onWarning });
      if (lenient.error) expect(FAULTS_OF_THE_TOP).toContain(lenient.error.code);
      else if (!isAboutWholeFile(lenient) && !codes.includes("unnamed_first_column"))
        expectAgreement(whole, bytes, { ...rules, ...lenient.dialect });
    },
  );
});

test("small limits give the same outcome however the file is cut", () => {
  const limits = fc.record({
    maxRecordBytes: any.maybe(5, 20, 60, 130),
    maxColumns: any.maybe(2, 3),
    maxCategories: any.maybe(1, 3),
  });
  return forAll(
    { ...files, limits, changes: any.mutations, detects: fc.boolean() },
    700,
    async ({ rows, dialect, rules, columns, sizes, limits, changes, detects }) => {
      const bytes = any.mutate(any.writeLoosely(rows, dialect), changes);
      const options = loadSchema({ ...(!detects && dialect), ...rules, ...limits, columns });
      expect(await outcomeOf(cut(bytes, sizes), options)).toEqual(await outcomeOf(bytes, options));
    },
  );
});

test("well-formed files read as Papa Parse reads them", () => {
  const rows = fc.array(fc.tuple(fc.constantFrom("id", "7"), any.hardText, any.hardText), {
    minLength: 1,
    maxLength: 20,
  });
  const written = {
    delimiter: fc.constantFrom(",", ";", "\t", "|"),
    newline: fc.constantFrom("\n", "\r\n", "\r"),
    quotes: fc.boolean(),
  };
  return forAll(
    { rows, ...written, sizes: any.chunkSizes },
    400,
    async ({ rows, delimiter, newline, quotes, sizes }) => {
      const text = Papa.unparse(rows, { delimiter, newline, quotes });
      const outcome = await outcomeOf(cut(text, sizes), { header: false, delimiter });
      expect(outcome.rows).toEqual(Papa.parse(text, { delimiter, newline }).data);
    },
  );
});

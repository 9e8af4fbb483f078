import { gzipSync } from "node:zlib";
import { loadSchema, readBatches } from "enumcsv";
import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test, vi } from "vitest";
import { fileSource } from "../../src/node/file-source.ts";
import { Adoption } from "../../src/node/threads/adopt.ts";
import * as any from "../support/arbitraries.ts";
import { forAll } from "../support/property.ts";
import { cut } from "../support/reading.ts";
import { scratchFolder } from "../support/scratch.ts";

const scratch = scratchFolder();

/** From a text to its bytes, and the option that reads them. */
const ENCODINGS = {
  utf8: [(text) => Buffer.from(text)],
  marked: [(text) => Buffer.from(`\ufeff${text}`)],
  utf16: [(text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  detected1252: [(text) => iconv.encode(text, "windows-1252")],
  shiftJis: [(text) => iconv.encode(text.replaceAll("é", "表"), "shift_jis"), "shift_jis"],
  gb18030: [(text) => iconv.encode(text, "gb18030"), "gb18030"],
};

const inFile = (bytes, rangeBytes) =>
  fileSource(scratch.write("resume.csv", bytes), { rangeBytes, autoBytes: 0, waitsForWorkers: true });

/** Each gives a source, and the options that go with it. */
const SOURCES = {
  bytes: (bytes) => [bytes],
  blob: (bytes, size) => [new Blob(cut(bytes, [size]))],
  stream: (bytes, size) => [cut(bytes, [size])],
  gzip: (bytes) => [gzipSync(bytes)],
  file: (bytes, size) => [inFile(bytes, size)],
  threads: (bytes, size) => [inFile(bytes, size), { threads: 2 }],
};

const describeError = ({ code, line, offset, column, value, reason }) => ({
  code,
  line,
  offset,
  column,
  value,
  reason,
});

/** Adds up to `batches` tables to `seen`. Gives the position to go on from, or undefined if the read is over. */
async function readSome(source, options, batches, seen) {
  const onSkip = (errors) => seen.skipped.push(errors.map(describeError));
  let left = batches;
  try {
    for await (const table of readBatches(source, { ...options, onSkip })) {
      seen.rows.push(...Array.from(table, (row, at) => [table.lineOf(at), row]));
      seen.errorCount += table.errorCount;
      if (--left === 0) return JSON.parse(JSON.stringify(table.position));
    }
  } catch (error) {
    seen.error = describeError(error);
  }
}

test("the rows before a position and those after it are the rows of one whole read", async () => {
  const advance = vi.spyOn(Adoption.prototype, "advance");
  const leg = fc.record({
    source: fc.constantFrom(...Object.keys(SOURCES), "stream", "file"),
    size: fc.integer({ min: 20, max: 900 }),
    batchSize: any.maybe(undefined, 1, 7, 50),
    batches: fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 40 })),
  });
  let resumedFar = 0;
  await forAll(
    {
      rows: any.looseRows,
      dialect: any.dialects,
      rules: any.rowRules,
      columns: any.columnSpecs,
      changes: any.mutations,
      encoding: fc.constantFrom(...Object.keys(ENCODINGS)),
      skipFooter: any.maybe(undefined, 2),
      padding: fc.constantFrom(150, 150, 150, 2500),
      skips: fc.constantFrom(true, true, false),
      legs: fc.array(leg, { minLength: 2, maxLength: 5 }),
    },
    150,
    async ({ rows, dialect, rules, columns, changes, encoding, skipFooter, padding, skips, legs }) => {
      const [encode, label] = ENCODINGS[encoding];
      const plain = `${["Elm", "None", "RedOak"].join(dialect.delimiter)}\n`.repeat(padding);
      const body = any.writeLoosely(rows, dialect).toString();
      const bytes = Buffer.concat([
        encode([plain, body, plain, body, plain].join("")),
        any.mutate(encode(body), changes),
      ]);
      // A category is labelled by its first spelling in each read.
      const exact = Object.entries(columns ?? {}).map(([key, spec]) => [
        key,
        spec.type === "category" ? { ...spec, match: "exact" } : spec,
      ]);
      const options = loadSchema({
        ...dialect,
        ...rules,
        ...(skips && { onInvalid: "skip" }),
        skipFooter,
        columns: columns && Object.fromEntries(exact),
        encoding: label,
        lineNumbers: true,
        limit: undefined,
      });
      const [whole, parts] = [0, 1].map(() => ({ rows: [], skipped: [], errorCount: 0 }));
      await readSome(bytes, options, Infinity, whole);
      let resume = null;
      for (const [at, { source, size, batchSize, batches }] of legs.entries()) {
        const [given, more] = SOURCES[source](bytes, size);
        resumedFar += resume?.start + resume?.length > 4500;
        resume = await readSome(
          given,
          { ...options, ...more, batchSize, resume },
          at < legs.length - 1 ? batches : Infinity,
          parts,
        );
        if (!resume) break;
      }
      expect(parts).toEqual(whole);
    },
  );
  expect(Math.min(resumedFar, advance.mock.results.filter(({ value }) => value).length)).toBeGreaterThan(10);
});

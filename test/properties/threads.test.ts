import { check, count, inferSchema, loadSchema } from "enumcsv";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { fileSource } from "../../src/node/file-source.ts";
import { Adoption } from "../../src/node/threads/adopt.ts";
import * as any from "../support/arbitraries.ts";
import { forAll } from "../support/property.ts";
import { cleaned, outcomeOf } from "../support/reading.ts";
import { scratchFolder } from "../support/scratch.ts";

const scratch = scratchFolder();

test("threads give what one thread gives, with tiny ranges and quoted text that looks like rows", async () => {
  const advance = vi.spyOn(Adoption.prototype, "advance");
  const file = {
    rows: any.looseRows,
    dialect: any.dialects,
    rules: any.rowRules,
    columns: any.columnSpecs,
    changes: any.mutations,
  };
  const setup = {
    rangeBytes: fc.integer({ min: 8, max: 400 }),
    threads: fc.constantFrom(2, 3),
    limit: any.maybe(undefined, 150),
    maxCategories: any.maybe(undefined, 12),
  };
  await forAll(
    { ...file, ...setup },
    60,
    async ({ rows, dialect, rules, columns, changes, rangeBytes, threads, limit, maxCategories }) => {
      const { delimiter } = dialect;
      const line = (...cells) => `${cells.join(delimiter)}\n`;
      const quote = dialect.quote === undefined ? '"' : (dialect.quote ?? "");
      const lookalike = line("Elm", `${quote}\n${line("Elm", "Elm", "Elm").repeat(6)}${quote}`, "None");
      const clean = Buffer.from((line("Elm", "None", "RedOak") + lookalike).repeat(4));
      const body = any.writeLoosely(rows, dialect);
      const path = scratch.write(
        "threads.csv",
        Buffer.concat([clean, clean, body, clean, any.mutate(body, changes), clean, body]),
      );
      const options = loadSchema({ ...dialect, ...rules, columns, limit, maxCategories });
      const split = { rangeBytes, autoBytes: 0, waitsForWorkers: true };
      expect(await outcomeOf(fileSource(path, split), { ...options, threads })).toEqual(
        await outcomeOf(fileSource(path), options),
      );
      const job = [check, cleaned, (source, { columns, ...rest }) => inferSchema(source, rest), count][rangeBytes % 4];
      const resultOf = (source, more) => job(source, { ...options, ...more }).catch((error) => ({ ...error }));
      expect(await resultOf(fileSource(path, split), { threads })).toEqual(await resultOf(fileSource(path)));
    },
  );
  // The workers' rows were really used.
  expect(advance.mock.results.filter(({ value }) => value).length).toBeGreaterThan(200);
});

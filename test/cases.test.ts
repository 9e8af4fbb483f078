import { loadSchema, readTable } from "enumcsv";
import { expect, test } from "vitest";
import cases from "./fixtures/cases.ts";
import { everyCut } from "./support/reading.ts";

test.each(cases)(
  "$name, whole and at every cut",
  async ({ input, options = {}, rows, error, errors = [], warns = false }) => {
    for (const chunks of everyCut(Buffer.from(input))) {
      const reading = (async () => readTable(chunks, loadSchema(options)))();
      if (error) await expect(reading).rejects.toMatchObject(error);
      else {
        const table = await reading;
        expect([...table]).toEqual(rows);
        expect(table.errors).toMatchObject(errors);
        expect(table.warnings.length > 0).toBe(warns);
      }
    }
  },
);

import { loadSchema, parse, readTable } from "enumcsv";
import { expect, test } from "vitest";
import cases from "../fixtures/cases.ts";
import cells from "../fixtures/cells.ts";
import shapes from "../fixtures/shapes.ts";
import { everyCut } from "../support/reading.ts";

/** `warns` is true, false, or a word in a warning. `says` is a word in the error. */
test.each([...cases.map((entry) => ({ warns: false, ...entry })), ...shapes, ...cells])(
  "$name, whole and at every cut",
  async ({ input, options = {}, rows, error, errors = [], says = "", warns }) => {
    for (const chunks of everyCut(Buffer.from(input), 300)) {
      const reading = (async () => readTable(chunks, loadSchema(options)))();
      if (error) await expect(reading).rejects.toMatchObject({ ...error, message: expect.stringContaining(says) });
      else {
        const table = await reading;
        expect([...table]).toEqual(rows);
        expect(table.errors).toMatchObject(errors);
        if (warns !== undefined) expect(table.warnings.length > 0).toBe(Boolean(warns));
        if (typeof warns === "string") expect(table.warnings.join()).toContain(warns);
      }
    }
  },
);

test.each([
  ["id,city", "id, city"],
  ["id,city", "id ,city"],
  ["id,city", '" id","city"'],
  ['"id",city', "\u00a0id,city"],
  ["k,v", '"k",v'],
  [",v", '"",v'],
  ['"a""b",v', 'a"b,v'],
])("the header %j is known again as %j", (header, again) => {
  const rows = "1,x\n".repeat(40);
  expect(parse(`${header}\n${rows}${again}\n${rows}`, { repeatedHeaders: "skip" }).length).toBe(80);
});

import { loadSchema, parse, stringify } from "enumcsv";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as any from "../support/arbitraries.ts";
import { forAll } from "../support/property.ts";
import { cleaned, cut, outcomeOf, warningCodes } from "../support/reading.ts";

const files = {
  rows: any.looseRows,
  dialect: any.dialects,
  rules: any.rowRules.map((rules) => ({ ...rules, limit: undefined })),
  sizes: any.chunkSizes,
  start: fc.constantFrom("", "", "\ufeff"),
  dropped: fc.nat(1),
  copies: fc.constantFrom(1, 1, 1, 1, 1, 1, 1, 60),
};

function fileOf({ rows, dialect, start, dropped, copies }) {
  const body = Buffer.concat(Array(copies).fill(any.writeLoosely(rows, dialect)));
  return Buffer.concat([Buffer.from(start), body.subarray(0, body.length - dropped)]);
}

const textOf = (bytes) => bytes.toString("latin1");

test("with no enum and no guard, clean gives back the same bytes", async () => {
  let compared = 0;
  await forAll({ ...files, detects: fc.boolean() }, 1200, async (file) => {
    // Rows of one width, so that most files can be read whole.
    const bytes = fileOf({ ...file, rows: file.rows.map((row) => ({ ...row, width: row.width && 3 })) });
    const options = { ...(!file.detects && file.dialect), ...file.rules, onInvalid: "throw" };
    const { error } = await outcomeOf(bytes, options);
    const cleaning = cleaned(cut(bytes, file.sizes), { ...options, escapeFormulas: false });
    if (error) return expect(cleaning).rejects.toMatchObject(error);
    compared++;
    expect(textOf((await cleaning).bytes)).toBe(textOf(bytes));
  });
  expect(compared).toBeGreaterThan(400);
});

/** `value` as it is in `original`, if the two differ only by the guard's apostrophe. */
function lessGuard(value, original) {
  if (typeof value === "string") return value === `'${original}` ? original : value;
  if (value === null || typeof value !== "object" || value instanceof Date) return value;
  const entries = Object.entries(value).map(([key, item]) => [key, lessGuard(item, original?.[key])]);
  return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}

test("the output reads to the rows of the input, however that is cut, and cleaning twice changes nothing", async () => {
  let [respelled, readBack, notReadBack] = [0, 0, 0];
  await forAll({ ...files, columns: any.columnSpecs, escapeFormulas: fc.boolean() }, 2000, async (file) => {
    const bytes = fileOf(file);
    const options = loadSchema({ ...file.dialect, ...file.rules, columns: file.columns, onInvalid: "skip" });
    const before = await outcomeOf(bytes, options);
    const cleanOptions = { ...options, escapeFormulas: file.escapeFormulas };
    const { codes, onWarning } = warningCodes();
    const once = await cleaned(bytes, { ...cleanOptions, onWarning }).catch((error) => ({
      error,
    }));
    // Before it comes to a fault of the input, `clean` may have refused its own output.
    if (before.error) return expect([before.error.code, "invalid_row", "invalid_value"]).toContain(once.error?.code);
    if (once.error?.code === "invalid_row" || codes.includes("reads_back_otherwise")) return notReadBack++;
    // Without quotes, a label that holds the delimiter cannot be written.
    if (once.error) return expect([file.dialect.quote, once.error.code]).toEqual([null, "invalid_value"]);
    expect(await cleaned(cut(bytes, file.sizes), cleanOptions)).toEqual(once);
    expect([once.report.rows, once.report.skipped]).toEqual([before.rows.length, before.errorCount]);
    respelled += Object.values(once.report.columns).reduce((total, column) => total + column.respelled, 0);

    const cellsOf = (rows) => rows.map(Object.values);
    const after = cellsOf([...parse(once.bytes, { ...options, onInvalid: "throw" })]);
    expect(lessGuard(after, cellsOf(before.rows))).toEqual(cellsOf(before.rows));
    expect(textOf((await cleaned(once.bytes, cleanOptions)).bytes)).toBe(textOf(once.bytes));
    readBack++;
  });
  // To stop or to warn is allowed, but must stay rare even among such files.
  expect(notReadBack * 6).toBeLessThan(readBack);
  expect(respelled).toBeGreaterThan(1000);
});

test("after the guard no cell is a formula, and a second cleaning changes nothing", () => {
  const cell = any.joined(fc.constantFrom(...'+-=@ ;,\t1x"＝'), 4);
  const rows = fc.array(fc.tuple(cell, cell, fc.constantFrom("ELM", "=sum", "=Sum")), { minLength: 1, maxLength: 8 });
  const schema = { delimiter: ",", skipLines: 0, columns: { e: { type: "enum", members: ["Elm", "=Sum"] } } };
  const options = loadSchema({ ...schema, skipInitialSpace: false });
  return forAll({ rows, sizes: any.chunkSizes }, 400, async ({ rows, sizes }) => {
    const quoted = (text) => (/[,"]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
    const { bytes } = await cleaned(
      cut(`a,b,e\n${rows.map((cells) => `${cells.map(quoted)}\n`).join("")}`, sizes),
      options,
    );
    const expected = parse(
      stringify(
        rows.map(([a, b, e]) => [a, b, e === "ELM" ? "Elm" : "=Sum"]),
        { header: ["a", "b", "e"] },
      ),
      { delimiter: ",", skipLines: 0 },
    );
    expect([...parse(bytes, { ...options, columns: undefined })]).toEqual([...expected]);
    expect(textOf((await cleaned(bytes, options)).bytes)).toBe(textOf(bytes));
  });
});

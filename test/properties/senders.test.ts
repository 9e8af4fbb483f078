// Senders' files are made from true rows, so the mapping is compared with the truth and not with itself.
import { CsvError, inferMapping, loadSchema, parse, stringify } from "enumcsv";
import fc from "fast-check";
import { expect, test } from "vitest";
import { forAll } from "../support/property.ts";

const some = (...choices) => fc.constantFrom(...choices);
const two = (number) => String(number).padStart(2, "0");

const target = {
  columns: {
    due: { type: "date", kind: "day" },
    total: { type: "decimal", scale: 3 },
    active: "boolean",
    last_name: "string",
    size: { type: "enum", members: ["Small", "Medium", "Large"] },
  },
};

const trueRow = fc.record({
  day: fc.oneof(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 28 })),
  month: fc.integer({ min: 1, max: 12 }),
  thousandths: fc.oneof(
    fc.integer({ min: 1, max: 99_999 }),
    fc.integer({ min: -999, max: 9999 }).map((whole) => whole * 1000),
    fc.integer({ min: 1, max: 999_999 }).map((cents) => cents * 10),
  ),
  active: fc.boolean(),
  name: some("Okafor", "Lindqvist", "de la Cruz", "Nakamura", "O'Neill"),
  size: some("Small", "Medium", "Large"),
});

const DATES = {
  "yyyy-MM-dd": ({ day, month }) => `2031-${two(month)}-${two(day)}`,
  "dd/MM/yyyy": ({ day, month }) => `${two(day)}/${two(month)}/2031`,
  "MM/dd/yyyy": ({ day, month }) => `${two(month)}/${two(day)}/2031`,
  "dd.MM.yyyy": ({ day, month }) => `${two(day)}.${two(month)}.2031`,
  yyyyMMdd: ({ day, month }) => `2031${two(month)}${two(day)}`,
};

function writeAmount(thousandths, [decimal, thousands]) {
  const [whole, part] = String(thousandths / 1000).split(".");
  return whole.replace(/\B(?=(\d{3})+$)/g, thousands) + (part ? decimal + part : "");
}

/** For each column of the target: the sender's names for it, and columns that only look like it. */
const HEADERS = {
  due: [
    ["due", "Due Date", "Fällig"],
    ["Overdue Since", "Order Date"],
  ],
  total: [
    ["Total", "Total Amount", "Betrag"],
    ["Subtotal", "Total Tax"],
  ],
  active: [
    ["Active", "Enabled"],
    ["Inactive", "Not Active"],
  ],
  last_name: [
    ["Last Name", "Surname"],
    ["Last Login", "First Name"],
  ],
  size: [["Size", "Order Size", "Format"], ["Previous Size"]],
};
const KEYS = Object.keys(HEADERS);
const perKey = (make) => fc.record(Object.fromEntries(KEYS.map((key) => [key, make(...HEADERS[key])])));

const layout = fc.record({
  names: perKey((names) => some(...names)),
  decoys: perKey((_, decoys) => fc.subarray(decoys)),
  isReversed: fc.boolean(),
});
const style = fc.record({
  date: some(...Object.keys(DATES)),
  marks: some([".", ""], [".", ","], [",", ""], [",", "."]),
  words: some(["no", "yes"], ["FALSE", "TRUE"]),
  delimiter: some(",", ";"),
});
const rows = fc.array(trueRow, { minLength: 1, maxLength: 7 });

function writeFile(truth, { names, decoys, isReversed }, { date, marks, words, delimiter }) {
  const cellsOf = (row) => ({
    due: DATES[date](row),
    total: writeAmount(row.thousandths, marks),
    active: words[Number(row.active)],
    last_name: row.name,
    size: row.size.toUpperCase(),
  });
  const other = (row) => ({
    day: (row.day % 28) + 1,
    month: row.month,
    thousandths: row.thousandths + 5000,
    active: !row.active,
    name: "Ada",
    size: row.size === "Small" ? "Large" : "Small",
  });
  const columns = KEYS.flatMap((key) => [
    ...decoys[key].map((name) => [name, truth.map((row) => cellsOf(other(row))[key])]),
    [names[key], truth.map((row) => cellsOf(row)[key])],
  ]);
  if (isReversed) columns.reverse();
  return stringify(
    truth.map((_, at) => columns.map(([, cells]) => cells[at])),
    { header: columns.map(([name]) => name), delimiter, escapeFormulas: false },
  );
}

/** What a person who knows the sender says. */
function rightAnswer({ id, kind, column }, { names }, { date, marks }) {
  if (kind === "column") return names[column];
  if (kind === "rows") return "keep";
  return { "format:due": date, "format:total": marks[0] === "," ? "decimal-comma" : "decimal-point" }[id];
}

/** The rows, or undefined where the job stops. */
function readIfSettled(file, { mapping, questions }) {
  if (questions.length > 0) return undefined;
  try {
    return [...parse(file, loadSchema(mapping))];
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}

const asRead = (row) => ({
  due: new Date(Date.UTC(2031, row.month - 1, row.day)),
  total: (row.thousandths / 1000).toFixed(3),
  active: row.active,
  last_name: row.name,
  size: row.size,
});

test("a mapping with no open question gives the true values, this month and next", async () => {
  const seen = { same: 0, unasked: 0 };
  const changed = fc.option(layout, { freq: 2 });
  await forAll({ layout, changed, style, first: rows, second: rows }, 300, async (sender) => {
    const { layout, changed, style, first, second } = sender;
    const file = writeFile(first, layout, style);
    let result = await inferMapping(file, { target });
    for (let round = 0; round < 4 && result.questions.length > 0; round++) {
      const answers = Object.fromEntries(result.questions.map((one) => [one.id, rightAnswer(one, layout, style)]));
      result = await inferMapping(file, { target, mapping: result.mapping, answers });
    }
    expect(readIfSettled(file, result), file).toEqual(first.map(asRead));

    const next = writeFile(second, changed ?? layout, style);
    const mapping = JSON.parse(JSON.stringify(result.mapping));
    const read = readIfSettled(next, await inferMapping(next, { target, mapping }));
    if (read) expect(read, file + next).toEqual(second.map(asRead));
    if (!changed) {
      seen.same++;
      if (read) seen.unasked++;
    }
  });
  // Only a format that the first file did not put to the test is asked about.
  expect(seen.unasked).toBeGreaterThan(seen.same * 0.8);
});

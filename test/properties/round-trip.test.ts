import { defineEnum, inferSchema, loadSchema, parse, readBatches, stringify, writeRows } from "enumcsv";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as any from "../support/arbitraries.ts";
import { forAll } from "../support/property.ts";
import { collect, cut } from "../support/reading.ts";

const text = fc.oneof(
  any.hardText,
  fc.string({ unit: "binary", maxLength: 4 }),
  fc.constantFrom("\ufeffx", " x ", "-1", "sep=;"),
  any.joined(fc.constantFrom(..."+-=@ ;,\t1.e$%€¥\u00a0＝－x"), 6),
);

const spelledOut = (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`;
const [HOUR, DAY] = [3_600_000, 86_400_000];
const datesIn = (step, shift = 0) =>
  fc.nat(1e9).map((share) => new Date(Math.floor((1e11 + share * 2900) / step) * step + shift));
const shortDecimals = fc
  .tuple(fc.oneof(fc.integer(), fc.maxSafeInteger()), fc.integer({ min: -24, max: 8 }))
  .map(([units, power]) => Number(`${units}e${power}`));

const decimalsOf = (scale) =>
  fc
    .oneof(fc.bigInt({ min: -999n, max: 99999n }), fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }))
    .map((units) =>
      String(units).replace(/\d+/, (digits) =>
        digits.padStart(scale + 1, "0").replace(new RegExp(`(?=\\d{${scale}}$)`), "."),
      ),
    );

const KINDS = [
  [{ type: "string" }, text],
  [{ type: "category", match: "exact" }, text.filter((value) => value !== "")],
  [{ type: defineEnum({ "Odd, one": -1, 'Say "so"': 7, "=Sum": 9 }) }, fc.constantFrom(-1, 7, 9)],
  [{ type: "int" }, fc.maxSafeInteger()],
  [{ type: "bigint" }, fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n })],
  [{ type: "float" }, fc.double({ noNaN: true })],
  [{ type: "float", thousands: "." }, fc.double({ noNaN: true })],
  [{ type: "float" }, shortDecimals],
  [{ type: "float", decimal: ",", scale: 2 }, fc.oneof(shortDecimals, fc.double({ noNaN: true }))],
  [{ type: "boolean" }, fc.boolean()],
  [{ type: "boolean", trueValues: ["Sí, claro"], falseValues: ["no"] }, fc.boolean()],
  [{ type: "float", unit: "$", accounting: true }, shortDecimals],
  [{ type: "decimal", scale: 2, decimal: "," }, decimalsOf(2)],
  [{ type: "decimal", scale: 17 }, decimalsOf(17)],
  [
    { type: defineEnum({ 'Say "so"': 7, "=Sum": 9, Oak: 0 }), separator: ", " },
    fc.array(fc.constantFrom(7, 9, 0), { minLength: 1 }),
  ],
  [
    { type: defineEnum(["Yes;often", "Yes", "No"], { match: "lenient" }), separator: ";" },
    fc.array(fc.constantFrom("Yes;often", "Yes", "No"), { minLength: 1 }),
  ],
  [
    { type: "category", separator: "|" },
    fc.array(
      fc.nat(400).map((number) => `é${number}`),
      { minLength: 1, maxLength: 60, size: "max" },
    ),
  ],
  [{ type: "date" }, datesIn(DAY)],
  [{ type: "date", layout: "MMMM d, yy h:mm:ss.SSSS a" }, datesIn(1)],
  [{ type: "date", layout: "yyyyMMdd'o''clock'HH", timeZone: "Asia/Kolkata" }, datesIn(HOUR, HOUR / 2)],
  [{ type: "date", layout: ["EEE d MMM yyyy HH:mm XXX", "unix"], timeZone: "America/St_Johns" }, datesIn(60_000)],
  [
    { type: "date", layout: "d MMM yyyy", months: "jän feb märz apr mai juni juli aug sep okt nov dez".split(" ") },
    datesIn(DAY),
  ],
  [{ type: "date", layout: "yyyy-MM-ddXXX" }, datesIn(HOUR / 4)],
  ...["unix", "unix-ms", "excel"].map((layout) => [{ type: "date", layout }, datesIn(1)]),
  [{ type: "date" }, fc.date({ noInvalidDate: true })],
];

const tables = fc
  .array(fc.tuple(fc.constantFrom(...KINDS), fc.boolean()), { minLength: 1, maxLength: 4 })
  .chain((kinds) => {
    const keyed = (make) =>
      Object.fromEntries(kinds.map((kind, at) => [["v", "a;b", "with space", 'q"'][at], make(kind)]));
    const row = fc.record(
      keyed(([[, value], nullable]) => (nullable ? fc.option(value) : value)),
      { noNullPrototype: true },
    );
    return fc.record({
      columns: fc.constant(keyed(([[spec], nullable]) => ({ ...spec, nullable }))),
      rows: fc.array(row, { maxLength: 12 }),
    });
  });

const styles = fc.record({
  delimiter: any.maybe(";", "\t", "§", "-"),
  quote: any.maybe("'"),
  escape: any.maybe("\\"),
  quoteAlways: any.maybe(true),
  newline: any.maybe("\n", "\r"),
  bom: any.maybe(true),
});

test("with the formula guard off, reading what was written gives the rows back", () =>
  forAll({ table: tables, style: styles }, 800, ({ table: { columns, rows }, style }) => {
    const csv = stringify(rows, { columns, ...style, escapeFormulas: false });
    // A row of nothing but null strings has no form other than a blank line.
    const isAllText = Object.values(columns).every(({ type, nullable }) => type === "string" && nullable);
    const delimiter = "§-".includes(style.delimiter) ? style.delimiter : undefined;
    expect([
      ...parse(csv, {
        columns,
        delimiter,
        quote: style.quote,
        escape: style.escape,
        blankRows: isAllText ? "keep" : "skip",
      }),
    ]).toEqual(rows);
  }));

test("batches are written exactly as their rows are", () =>
  forAll(
    { table: tables, style: styles, sizes: any.chunkSizes },
    400,
    async ({ table: { columns, rows }, style, sizes }) => {
      const csv = stringify(rows, { columns, escapeFormulas: false });
      const chunks = await collect(
        writeRows(
          readBatches(cut(csv, sizes), {
            columns,
            blankRows: "keep",
            delimiter: ",",
            skipLines: 0,
            skipInitialSpace: false,
          }),
          style,
        ),
      );
      expect(Buffer.concat(chunks).toString()).toBe(stringify(rows, { columns, ...style }));
    },
  ));

test("an inferred schema reads the file that it was inferred from, and changes only what its notes list", () => {
  const pools = [
    [
      "1",
      "-20",
      "300",
      "",
      "NA",
      "9007199254740993",
      "007",
      "1.000",
      "1,000",
      "2.5",
      "1e5",
      "1 234",
      "+5",
      "99999999999999999999",
      "-9223372036854775808",
      "\u2003",
      "Infinity",
    ],
    [
      "2031-04-09",
      "2031-04-09T06:30Z",
      "01/02/2031",
      "31/01/2031",
      "1/13/2031",
      "9 Apr 2031",
      "30/02/2031",
      "",
      "n/a",
      " ",
    ],
    ["yes", "No", "TRUE", "0", "1", "", "-", "t", "F"],
    ["$1,200.50", "-$3", "($4.10)", "12%", "0", "7.5 %", "3,50 €", ""],
    ["In Progress", "in_progress", "A-", "A", "_", "é", "É", " x", "", "\u00a0", "a,b", "\n"],
  ];
  const column = fc.constantFrom(...pools).chain((pool) => fc.subarray(pool, { minLength: 1, maxLength: 3 }));
  const names = fc.array(fc.constantFrom("a", "A", "b", "", "a_2", "column1", "__proto__", "7"), {
    minLength: 3,
    maxLength: 3,
  });
  return forAll(
    { columns: fc.tuple(column, column, column), names, header: fc.boolean(), delimiter: fc.constantFrom(",", ";") },
    600,
    async ({ columns, names, header, delimiter }) => {
      const rows = Array.from({ length: 9 }, (_, row) => columns.map((values) => values[row % values.length]));
      const csv = stringify(rows, { header: header && names, delimiter, escapeFormulas: false });
      const schema = JSON.parse(JSON.stringify(await inferSchema(csv, { header, repeatedHeaders: "keep" })));
      const [typed, plain] = [parse(csv, loadSchema(schema)), parse(csv, { header })];
      expect(typed.length).toBe(plain.length);
      // Whatever the writer spells in another way is in the notes.
      const written = stringify(typed, { header: false, escapeFormulas: false });
      const after = parse(written, {
        header: ["a", "b", "c"],
        delimiter: ",",
        blankRows: "keep",
        skipInitialSpace: false,
      });
      const keys = header ? plain.headers : Object.keys(typed.columns);
      for (const [at, key] of keys.entries()) {
        const texts = plain.columns[header ? key : key.slice(-1) - 1].slice();
        const changed = texts.filter((text, row) => text !== after.columns["abc"[at]].get(row));
        for (const text of changed)
          expect(String(schema.notes)).toContain(JSON.stringify(text).replace(/[\u00a0\u2003]/g, spelledOut));
      }
    },
  );
});

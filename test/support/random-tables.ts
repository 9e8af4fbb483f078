// Tables of every type, as the text of a file and as the values that it holds.
import { stringify } from "enumcsv";
import fc from "fast-check";

const DAY = 86_400_000;
const WORDS = ["", "a", "Élm", "a b", "x".repeat(70), "long and ".repeat(40), 'say "so"', "z\0", "日本"];
const LABELS = ["Oak", "Élm", "Ash"];

/** Each makes a value from a whole number, which the patterns below supply. */
const TYPES = {
  int: [{ type: "int" }, (n) => n - 500],
  wideInt: [{ type: "int" }, (n) => (n % 2 ? -1 : 1) * (Number.MAX_SAFE_INTEGER - n * 1e6)],
  bigint: [{ type: "bigint" }, (n) => BigInt.asIntN(64, BigInt(n) * 0x9e3779b97f4a7c15n)],
  float: [{ type: "float" }, (n) => [-0, 0, Infinity][n] ?? n / 8 - 9],
  decimal: [{ type: "decimal", scale: 2 }, (n) => `${n % 3 ? "" : "-"}${n % 5 ? n + 1 : 9e13 + n}.25`],
  boolean: [{ type: "boolean" }, (n) => n % 2 === 0],
  instant: [{ type: "date" }, (n) => new Date(1.9e12 + n * 1001)],
  local: [{ type: "date", kind: "local" }, (n) => new Date(n * 3_600_001 - 1e9)],
  day: [{ type: "date", kind: "day" }, (n) => new Date(((n % 80_000) - 9000) * DAY)],
  string: [{ type: "string" }, (n) => WORDS[n] ?? `${WORDS[n % WORDS.length]}${n}`],
  enum: [{ type: "enum", members: LABELS }, (n) => LABELS[n % 3]],
  category: [{ type: "category", match: "exact" }, (n) => `c${n}`],
  list: [{ type: "category", separator: "|" }, (n) => Array.from({ length: n % 4 }, (_, at) => `i${(n + at) % 400}`)],
};

const PATTERNS = {
  same: () => 7,
  rising: (row) => row,
  runs: (row) => Math.floor(row / 37),
  few: (row, seed) => (Math.imul(row + seed, 0x9e3779b1) >>> 8) % 5,
  scattered: (row, seed) => (Math.imul(row + seed, 0x9e3779b1) >>> 8) % 1e6,
};
const NULLS = {
  never: undefined,
  none: () => false,
  some: (row) => row % 7 === 3,
  late: (row) => row > 90,
  all: () => true,
};

const oneOf = (object) => fc.constantFrom(...Object.keys(object));

export const tablePlans = fc.record({
  columns: fc.array(fc.tuple(oneOf(TYPES), oneOf(PATTERNS), oneOf(NULLS)), { minLength: 1, maxLength: 5 }),
  length: fc.oneof(fc.nat(10), fc.constantFrom(24, 33, 128, 129, 130, 257), fc.nat(1500)),
  seed: fc.nat(),
});

export const EVERY_TYPE = Object.keys(TYPES).flatMap((type) =>
  Object.keys(PATTERNS).map((pattern, at) => [type, pattern, Object.keys(NULLS)[(at + type.length) % 4]]),
);

/** `load` makes read options of a schema. The first column numbers the rows. */
export function makeTable({ columns, length, seed }, load) {
  const specs = columns.map(([type, , nulls], at) => [
    `${type}${at}`,
    { ...TYPES[type][0], nullable: nulls !== "never" },
  ]);
  const schema = { header: true, columns: { row: "int", ...Object.fromEntries(specs) } };
  const rows = Array.from({ length }, (_, row) => {
    const cells = columns.map(([type, pattern, nulls], at) => {
      const value = NULLS[nulls]?.(row) ? null : TYPES[type][1](PATTERNS[pattern](row, seed));
      // In a nullable column an empty list is null.
      return [specs[at][0], nulls !== "never" && Array.isArray(value) && value.length === 0 ? null : value];
    });
    return { row, ...Object.fromEntries(cells) };
  });
  return { schema, rows, text: stringify(rows, { ...load(schema), escapeFormulas: false }) };
}

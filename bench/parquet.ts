// Has DuckDB, in New York's time zone, and Polars read Parquet files of every type; and shows the memory for hard shapes.
import assert from "node:assert/strict";
import { appendFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { loadSchema } from "enumcsv";
import { buildSync } from "esbuild";
import { run } from "./commands.js";
import { installNative, loadNative } from "./native.js";
import { DATA, inProject, script } from "./paths.js";
import { connect, quoted } from "./readers/duckdb.js";

type Row = Record<string, unknown>;

interface Frame {
  toRecords(): Row[];
  filter(condition: unknown): Frame;
  withColumns(...columns: unknown[]): Frame;
  collectSync(): Frame;
}

interface Polars {
  scanParquet(path: string): Frame;
  col(name: string): { gtEq(value: number): unknown; cast(type: unknown): unknown };
  readonly Utf8: unknown;
}

const ROWS = 120_000;
const [CSV, SCHEMA, PARQUET] = ["parquet.csv", "parquet.json", "parquet.parquet"].map((name) => DATA + name);

function convert(schema: object): number {
  writeFileSync(SCHEMA, JSON.stringify(schema));
  return run([inProject("dist/cli/main.js"), "convert", CSV, "-s", SCHEMA, "-o", PARQUET, "--threads", "1"]).told;
}

/** The value as text, in the form that the SQL below gives. */
function asText(key: string, value: unknown): string | null {
  if (value === null) return null;
  if (Array.isArray(value)) return value.join("|");
  if (value instanceof Date)
    return key.startsWith("instant")
      ? String(value.getTime())
      : value.toISOString().slice(0, key.startsWith("day") ? 10 : -1);
  return Object.is(value, -0) ? "-0" : String(value);
}

function asSql(key: string): string {
  if (key.startsWith("list")) return `array_to_string(${key}, '|')`;
  if (key.startsWith("instant")) return `epoch_ms(${key})::VARCHAR`;
  if (key.startsWith("local")) return `strftime(${key}, '%Y-%m-%dT%H:%M:%S.%g')`;
  return key.startsWith("float") ? key : `${key}::VARCHAR`;
}

async function checkWithDuckDb(rows: readonly Row[]): Promise<void> {
  const connection = await connect();
  const ask = async (statement: string): Promise<unknown[][]> => (await connection.runAndReadAll(statement)).getRows();
  const from = `FROM read_parquet(${quoted(PARQUET, "'")})`;
  await ask("SET TimeZone = 'America/New_York'");
  for (const key of Object.keys(rows[0])) {
    const expected = rows.map((row) => asText(key, row[key]));
    assert.deepEqual(
      (await ask(`SELECT ${asSql(key)} ${from}`)).map(([value]) => asText("", value)),
      expected,
      key,
    );
    if (key.startsWith("list")) continue;
    // A filter on a column's own least or greatest value finds nothing if the statistics are too narrow.
    for (const end of ["min", "max"]) {
      const [[literal, count]] = await ask(
        `SELECT ${end}(${key})::VARCHAR, count(*) FILTER (${key} = (SELECT ${end}(${key}) ${from})) ${from}`,
      );
      if (typeof literal === "string" && !literal.includes("\0"))
        assert.deepEqual(await ask(`SELECT count(*) ${from} WHERE ${key} = ${quoted(literal, "'")}`), [[count]], key);
    }
  }
}

function checkWithPolars(rows: readonly Row[]): void {
  const polars = loadNative<Polars>("nodejs-polars");
  const first = ROWS - 25_000;
  const keys = Object.keys(rows[0]);
  // Its records cannot hold these as they are.
  const asTexts = keys.filter((key) => /^(bigint|decimal)/.test(key)).map((key) => polars.col(key).cast(polars.Utf8));
  const found = polars
    .scanParquet(PARQUET)
    .filter(polars.col("row").gtEq(first))
    .withColumns(...asTexts)
    .collectSync()
    .toRecords();
  for (const key of keys) {
    const textOf = (row: Row): string | null => asText(key, row[key]);
    assert.deepEqual(found.map(textOf), rows.slice(first).map(textOf), key);
  }
}

async function checkReaders(): Promise<void> {
  const outfile = script("random-tables");
  buildSync({ entryPoints: [inProject("test/support/random-tables.ts")], outfile, format: "esm" });
  const { EVERY_TYPE, makeTable } = await import(pathToFileURL(outfile).href);
  const { schema, rows, text } = makeTable({ columns: EVERY_TYPE, length: ROWS, seed: 22 }, loadSchema);
  writeFileSync(CSV, text);
  convert(schema);
  await checkWithDuckDb(rows);
  checkWithPolars(rows);
  console.log(`DuckDB and Polars read ${EVERY_TYPE.length} columns as they were written.`);
}

function showMemory(name: string, columns: Row, rowAt: (row: number) => string, rows: number): void {
  writeFileSync(CSV, `${Object.keys(columns)}\n`);
  const block = Array.from({ length: 100 }, (_, row) => `${rowAt(row)}\n`).join("");
  for (let written = 0; written < rows; written += 100) appendFileSync(CSV, block);
  console.log(`${name}: ${convert({ delimiter: ",", header: true, columns }).toFixed(0)} MB at the peak`);
}

const upTo = (length: number): number[] => Array.from({ length }, (_, at) => at);

installNative();
mkdirSync(DATA, { recursive: true });
try {
  const list = { type: "category", separator: "|" };
  showMemory(
    "100,000 lists of 300 items",
    { v: list },
    (row) =>
      upTo(300)
        .map((at) => (at * row) % 10)
        .join("|"),
    100_000,
  );
  const wide = Object.fromEntries(upTo(10_000).map((at) => [`c${at}`, ["int", "float", "string", "category"][at % 4]]));
  showMemory("10,000 columns by 10,000 rows", wide, (row) => String(upTo(10_000).map((at) => (at * row) % 97)), 10_000);
  await checkReaders();
} finally {
  for (const file of [CSV, SCHEMA, PARQUET]) rmSync(file, { force: true });
}

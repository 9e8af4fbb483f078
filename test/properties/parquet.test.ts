import { tableFromIPC } from "@uwdata/flechette";
import { loadSchema, parse, readBatches } from "enumcsv";
import { writeParquet } from "enumcsv/parquet";
import fc from "fast-check";
import { parquetMetadata, parquetReadObjects } from "hyparquet";
import { readParquet } from "parquet-wasm/node";
import { expect, test } from "vitest";
import { forAll } from "../support/property.ts";
import { makeTable, tablePlans } from "../support/random-tables.ts";
import { collect } from "../support/reading.ts";

async function written(tables, options) {
  return new Uint8Array(Buffer.concat(await collect(writeParquet(tables, options)))).buffer;
}

/** As the independent reader gives a value. It reads a decimal as a double, and has nothing for a null list. */
function asRead(key, value) {
  if (value === null || value === undefined) return null;
  if (key.startsWith("decimal")) return Number(Number(value).toPrecision(15));
  return /^(row|int|wideInt)/.test(key) ? BigInt(value) : value;
}

const normalised = (rows) => rows.map((row) => Object.entries(row).map(([key, value]) => asRead(key, value)));

/** By arrow-rs, which is stricter than hyparquet. */
function readByArrow(file) {
  return tableFromIPC(readParquet(new Uint8Array(file)).intoIPCStream(), { useBigInt: true, useDate: true }).toArray();
}

function expectStatistics(file, rows) {
  let start = 0;
  for (const { num_rows, columns } of parquetMetadata(file).row_groups) {
    const own = rows.slice(start, start + Number(num_rows));
    start += own.length;
    for (const { meta_data } of columns) {
      const [key] = meta_data.path_in_schema;
      const { min_value, max_value, null_count } = meta_data.statistics;
      const values = own.flatMap((row) => asRead(key, row[key]) ?? []);
      if (!key.startsWith("list")) expect(Number(null_count)).toBe(own.length - values.length);
      const [least, most] = [min_value, max_value].map((bound) => asRead(key, bound));
      expect(
        values.filter((value) => !(least <= value && value <= most)),
        key,
      ).toEqual([]);
      // The bounds of a long text are cut.
      const isOne = (bound) => values.some((value) => !(value < bound) && !(value > bound));
      if (values.length > 0 && !key.startsWith("string"))
        expect([isOne(least), isOne(most)], key).toEqual([true, true]);
    }
  }
}

test("a file with no rows opens, and has its columns", async () => {
  const file = await written(parse("id,tree\n", { columns: { id: "int", tree: "category" } }));
  const { numRows, names } = tableFromIPC(readParquet(new Uint8Array(file)).intoIPCStream());
  expect([numRows, names]).toEqual([0, ["id", "tree"]]);
});

test.each([
  ["local", "2031-04-09T23:30:00", false, null],
  ["instant", "2031-04-09T23:30:00Z", true, "UTC"],
])("a %s time has both annotations, and is read as that kind", async (kind, cell, isAdjustedToUTC, timezone) => {
  const file = await written(parse(`at\n${cell}\n`, { columns: { at: { type: "date", kind } } }));
  expect(parquetMetadata(file).schema[1]).toMatchObject({
    converted_type: "TIMESTAMP_MILLIS",
    logical_type: { type: "TIMESTAMP", isAdjustedToUTC, unit: "MILLIS" },
  });
  const { schema } = tableFromIPC(readParquet(new Uint8Array(file)).intoIPCStream());
  expect(schema.fields[0].type.timezone).toBe(timezone);
  const rows = [{ at: new Date("2031-04-09T23:30:00Z") }];
  expect([readByArrow(file), await parquetReadObjects({ file })]).toEqual([rows, rows]);
});

test.each([
  [undefined, 1, "PLAIN"],
  [true, 2 ** 28 - 1, "DELTA_BINARY_PACKED"],
  [true, 2 ** 28, "PLAIN"],
])("with deltas %s, steps that differ by %i are stored as %s", async (deltas, spread, encoding) => {
  const ids = Array.from({ length: 300 }, (_, at) => at + (at >> 1) * spread);
  const file = await written(parse(`id\n${ids.join("\n")}`, { columns: { id: "int" } }), { deltas });
  expect(parquetMetadata(file).row_groups[0].columns[0].meta_data.encodings).toContain(encoding);
  expect(readByArrow(file).map(({ id }) => Number(id))).toEqual(ids);
});

test("two independent readers get every value back from Parquet, within the statistics of its group", async () => {
  const encodings = new Set();
  await forAll(
    {
      plan: tablePlans,
      batchSize: fc.constantFrom(7, 100, 5000),
      rowGroupSize: fc.constantFrom(undefined, 50, 300),
      deltas: fc.constantFrom(undefined, false, true, true),
    },
    250,
    async ({ plan, batchSize, rowGroupSize, deltas }) => {
      const { schema, rows, text } = makeTable(plan, loadSchema);
      const file = await written(readBatches(text, { ...loadSchema(schema), batchSize }), { rowGroupSize, deltas });
      expect(normalised(await parquetReadObjects({ file }))).toEqual(normalised(rows));
      expect(normalised(readByArrow(file))).toEqual(normalised(rows));
      expectStatistics(file, rows);
      const used = parquetMetadata(file).row_groups.flatMap(({ columns }) =>
        columns.flatMap(({ meta_data }) => meta_data.encodings),
      );
      for (const encoding of used) encodings.add(encoding);
      if (!deltas) expect(used).not.toContain("DELTA_BINARY_PACKED");
    },
  );
  expect([...encodings].sort()).toEqual(["DELTA_BINARY_PACKED", "PLAIN", "RLE", "RLE_DICTIONARY"]);
});

test("tables of different reads, each with labels of its own, make one file", () =>
  forAll({ plan: tablePlans }, 60, async ({ plan }) => {
    const parts = [0, 1, 2].map((at) =>
      makeTable({ ...plan, seed: plan.seed + at * 99, length: plan.length >> at }, loadSchema),
    );
    const tables = parts.map(({ text, schema }) => parse(text, loadSchema(schema)));
    const file = await written([...tables, tables[0].slice(1)]);
    const rows = [...parts.flatMap((part) => part.rows), ...parts[0].rows.slice(1)];
    expect(normalised(await parquetReadObjects({ file }))).toEqual(normalised(rows));
  }));

test("pages of any bytes are compressed without loss", () => {
  const part = fc.tuple(
    fc.string({ unit: fc.constantFrom(..."abc0 é"), maxLength: 80 }),
    fc.constantFrom(1, 1, 2, 40, 3000),
  );
  return forAll({ parts: fc.array(part, { maxLength: 12 }) }, 150, async ({ parts }) => {
    const v = parts.map(([text, times]) => text.repeat(times)).join("");
    const file = await written(parse(`k,v\n1,"${v}"\n`, { header: true, delimiter: "," }));
    expect((await parquetReadObjects({ file }))[0].v === v).toBe(true);
  });
});

test("a row group ends at a size, which counts the items of lists", async () => {
  const cell = Array.from({ length: 300 }, (_, at) => at % 10).join("|");
  const table = parse(`v\n${`${cell}\n`.repeat(20_000)}`, {
    delimiter: ",",
    columns: { v: { type: "category", separator: "|" } },
  });
  const sizes = parquetMetadata(await written(table)).row_groups.map(({ num_rows }) => Number(num_rows));
  expect([sizes.reduce((total, size) => total + size), Math.max(...sizes) < 8000]).toEqual([20_000, true]);
});

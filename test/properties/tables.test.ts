import { defineEnum, parse, readBatches, stringify, summarise } from "enumcsv";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as any from "../support/arbitraries.ts";
import { forAll } from "../support/property.ts";
import { collect, cut } from "../support/reading.ts";

const columns = {
  tree: { type: defineEnum({ Oak: 5, Elm: 2 }), nullable: true },
  plot: { type: "category", nullable: true },
  tags: { type: "category", separator: "|" },
  note: { type: "string", nullable: true },
  n: { type: "int", nullable: true },
  big: "bigint",
  price: { type: "decimal", scale: 2 },
};
const rows = fc.array(
  fc.record(
    {
      tree: fc.constantFrom(5, 2, null),
      plot: fc.option(fc.nat(400).map((number) => `p${number % 7 ? number % 3 : number}`)),
      tags: fc.subarray(["a", "b", "c"]),
      note: fc.option(any.hardText),
      n: fc.option(fc.maxSafeInteger()),
      big: fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
      price: fc.integer().map((cents) => (cents / 100).toFixed(2)),
    },
    { noNullPrototype: true },
  ),
  { maxLength: 40, size: "max" },
);
const csvOf = (list) => stringify(list, { columns, escapeFormulas: false });

test("filter, take and slice give the rows that an array's would, and write as those do", () =>
  forAll({ rows, picks: fc.array(fc.nat()), start: fc.integer({ min: -9, max: 9 }) }, 200, ({ rows, picks, start }) => {
    const table = parse(csvOf(rows), { columns, lineNumbers: true });
    const indexes = rows.length > 0 ? picks.map((pick) => pick % rows.length) : [];
    const passes = ({ tree }, index) => tree === 5 || index % 3 === 0;
    for (const [part, expected] of [
      [table.filter(passes), rows.filter(passes)],
      [table.take(indexes), indexes.map((index) => rows[index])],
      [table.slice(start, -1), rows.slice(start, -1)],
    ])
      expect([[...part], stringify(part, { escapeFormulas: false })]).toEqual([expected, csvOf(expected)]);
    expect(indexes.map((_, at) => table.take(indexes).lineOf(at))).toEqual(indexes.map((index) => table.lineOf(index)));
    expect(JSON.parse(JSON.stringify(table))).toEqual(rows.map((row) => ({ ...row, big: String(row.big) })));
    expect(() => table.take([rows.length])).toThrow(RangeError);
  }));

test("with batchSize, every batch but the last has that many rows, and none is lost before an error", () =>
  forAll(
    { rows, sizes: any.chunkSizes, batchSize: fc.integer({ min: 1, max: 12 }), onInvalid: any.maybe("skip") },
    200,
    async ({ rows, sizes, ...options }) => {
      const batches = [];
      const reading = async () => {
        for await (const batch of readBatches(cut(`${csvOf(rows)}ash,,,,,1,1\n`, sizes), { columns, ...options }))
          batches.push(batch);
      };
      const code = await reading().catch((error) => error.code);
      expect(batches.flatMap((batch) => [...batch])).toEqual(rows);
      expect(batches.slice(0, -1).filter(({ length }) => length !== options.batchSize)).toEqual([]);
      expect([code, batches.flatMap(({ errors }) => errors).length]).toEqual(
        options.onInvalid ? [undefined, 1] : ["unknown_member", 0],
      );
    },
  ));

test("summarise is exact, in ordinal order with null last", () =>
  forAll({ rows, sizes: any.chunkSizes }, 200, async ({ rows, sizes }) => {
    const batches = await collect(readBatches(cut(csvOf(rows), sizes), { columns }));
    const plots = [...new Set(rows.map(({ plot }) => plot).filter(Boolean)), null];
    const expected = [5, 2, null]
      .flatMap((tree) =>
        plots.map((plot) => ({ key: [tree, plot], own: rows.filter((row) => row.tree === tree && row.plot === plot) })),
      )
      .filter(({ own }) => own.length > 0)
      .map(({ key, own }) => {
        const total = (amount) => own.reduce((sum, row) => sum + BigInt(amount(row)), 0n);
        const n = total((row) => row.n ?? 0);
        const price = (Number(total((row) => row.price.replace(".", ""))) / 100).toFixed(2);
        return {
          key,
          count: own.length,
          sums: { n: Number.isSafeInteger(Number(n)) ? Number(n) : n, big: total((row) => row.big), price },
        };
      });
    expect(await summarise(batches, { by: ["tree", "plot"], sum: ["n", "big", "price"] })).toEqual(expected);
  }));

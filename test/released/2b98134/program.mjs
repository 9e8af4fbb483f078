// Written for this release. It stays as it is.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { acceptSuggestions, defineEnum, inferSchema, loadSchema, parse, readBatches, readTable } from "enumcsv";
import { fromFile, fromFiles } from "enumcsv/node";

const [team, open, mapping, positions] = ["team", "open", "mapping", "positions"].map((name) =>
  JSON.parse(readFileSync(`${name}.json`, "utf8")),
);
const vendor = fromFile("vendor.csv");
const sizesIn = async (source, options) => (await readTable(source, options)).columns.size.slice();

assert.deepEqual((await readTable(vendor, loadSchema(mapping))).toJSON()[1], {
  size: "Medium",
  due: "2031-05-02",
  total: 1280.25,
  weight: 20.25,
  note: null,
});

const decisions = [...open.suggestions, { column: "size", value: "Pallet", member: "Large" }];
const all = ["Small", "Medium", "Large", "Large"];
assert.deepEqual(await sizesIn(vendor, loadSchema(acceptSuggestions(open, decisions))), all);

const proposed = await inferSchema(vendor, { target: team });
assert.deepEqual(proposed.unknown, open.unknown);
assert.ok(proposed.notes.some((note) => note.includes("Meduim")));
assert.deepEqual(await sizesIn(vendor, loadSchema(acceptSuggestions(proposed, decisions))), all);

const coded = await inferSchema("Q7 tenure\n2\n1\n2\n", {
  target: { columns: { tenure: defineEnum(["Own", "Rent"]) } },
});
assert.deepEqual(
  coded.unknown.map(({ value, count }) => [value, count]),
  [
    ["2", 2],
    ["1", 1],
  ],
);

const both = fromFiles(["next.csv", "vendor.csv"]);
assert.deepEqual(await sizesIn(vendor, { ...loadSchema(mapping), resume: positions.one }), all.slice(1));
assert.deepEqual(await sizesIn(vendor, { ...loadSchema(mapping), resume: positions.end }), []);
assert.deepEqual(await sizesIn(both, { ...loadSchema(mapping), resume: positions.several }), all.slice(1));
assert.deepEqual([...parse("id\n1\n2\n3", { resume: positions.grown })], [{ id: "3" }]);

for await (const table of readBatches(vendor, { ...loadSchema(mapping), batchSize: 3, resume: null })) {
  const resume = JSON.parse(JSON.stringify(table.position));
  assert.equal((await sizesIn(vendor, { ...loadSchema(mapping), resume })).length, table.length === 3 ? 1 : 0);
}

assert.deepEqual([...parse("Order ID\n1\n", { transformHeader: (name) => name.slice(6) })], [{ ID: "1" }]);
console.log("done");

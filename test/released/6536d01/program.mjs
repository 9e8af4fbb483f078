// Written for this release. It stays as it is.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { check, clean, count, defineEnum, inferSchema, loadSchema, readBatches, readTable, summarise } from "enumcsv";
import { fromFile, fromFiles } from "enumcsv/node";
import { writeParquet } from "enumcsv/parquet";
import { toTypeScript } from "enumcsv/typescript";

const options = loadSchema(JSON.parse(readFileSync("stored.json", "utf8")));
const april = fromFile("april.csv");

const table = await readTable(april, { ...options, lineNumbers: true });
assert.deepEqual([...table][0], {
  id: 1,
  tree: "RedOak",
  tags: ["Old", "Tall"],
  price: "1200.50",
  day: new Date("2031-04-08T22:00:00Z"),
  paid: true,
  plot: "none",
});
assert.deepEqual([table.lineOf(0), table.columns.price.values[1], table.columns.tags.counts()], [5, 725n, [4, 4]]);
assert.deepEqual(
  await summarise(readBatches(fromFiles(["april.csv", "april.csv"]), options), { by: "tree", sum: "price" }),
  [
    { key: ["RedOak"], count: 6, sums: { price: "2415.50" } },
    { key: ["Elm"], count: 6, sums: { price: "206.00" } },
  ],
);

const counted = await count(april, { ...options, spellings: true });
assert.deepEqual(counted.columns.tree, {
  counts: { RedOak: 3, Elm: 3 },
  nulls: 0,
  spellings: { RedOak: { red_oak: 1 }, Elm: { ELM: 1 } },
});
assert.deepEqual(await count("v\nOak\nOAK\nOak\n"), { rows: 3, columns: { v: { counts: { Oak: 3 }, nulls: 0 } } });

const columns = { v: defineEnum(["Shipped"]) };
const { badRows, problems } = await check("v\nShiped\nshipped\n", { columns });
const [{ column, value, code, lines, suggestion }] = problems;
assert.deepEqual(
  [badRows, column, value, code, lines, suggestion],
  [1, "v", "Shiped", "unknown_member", [2], "Shipped"],
);

let [cleaned, rejects] = ["", ""];
const cleaning = clean("v\nSHIPPED\nlost\n", { columns, onRejects: (part) => (rejects += Buffer.from(part)) });
for await (const chunk of cleaning) cleaned += Buffer.from(chunk);
assert.deepEqual([cleaned, rejects], ["v\nShipped\n", "v\nlost\n"]);
assert.deepEqual([cleaning.report.skipped, cleaning.report.columns.v], [1, { respelled: 1, fallbacks: 0 }]);

const schema = await inferSchema(april, { tolerance: 0 });
assert.deepEqual([schema.skipRows, schema.skipFooter, schema.columns.price.type], [1, 1, "float"]);
assert.match(toTypeScript(schema, { asConst: true }), /export const Tree = \{/);

const pieces = [];
for await (const piece of writeParquet(readBatches(april, options))) pieces.push(piece);
assert.equal(Buffer.concat(pieces).toString("latin1", 0, 4), "PAR1");
console.log("done");

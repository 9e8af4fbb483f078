// Counts the orders of each status: node examples/count.mjs
import { readFileSync } from "node:fs";
import { loadSchema, readTable } from "enumcsv";
import { fromFile } from "enumcsv/node";

const schema = JSON.parse(readFileSync(new URL("orders.schema.json", import.meta.url), "utf8"));
const { status } = (await readTable(fromFile(new URL("orders.csv", import.meta.url)), loadSchema(schema))).columns;
for (const [ordinal, count] of status.counts().entries()) console.log(`${status.labels[ordinal]}: ${count}`);

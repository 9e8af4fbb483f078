// Times a read by the build in any folder: node read-with.js ROOT enums|rows FILE SCHEMA
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Schema } from "enumcsv";
import { keeper } from "./readers/shared.js";

const [root, kind, file, schemaPath] = process.argv.slice(2);
const load = (entry: string): Promise<unknown> => import(pathToFileURL(join(root, "dist", entry)).href);
const { loadSchema, readBatches, readRows } = (await load("index.js")) as typeof import("enumcsv");
const { fromFile } = (await load("node.js")) as typeof import("enumcsv/node");

const schema: Schema = JSON.parse(readFileSync(schemaPath, "utf8"));
const columns = Object.entries(schema.columns ?? {}).filter(
  ([, spec]) => kind === "rows" || (typeof spec === "object" && spec.type === "enum"),
);
const options = {
  ...loadSchema({ ...schema, columns: Object.fromEntries(columns) }),
  keepOtherColumns: false,
  threads: 1,
  onWarning() {},
};
const keep = keeper();

async function countRows(): Promise<number> {
  let rows = 0;
  if (kind === "enums") for await (const { length } of readBatches(fromFile(file), options)) rows += length;
  else
    for await (const row of readRows(fromFile(file), options)) {
      keep(row);
      rows++;
    }
  return rows;
}

if (columns.length > 0) {
  let [elapsed, rows] = [Infinity, 0];
  for (let pass = kind === "enums" ? 4 : 1; pass > 0; pass--) {
    const start = performance.now();
    rows = await countRows();
    elapsed = Math.min(elapsed, performance.now() - start);
  }
  console.log(JSON.stringify({ elapsed, rows }));
}

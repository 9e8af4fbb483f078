// `enumcsv convert` as it would be written with Papa Parse: convert-papaparse.js WORKLOAD.json csv|jsonl OUTPUT

import { closeSync, openSync, readFileSync, writeFileSync } from "node:fs";
import Papa from "papaparse";
import { streamRows } from "./readers/papaparse.js";
import { MATCHERS } from "./readers/tally.js";
import type { Workload } from "./types.js";

const [path, format, output] = process.argv.slice(2);
const workload: Workload = JSON.parse(readFileSync(path, "utf8"));
const { header, enums } = workload;
const columns = Object.entries(enums).map(([name, members]) => ({
  field: header.indexOf(name),
  members,
  match: MATCHERS.memoised(members),
}));

function toObject(cells: string[]): Record<string, string> {
  const row: Record<string, string> = {};
  for (let field = 0; field < header.length; field++) row[header[field]] = cells[field];
  return row;
}

const descriptor = openSync(output, "w");
if (format === "csv") writeFileSync(descriptor, `${Papa.unparse([header])}\r\n`);
await streamRows(workload, (rows) => {
  for (const cells of rows)
    for (const { field, members, match } of columns) cells[field] = members[match(cells[field])];
  if (rows.length === 0) return;
  const text =
    format === "csv"
      ? `${Papa.unparse(rows, { escapeFormulae: true })}\r\n`
      : rows.map((cells) => `${JSON.stringify(toObject(cells))}\n`).join("");
  writeFileSync(descriptor, text);
});
closeSync(descriptor);

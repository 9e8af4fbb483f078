// `enumcsv convert` as it would be written with Papa Parse: convert-papaparse.mjs WORKLOAD.json csv|jsonl OUTPUT
import { closeSync, openSync, readFileSync, writeFileSync } from "node:fs";
import Papa from "papaparse";
import { streamRows } from "./readers/papaparse.mjs";
import { MATCHERS } from "./readers/tally.mjs";

const [path, format, output] = process.argv.slice(2);
const workload = JSON.parse(readFileSync(path, "utf8"));
const { header, enums } = workload;
const columns = Object.entries(enums).map(([name, members]) => ({
  field: header.indexOf(name),
  members,
  match: MATCHERS.memoised(members),
}));

function toObject(cells) {
  const row = {};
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

// Resumes from positions that were stored in format 1. Neither this program nor they ever change.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { readTable } from "enumcsv";
import { fromFile, fromFiles } from "enumcsv/node";

const rows = Array.from({ length: 60_000 }, (_, id) => `${id};"café\r\nno. ${id}"\r\n`).join("");
const text = `Report\r\n\r\nid;note\r\n${rows}`;
writeFileSync("utf8.csv", text);
writeFileSync("latin1.csv", text, "latin1");
writeFileSync("utf16.csv", `\ufeff${text}`, "utf16le");

for (const { files, id, position } of JSON.parse(readFileSync("stored.json", "utf8"))) {
  const source = files.length > 1 ? fromFiles(files) : fromFile(files[0]);
  const table = await readTable(source, {
    columns: { id: "int", note: "string", line: "line" },
    resume: position,
    limit: 1,
  });
  assert.deepEqual([...table], [{ id, note: `café\r\nno. ${id}`, line: 4 + id * 2 }]);
}
console.log("done");

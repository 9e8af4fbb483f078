// Times `enumcsv convert` against Papa Parse, as whole commands from start to exit.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { DATA } from "./workloads.mjs";

const script = (path) => fileURLToPath(new URL(path, import.meta.url));

function speedOf(args, bytes) {
  const start = performance.now();
  execFileSync(process.execPath, args, { stdio: "pipe" });
  return bytes / 1e3 / (performance.now() - start);
}

export function raceConvert(workload, format) {
  const [schema, ours, theirs] = ["schema.json", "ours.out", "theirs.out"].map((name) => DATA + name);
  const columns = Object.entries(workload.enums).map(([name, members]) => [name, { type: "enum", members }]);
  writeFileSync(schema, JSON.stringify({ columns: Object.fromEntries(columns) }));
  try {
    const command = ["convert", workload.file, "--schema", schema, "--to", format, "--threads", "1", "-o", ours];
    const enumcsv = { speed: speedOf([script("../dist/cli/main.js"), ...command], workload.bytes) };
    const rival = { speed: speedOf([script("convert-papaparse.mjs"), workload.path, format, theirs], workload.bytes) };
    assert.ok(readFileSync(ours).equals(readFileSync(theirs)), `the two ${format} files of ${workload.name} differ`);
    return { enumcsv, rival };
  } finally {
    for (const file of [schema, ours, theirs]) rmSync(file, { force: true });
  }
}

// Prints the milliseconds from before the import to a first parsed row, in a new process.
import assert from "node:assert/strict";

const start = performance.now();
const { defineEnum, parse } = await import("enumcsv");
const [row] = parse("id,status\n1,in_progress\n", { columns: { status: defineEnum(["Pending", "InProgress"]) } });
const elapsed = performance.now() - start;
assert.equal(row.status, "InProgress");
console.log(String(elapsed));

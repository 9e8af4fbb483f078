// Written for this release. It stays as it is.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import {
  acceptSuggestions,
  check,
  clean,
  defineEnum,
  inferSchema,
  loadSchema,
  readRows,
  readTable,
  stringify,
  toStream,
} from "enumcsv";
import { fromFile } from "enumcsv/node";
import { writeParquet } from "enumcsv/parquet";
import { z } from "zod";

const [stored, inferred] = ["stored.json", "inferred.json"].map((name) => JSON.parse(readFileSync(name, "utf8")));
const tickets = fromFile("tickets.csv");

const table = await readTable(tickets, loadSchema(stored));
assert.deepEqual(table.toJSON()[0], {
  id: 1,
  state: "Shipped",
  second: "bug",
  due: "2031-04-13",
  seen: "2031-04-09T08:30:00.000",
  hours: 1.5,
  source: "tickets.csv",
  at: 2,
});
assert.equal(stringify([{ id: 1, sum: 2 }], { header: ["id", "Amount"] }), "id,Amount\r\n1,2\r\n");

assert.deepEqual(acceptSuggestions(inferred).columns.state.aliases, { Shiped: "Shipped" });
assert.deepEqual((await inferSchema(tickets, { mergeSuggested: true })).columns.state.members, ["Shipped", "On Hold"]);
const updated = await inferSchema("state\nLost\n", { schema: inferred });
assert.deepEqual(updated.columns.state.members, ["Shipped", "Shiped", "On Hold", "Lost"]);
assert.deepEqual((await check(tickets, { ...loadSchema(inferred), strict: true })).objections, []);

const columns = { n: { type: "int", nullable: true, nullValues: ["NA"] } };
assert.equal(await new Response(toStream(clean("k,n\nx,NA\n", { columns, emptyNulls: true }))).text(), "k,n\nx,\n");

const State = z.enum(["Shipped", "OnHold"]);
const validate = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("Order"), state: State, n: z.int().positive() }),
  z.object({ kind: z.literal("Note"), text: z.string() }),
]);
const [rows, faults] = [[], []];
for await (const row of readRows(
  "kind,state,n,text\norder,on hold,2,\nnote,,,hi\norder,shipped,-1,\norder,shipped,x,\n",
  {
    validate,
    columns: { state: defineEnum(State, { match: "loose" }) },
    onInvalid: "skip",
    onSkip: ([{ code, line, column }]) => faults.push([code, line, column]),
  },
))
  rows.push(row);
assert.deepEqual(rows, [
  { kind: "Order", state: "OnHold", n: 2 },
  { kind: "Note", text: "hi" },
]);
assert.deepEqual(faults, [
  ["invalid_row", 4, "n"],
  ["invalid_value", 5, "n"],
]);

for (const deltas of [true, false]) {
  const file = await new Response(toStream(writeParquet(table, { deltas }))).text();
  assert.equal(file.slice(0, 4), "PAR1");
}
console.log("done");

// Written for this release. It stays as it is.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as enumcsv from "enumcsv";
import { toArrow } from "enumcsv/arrow";
import { fromFile } from "enumcsv/node";
import { enumTransform } from "enumcsv/papaparse";
import { toTypeScript } from "enumcsv/typescript";

const { CsvError, defineEnum, groupSpellings, inferSchema, loadSchema, parse, stringify } = enumcsv;
enumcsv.useWasm(new WebAssembly.Module(readFileSync(new URL(import.meta.resolve("enumcsv/kernel.wasm")))));

const status = defineEnum({ Pending: 1, InProgress: 5, Done: 9 }, { aliases: { wip: 5 }, accept: "value" });
assert.deepEqual([status.parse("WIP"), status.parse("?", 1), status.tryParse("9"), status.match], [5, 1, 9, "style"]);

const columns = { id: "int", status, total: { type: "float", from: /^total/i, nullable: true } };
const table = await enumcsv.readTable(fromFile("orders.csv"), { columns, threads: "auto", limit: 3 });
assert.deepEqual([...table][2], { id: 3, status: 5, total: null });
assert.deepEqual([[...table.columns.status.ordinals], table.columns.status.counts()].flat(), [0, 1, 1, 1, 2, 0]);
assert.deepEqual([[...table.columns.total.values], table.columns.total.isNull(2)], [[12.5, 1280, 0], true]);
assert.deepEqual(table.dialect, {
  delimiter: ",",
  quote: '"',
  escape: '"',
  encoding: "utf-8",
  header: true,
  skipLines: 0,
  skipInitialSpace: false,
});
assert.equal(
  stringify(table, { newline: "\n" }),
  "id,status,total\n1,Pending,12.5\n2,InProgress,1280\n3,InProgress,\n",
);
assert.equal(toArrow(table).get(1).status, "InProgress");

const skipped = [];
const rows = [];
const onSkip = (errors, bytes) => skipped.push([errors[0].code, errors[0].line, Buffer.from(bytes).toString()]);
for await (const row of enumcsv.readRows(["a;b\n1;x\n", "y;z\n"], { columns: { a: "int" }, onInvalid: "skip", onSkip }))
  rows.push(row);
assert.deepEqual([rows, skipped], [[{ a: 1 }], [["invalid_value", 3, "y;z"]]]);

let written = "";
for await (const chunk of enumcsv.writeRows(enumcsv.readBatches(new Blob(["a,b\n=1,2\n"])), { delimiter: "\t" }))
  written += Buffer.from(chunk);
assert.equal(written, "a\tb\r\n'=1\t2\r\n");

assert.throws(
  () => parse("status\nDnoe\n", { columns: { status } }),
  (error) => error instanceof CsvError && error.suggestion === "Done" && error.message === `line 2: ${error.reason}`,
);
assert.equal(new CsvError("bad_option", "Why.", { file: "a.csv", line: 2 }).message, "a.csv:2: Why.");

const schema = await inferSchema(fromFile("orders.csv"));
assert.equal([...parse(readFileSync("orders.csv"), loadSchema(schema))][0]["Total Amount"], 12.5);
assert.match(toTypeScript(schema), /export enum Status \{/);
assert.equal(groupSpellings(Object.entries({ OAK: 1, Oak: 2 }), "case")[0].count, 3);
assert.equal(enumTransform({ status })("in_progress", "status"), 5);
console.log("done");

import { tableFromIPC } from "@uwdata/flechette";
import { tableToIPC } from "apache-arrow";
import { CsvError, defineEnum, parse } from "enumcsv";
import { toArrow } from "enumcsv/arrow";
import { enumTransform } from "enumcsv/papaparse";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { errorOf } from "../support/reading.ts";

const status = defineEnum({ Pending: 1, InProgress: 5 });

test("another Arrow implementation reads every type of a table", () => {
  const types = { e: status, c: "category", s: "string", i: "int", b: "bigint", f: "float", y: "boolean", d: "date" };
  const columns = Object.fromEntries(Object.entries(types).map(([key, type]) => [key, { type, nullable: true }]));
  const csv =
    "e,c,s,i,b,f,y,d\nin_progress,Red,é🌲,-9007199254740991,-9223372036854775808,0.1,yes,1931-04-09\n,,,,,,,\n";
  const table = tableFromIPC(tableToIPC(toArrow(parse(csv, { columns, blankRows: "keep" })), "file"), {
    useBigInt: true,
    useDate: true,
  });
  expect(table.toArray()).toEqual([
    {
      e: "InProgress",
      c: "Red",
      s: "é🌲",
      i: -9007199254740991n,
      b: -9223372036854775808n,
      f: 0.1,
      y: true,
      d: new Date("1931-04-09"),
    },
    Object.fromEntries(Object.keys(types).map((key) => [key, null])),
  ]);
  expect(table.getChild("e").data[0].dictionary.toArray()).toEqual(["Pending", "InProgress"]);
});

test("an empty table keeps its columns in Arrow", () => {
  const table = tableFromIPC(tableToIPC(toArrow(parse("c,s\n", { columns: { c: "category", s: "string" } }))));
  expect([table.names, table.numRows]).toEqual([["c", "s"], 0]);
});

test("Papa Parse gives enum values with one more option, by name or by index", () => {
  const csv = "id,Order Status\n1,IN_PROGRESS\n2,";
  const transform = enumTransform({ orderStatus: { type: status, nullable: true } });
  expect(Papa.parse(csv, { header: true, dynamicTyping: true, transform }).data).toEqual([
    { id: 1, "Order Status": 5 },
    { id: 2, "Order Status": null },
  ]);
  expect(
    Papa.parse("a,pending\nb,?", { transform: enumTransform({ s: { type: status, from: 1, fallback: 5 } }) }).data,
  ).toEqual([
    ["a", 1],
    ["b", 5],
  ]);
});

test("a bad value under Papa Parse is a CsvError of the main entry point", () => {
  const error = errorOf(() => Papa.parse("status\nPendng", { header: true, transform: enumTransform({ status }) }));
  expect(error).toMatchObject({ code: "unknown_member", column: "status", suggestion: "Pending" });
  expect(new Error("other")).not.toBeInstanceOf(CsvError);
});

const withPapa = (csv, columns, header = true) => Papa.parse(csv, { header, transform: enumTransform(columns) }).data;

test("under Papa Parse a blank line is no missing value, but an empty first cell is", () => {
  expect(withPapa("status,id\npending,1\n", { status })[0]).toEqual({ status: 1, id: "1" });
  expect(errorOf(() => withPapa("status,id\npending,1\n,2\n", { status })).code).toBe("missing_value");
});

test("under Papa Parse a column reads one field only", () => {
  expect(withPapa("status,Status\npending,pending", { status })).toEqual([{ status: 1, Status: "pending" }]);
  expect(errorOf(() => withPapa("Status,STATUS\npending,pending", { status })).code).toBe("ambiguous_column");
  const transform = enumTransform({ status });
  const read = (name) => Papa.parse(`${name},id\npending,1\npending,2`, { header: true, transform }).data[1][name];
  expect(["Status", "status", "STATUS"].map(read)).toEqual([1, 1, 1]);
});

test("under Papa Parse an index is found beneath a header, and one that cannot be found is refused", () => {
  const at = (from) => ({ s: { type: status, from } });
  const csv = "a,b\nx,pending\ny,pending";
  expect(withPapa(csv, at(1))[1]).toEqual({ a: "y", b: 1 });
  const attempts = [() => withPapa(csv, at(2)), () => withPapa(csv, at(-1)), () => withPapa(csv, at("b"), false)];
  expect(attempts.map((attempt) => errorOf(attempt).code)).toEqual(["missing_column", "bad_schema", "missing_column"]);
});

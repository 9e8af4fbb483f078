import * as enumcsv from "enumcsv";
import * as node from "enumcsv/node";
import * as parquet from "enumcsv/parquet";
import exercise from "./exercise.cjs";

await exercise(enumcsv, node, parquet);
console.log("passed");

import * as enumcsv from "enumcsv";
import * as node from "enumcsv/node";
import exercise from "./exercise.cjs";

await exercise(enumcsv, node);
console.log("passed");

import { useWasm } from "enumcsv";
import { answer } from "../../../answer.mjs";
import kernel from "../../../node_modules/enumcsv/dist/kernel.wasm?module";

export const runtime = "edge";
useWasm(kernel);
export const POST = answer;

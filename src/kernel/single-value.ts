// Matches and parses lone values, in one instance of the kernel that they all share.
import { Status } from "../../assembly/abi.js";
import { decodeUtf8 } from "../base/utf8.js";
import type { CellFormat, Members } from "../column/cell-format.js";
import { formatUnits } from "../column/cell-format.js";
import { storageOf } from "../column/column-types.js";
import { Kernel } from "./kernel.js";
import { loadColumn } from "./load-column.js";
import type { Syntax } from "./scanner.js";
import { loadSyntax } from "./scanner.js";

/** Past this the heap is emptied, and the columns still in use are loaded again as they are needed. */
const HEAP_BUDGET = 2 ** 26;

let kernel: Kernel;
let generation = 0;

function makeRoom(): void {
  kernel ??= new Kernel();
  if (kernel.wasm.heapTop() <= HEAP_BUDGET) return;
  kernel.resetHeap();
  generation++;
}

function lazyColumn(format: CellFormat): () => number {
  let column = 0;
  let loadedIn = -1;
  return () => {
    if (loadedIn === generation) return column;
    makeRoom();
    column = loadColumn(kernel, format, 0);
    loadedIn = generation;
    return column;
  };
}

/** Gives the ordinal of a text, or -1. */
export function memberMatcher(members: Members): (text: string) => number {
  const load = lazyColumn({ type: "enum", members, match: members.match });
  return (text) => {
    const column = load();
    const input = kernel.wasm.reserveCell(text.length * 3);
    const length = kernel.write(text, input);
    return kernel.wasm.matchText(column, input, length);
  };
}

/** Gives the value of a text as a column stores it, or undefined. A boolean is 0n or 1n. */
export function valueParser(format: CellFormat): (text: string) => number | bigint | undefined {
  const load = lazyColumn(format);
  const isInteger = storageOf(format) !== "doubles";
  return (text) => {
    const column = load();
    const input = kernel.wasm.reserveCell(text.length * 3);
    const length = kernel.write(text, input);
    return kernel.wasm.parseText(column, input, length) === Status.Ok ? kernel.lastValue(isInteger) : undefined;
  };
}

/** Converts a result of `valueParser` to the value that a row would hold. */
export function toCellValue(
  stored: number | bigint,
  { type, scale }: CellFormat,
): string | number | bigint | boolean | Date {
  switch (type) {
    case "decimal":
      return formatUnits(stored as bigint, scale);
    case "date":
      return new Date(stored as number);
    case "boolean":
      return stored === 1n;
    case "int":
    case "bigint":
    case "float":
    case "enum":
    case "category":
    case "string":
      return stored;
  }
}

/** A field as it stands in a file, without its quotes and escapes, and cut at `maxBytes`. */
export function textOfField(field: Uint8Array, syntax: Syntax, maxBytes: number): string {
  makeRoom();
  loadSyntax(kernel, syntax);
  const start = kernel.store(field);
  kernel.wasm.readField(start, start + field.length);
  return decodeUtf8(kernel.reportedBytes().subarray(0, maxBytes));
}

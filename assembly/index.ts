// The kernel's exports. `src/kernel/exports.ts` gives their types to the host.
import { NONE, Report, Status } from "./abi";
import { cellLength, cellStart, readCell, setCell } from "./cell";
import { Column } from "./column";
import { parseCell } from "./decode";
import { Dictionary } from "./dictionary";
import { findMember, ordinal } from "./members";
import { REPORT, report } from "./memory";

export { countLines, findBreak } from "./bytes";
export { reserveCell } from "./cell";
export { createColumn, setFallback, setLayout, setMembers, setNullValues, setNumberFormat } from "./column";
export { decodeColumn, reserveValues } from "./decode";
export { setComment, setDialect } from "./dialect";
export { setSeed } from "./dictionary";
export { forgetCategories, keepCategories } from "./members";
export { allocate, heapTop, resetHeap } from "./memory";
export { reserveKey } from "./normalise";
export { findRows, rowEnd, setRowRules } from "./rows";
export { scan } from "./scan";
export { findBadUtf8, findNonAscii } from "./utf8";

export function reportAddress(): usize {
  return REPORT;
}

export function createDictionary(): Dictionary {
  return Dictionary.create();
}

export function addKey(dictionary: Dictionary, key: usize, length: u32, value: i32): Dictionary {
  return dictionary.add(key, length, value);
}

export function dictionaryBytes(dictionary: Dictionary): usize {
  return dictionary.byteLength();
}

/** Reports the text of a raw field. */
export function readField(start: usize, end: usize): void {
  readCell(start, end);
  report(Report.Text, cellStart);
  report(Report.TextLength, cellLength());
}

/** The ordinal of one text, or `NONE`. */
export function matchText(column: Column, start: usize, length: u32): i32 {
  setCell(start, start + length);
  return findMember(column) === Status.Ok ? ordinal : NONE;
}

export function parseText(column: Column, start: usize, length: u32): Status {
  setCell(start, start + length);
  return parseCell(column);
}

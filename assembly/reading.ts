// The exports of the kernel that only reads. `src/kernel/exports.ts` gives their types to the host.
import { NONE, Report, Status } from "./abi";
import { Column, hasPatterns } from "./decode/column";
import { Dictionary } from "./decode/dictionary";
import { findMember, matchCell, ordinal } from "./decode/members";
import { parseCell } from "./decode/parse-cell";
import { matchPattern } from "./decode/patterns";
import { REPORT, report } from "./memory";
import { cellLength, cellStart, readCell, setCell, setQuotedCell } from "./scan/cell";

export { countLines, findBreak } from "./bytes";
export { forgetBadTexts, tallyBadCells } from "./decode/bad-cells";
export { clearBadRows, dropBadRows, listBadRows, markBadRows } from "./decode/bad-rows";
export {
  addNullValue,
  createColumn,
  ignoreEndZeros,
  setAliases,
  setDateFormat,
  setFallback,
  setMaxMembers,
  setMembers,
  setNumberFormat,
  setSeparator,
} from "./decode/column";
export { countOrdinals } from "./decode/count-ordinals";
export { decodeColumn } from "./decode/decode";
export { setSeed } from "./decode/dictionary";
export { forgetCategories, keepCategories } from "./decode/members";
export { createZone } from "./decode/zone";
export { allocate, allocateZeroed, reserveCell, reserveKey, reserveTable, reserveValues } from "./host-room";
export { heapTop, resetHeap } from "./memory";
export { setHeader } from "./scan/anomalies";
export { hashBefore, listCuts } from "./scan/cuts";
export { setComment, setDialect } from "./scan/dialect";
export { holdBack } from "./scan/footer";
export { findRows, rowEnd, setRowRules } from "./scan/rows";
export { scan } from "./scan/scan";
export { narrowUnits, widenBytes } from "./scan/transcode";
export { findBadUtf8, findNonAscii } from "./scan/utf8";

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

/** The ordinal of the kind to which another thread's example belongs, or `NONE`. */
export function matchExample(column: Column, start: usize, length: u32): i32 {
  setQuotedCell(start, start + length);
  return (hasPatterns && column.groupsByPattern ? matchPattern(column) : matchCell(column)) === Status.Ok
    ? ordinal
    : NONE;
}

export function parseText(column: Column, start: usize, length: u32): Status {
  setCell(start, start + length);
  return parseCell(column);
}

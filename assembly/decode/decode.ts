// Stage three: decode one column over the listed rows, into values and one `Status` byte a row.

import { Fallback, Kind, NONE, Report, Status } from "../abi";
import { copyShort } from "../bytes";
import { Area, REPORT, report, reserve } from "../memory";
import { cellLength, cellStart, cellWasQuoted, readCell, setCell, trimCell } from "../scan/cell";
import { fieldStride } from "../scan/dialect";
import { emptyRows, entryOf, numberOf, rowAt, useRows } from "../scan/rows";
import { fieldEnd, fieldStart, index, indexEnd } from "../scan/scan";
import { Column } from "./column";
import { forgetTimes, isRepeatedHour, sawTime } from "./date";
import { decodeLists } from "./lists";
import { matchCell, ordinal } from "./members";
import { fallbackOrdinal, noteRepeatedHour, settle, startOutcomes } from "./outcomes";
import { parseCell } from "./parse-cell";
import { MAX_SAFE_NUMBER_LENGTH, matchPattern } from "./patterns";
import { learnTemplate, parsePlainDates } from "./plain-dates";
import { hasPlainNumbers, parseAmounts, parsePlainNumbers } from "./plain-numbers";
import { copyPlainStrings, hasPlainStrings } from "./plain-strings";
import { numberRepeats } from "./repeats";

/** Makes a field of a row the cell last read, and returns its index entry. */
export function readFieldOf(row: u32, fieldOffset: usize): usize {
  const entry = entryOf(row, fieldOffset);
  readCell(fieldStart(entry), fieldEnd(entry));
  return entry;
}

/** A null is the ordinal with all bits set. It has no state, so that the cache can answer for it. */
function decodeMembers(column: Column, count: u32, fieldOffset: usize, values: usize, width: u32): void {
  column.spellings.longCells = 0;
  for (let row = column.firstPatternRow; row < count; row++) {
    row = numberOf(column.spellings.matchRows(rowAt(row), rowAt(count), fieldOffset, values + row * width, width));
    if (row === count) break;
    const entry = readFieldOf(row, fieldOffset);
    const start = fieldStart(entry);
    const status = column.groupsByPattern ? matchPattern(column) : matchCell(column);
    const hasOwnPattern = column.groupsByPattern && column.probeCount === 0 && cellLength() > MAX_SAFE_NUMBER_LENGTH;
    let value = status === Status.Ok ? ordinal : NONE;
    if (status <= Status.Null && !hasOwnPattern) column.spellings.add(start, <u32>(fieldEnd(entry) - start), value);
    if (status > Status.Null && settle(column, row, status)) value = fallbackOrdinal(column, row);
    store<i32>(values + row * width, value);
  }
}

/** Gathers the texts end to end, with their offsets as the values and the numbers of repeats after those. */
function decodeStrings(column: Column, count: u32, fieldOffset: usize, offsets: usize): void {
  const text = reserve(Area.Text, <u64>(fieldStart(indexEnd) - fieldStart(index)) + <u64>count * column.fallbackLength);
  const emptyIsText = !column.nullable && column.fallback === Fallback.None;
  const isPlain = hasPlainStrings(column);
  store<u32>(offsets, 0);
  for (let row: u32 = 0; row < count; row++) {
    if (isPlain)
      row = numberOf(copyPlainStrings(rowAt(row), rowAt(count), fieldOffset, text, offsets + row * 4, emptyIsText));
    if (row === count) break;
    readFieldOf(row, fieldOffset);
    if (column.trims && !cellWasQuoted) trimCell();
    if (cellLength() === 0 ? !cellWasQuoted : column.listsAsNull()) {
      const takesFallback = !emptyIsText && settle(column, row, column.statusOfEmpty());
      setCell(column.fallbackBytes, column.fallbackBytes + <usize>takesFallback * column.fallbackLength);
    }
    const length = load<u32>(offsets + row * 4);
    copyShort(text + length, cellStart, cellLength());
    store<u32>(offsets + row * 4, length + cellLength(), 4);
  }
  report(Report.HasRepeats, <usize>numberRepeats(column, count, fieldOffset, offsets + (count + 1) * 4));
  report(Report.Text, text);
  report(Report.TextLength, load<u32>(offsets + count * 4));
}

function decodeScalars(column: Column, count: u32, fieldOffset: usize, values: usize, width: u32): void {
  const isPlain = hasPlainNumbers(column);
  for (let row: u32 = 0; row < count; row++) {
    if (isPlain && (column.units || column.isAccounting || column.thousands !== NONE))
      row = numberOf(parseAmounts(column, rowAt(row), rowAt(count), fieldOffset, values + row * 8));
    else if (isPlain)
      row = numberOf(parsePlainNumbers(column, rowAt(row), rowAt(count), fieldOffset, values + row * 8));
    else if (column.template)
      row = numberOf(parsePlainDates(column, rowAt(row), rowAt(count), fieldOffset, values + row * 8));
    if (row === count) break;
    const entry = readFieldOf(row, fieldOffset);
    const status = parseCell(column);
    if (status === Status.Ok && column.kind === Kind.Date) {
      learnTemplate(column, fieldStart(entry), fieldEnd(entry));
      if (isRepeatedHour) noteRepeatedHour(row);
    }
    let value = load<u64>(REPORT);
    if (status !== Status.Ok) value = settle(column, row, status) ? load<u64>(column.fallbackBytes) : 0;
    store<u64>(values + row * width, value);
  }
}

const RUN_BYTES: u32 = 32;

/** Adds each ordinal to its 64-bit count. Those from `labelCount` on share the last. */
export function countOrdinals(values: usize, width: u32, count: u32, counts: usize, labelCount: u32): void {
  const mask = u32.MAX_VALUE >> (32 - width * 8);
  const end = values + count * width;
  for (let block = values; block < end; block += RUN_BYTES) {
    const stop = min(end, block + RUN_BYTES);
    // Equal ordinals would each wait for the count before them, so a block of one ordinal is counted at once.
    const differs = v128.or(
      v128.xor(v128.load(block), v128.load(block + width)),
      v128.xor(v128.load(block, 16), v128.load(block + width, 16)),
    );
    const isRun = stop < end && !v128.any_true(differs);
    const step = isRun ? RUN_BYTES : width;
    const amount = <u64>(step >> ctz(width));
    for (let at = block; at < stop; at += step) {
      const slot = counts + min<u32>(load<u32>(at) & mask, labelCount) * 8;
      store<u64>(slot, load<u64>(slot) + amount);
    }
  }
}

/** Decodes the first `count` rows into values of `width` bytes, and may write 8 bytes too many. The report has the rest. */
export function decodeColumn(column: Column, count: u32, values: usize, width: u32): void {
  const fieldOffset = max(column.field, 0) * fieldStride();
  const rows = useRows(column.field === NONE ? emptyRows(count) : rowAt(0));
  startOutcomes(count);
  forgetTimes();

  if (column.separatorLength) decodeLists(column, count, fieldOffset, values, width);
  else if (column.kind <= Kind.Category) decodeMembers(column, count, fieldOffset, values, width);
  else if (column.kind === Kind.String) decodeStrings(column, count, fieldOffset, values);
  else decodeScalars(column, count, fieldOffset, values, width);

  useRows(rows);
  report(Report.HasTimes, <usize>sawTime);
}

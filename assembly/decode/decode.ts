// Stage three: decode one column over the listed rows, into values and one `Status` byte a row.

import { Fallback, Kind, NONE, Report, SPACE, Status } from "../abi";
import { byteAt, copyShort } from "../bytes";
import { Area, REPORT, report, reserve } from "../memory";
import { cellLength, cellStart, cellWasQuoted, readCell, setCell, trimCell } from "../scan/cell";
import { fieldStride } from "../scan/dialect";
import { emptyRows, entryOf, numberOf, rowAt, useRows } from "../scan/rows";
import { fieldEnd, fieldStart, index, indexEnd } from "../scan/scan";
import { Column, FastPath, hasPatterns } from "./column";
import { forgetTimes, isRepeatedHour, sawTime } from "./date";
import { decodeLists } from "./lists";
import { addLongPattern, matchLongPatterns } from "./long-patterns";
import { matchCell, ordinal } from "./members";
import { cacheMiss, settleMisses } from "./misses";
import { fallbackOrdinal, noteRepeatedHour, settle, startOutcomes } from "./outcomes";
import { alias, parseCell } from "./parse-cell";
import { MAX_SAFE_NUMBER_LENGTH, matchPattern } from "./patterns";
import { learnTemplate, parsePlainDates } from "./plain-dates";
import {
  hasPlainNumbers,
  MAX_LENGTH,
  parseAmounts,
  parseLongFloats,
  parsePlainNumbers,
  prepareLongFloats,
} from "./plain-numbers";
import { copyPlainStrings, hasPlainStrings } from "./plain-strings";
import { numberRepeats } from "./repeats";
import { Spellings } from "./spellings";

const LONG_FLOAT_SPACING: u32 = 16;
/** How many long floats the fast path has rejected, in this column of this window. */
let longFloats: u32 = 0;

/** Makes a field of a row the cell last read, and returns its index entry. */
export function readFieldOf(row: u32, fieldOffset: usize): usize {
  const entry = entryOf(row, fieldOffset);
  readCell(fieldStart(entry), fieldEnd(entry));
  return entry;
}

/** Decodes enum or category cells. A null is the ordinal with all bits set and needs no status, so the cache can hold it too. */
function decodeMembers(column: Column, count: u32, fieldOffset: usize, values: usize, width: u32): void {
  column.spellings.longCells = 0;
  for (let row = column.firstPatternRow; row < count; row++) {
    const out = values + row * width;
    if (hasPatterns && column.longPatterns)
      row = numberOf(matchLongPatterns(column, rowAt(row), rowAt(count), fieldOffset, out, width));
    else row = numberOf(column.spellings.matchRows(rowAt(row), rowAt(count), fieldOffset, out, width));
    if (row === count) break;
    const entry = readFieldOf(row, fieldOffset);
    const start = fieldStart(entry);
    const status = hasPatterns && column.groupsByPattern ? matchPattern(column) : matchCell(column);
    const hasOwnPattern = column.groupsByPattern && column.probeCount === 0 && cellLength() > MAX_SAFE_NUMBER_LENGTH;
    let value = status === Status.Ok ? ordinal : NONE;
    if (hasPatterns && status <= Status.Null && (hasOwnPattern || column.longPatterns))
      addLongPattern(column, start, fieldEnd(entry), value);
    else if (status <= Status.Null) column.spellings.add(start, <u32>(fieldEnd(entry) - start), value);
    else cacheMiss(column, start, <u32>(fieldEnd(entry) - start), status, width);
    if (status > Status.Null && settle(column, row, status)) value = fallbackOrdinal(column, row);
    store<i32>(values + row * width, value);
  }
  if (column.cachedMisses) settleMisses(column, count, values, width);
}

/** Gathers the texts end to end, with their offsets as the values and the numbers of repeats after those. */
function decodeStrings(column: Column, count: u32, fieldOffset: usize, offsets: usize): void {
  const text = reserve(Area.Text, <u64>(fieldStart(indexEnd) - fieldStart(index)) + <u64>count * column.fallbackLength);
  const emptyIsText = !column.nullable && column.fallback === Fallback.None;
  const isPlain = hasPlainStrings(column);
  store<u32>(offsets, 0);
  for (let row: u32 = 0; row < count; row++) {
    if (isPlain)
      row = numberOf(
        copyPlainStrings(rowAt(row), rowAt(count), fieldOffset, text, offsets + row * 4, emptyIsText, column.nullHints),
      );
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

// @inline
function isEmptyField(entry: usize): bool {
  return fieldStart(entry) === fieldEnd(entry);
}

/** Decodes the rows from `row` on for as long as the column's fast path takes them, and returns the row at which it stops. */
// @inline
function runFastPath(column: Column, row: u32, count: u32, fieldOffset: usize, values: usize, isPlain: bool): u32 {
  const first = rowAt(row);
  const end = rowAt(count);
  const out = values + row * 8;
  if (column.kind === Kind.Boolean)
    return numberOf(column.spellings.matchRows(first, end, fieldOffset, values + row, 1));
  if (!isPlain) return column.template ? numberOf(parsePlainDates(column, first, end, fieldOffset, out)) : row;
  if (column.path === FastPath.Plain) return numberOf(parsePlainNumbers(column, first, end, fieldOffset, out));
  if (column.path === FastPath.Amounts) return numberOf(parseAmounts(column, first, end, fieldOffset, out));
  return numberOf(parseLongFloats(column, first, end, fieldOffset, out));
}

/** Adapts the fast path to a cell that it rejected and the slow path then read, so that it takes similar cells. */
function learnFrom(column: Column, start: usize, end: usize, value: u64, row: u32): void {
  if (column.kind === Kind.Date) learnTemplate(column, start, end);
  else if (column.kind === Kind.Boolean) column.spellings.add(start, <u32>(end - start), <i32>value);
  else if (column.path !== FastPath.Plain) return;
  else if (byteAt(start) === SPACE || byteAt(end - 1) === SPACE) column.path = FastPath.Amounts;
  // The path for long floats is slower on short ones, so an occasional long float does not switch to it.
  else if (column.kind === Kind.Float && cellLength() > MAX_LENGTH && ++longFloats * LONG_FLOAT_SPACING > row + 64) {
    column.path = FastPath.LongFloats;
    prepareLongFloats();
  }
}

function decodeScalars(column: Column, count: u32, fieldOffset: usize, values: usize, width: u32): void {
  const isPlain = hasPlainNumbers(column);
  const emptyIsNull = column.nullable;
  if (column.kind === Kind.Boolean && !changetype<usize>(column.spellings))
    column.spellings = Spellings.create(false, 64);
  longFloats = 0;
  if (column.path === FastPath.LongFloats) column.path = FastPath.Plain;
  for (let row: u32 = 0; row < count; row++) {
    for (; emptyIsNull && row < count && isEmptyField(entryOf(row, fieldOffset)); row++) {
      settle(column, row, Status.Null);
      store<u64>(values + row * width, 0);
    }
    if (row < count) row = runFastPath(column, row, count, fieldOffset, values, isPlain);
    if (row === count) break;
    if (emptyIsNull && isEmptyField(entryOf(row, fieldOffset))) {
      row--;
      continue;
    }
    const entry = readFieldOf(row, fieldOffset);
    const status = parseCell(column);
    let value = load<u64>(REPORT);
    if (status === Status.Ok && !alias) learnFrom(column, fieldStart(entry), fieldEnd(entry), value, row);
    if (status === Status.Ok && column.kind === Kind.Date && isRepeatedHour) noteRepeatedHour(row);
    if (status !== Status.Ok) value = settle(column, row, status) ? load<u64>(column.fallbackBytes) : 0;
    store<u64>(values + row * width, value);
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

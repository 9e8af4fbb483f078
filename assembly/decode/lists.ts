// A column of lists. Cells that are too varied for `KnownLists` are split into an index of items,
// which the cache of spellings takes for rows:
//
//   cells      elm;oak   (empty)   oak
//   items      elm oak oak
//   offsets    0 2 2 3
//
// A row with an item that the cache lacks is read again with care, an item at a time.
import { Fallback, NONE, Report, Status } from "../abi";
import { byteAt } from "../bytes";
import { Area, report, reserve } from "../memory";
import { cellEnd, cellStart, findEscape, readCell } from "../scan/cell";
import { quote } from "../scan/dialect";
import { bitsOf } from "../scan/masks";
import { entryOf, numberOf, rowAt } from "../scan/rows";
import { fieldEnd, fieldStart, index, indexEnd, writeFour } from "../scan/scan";
import { Column } from "./column";
import { findSeparator, isNullList, itemEnd, matchItem } from "./items";
import { KnownLists } from "./known-lists";
import { ordinal } from "./members";
import { badCellCount, fallbackOrdinal, settle } from "./outcomes";

/** The rows split at a time, so that their items stay in the processor's cache. */
const BLOCK_ROWS: u32 = 512;

/** For each row of the block, and one more: the number of its first item. */
const FIRST_ITEMS: usize = memory.data((BLOCK_ROWS + 1) * 4, 4);

/** One bit for each of the next 64 bytes that is the mark, and lies before `stop`. */
// @inline
function marksAt(block: usize, stop: usize, mark: v128): u64 {
  const found = bitsOf(v128.load(block), v128.load(block, 16), v128.load(block, 32), v128.load(block, 48), mark);
  const left = <i64>(<i32>(stop - block));
  // No `min` and no `max`, which V8 turns into branches.
  return found & <u64>(((((<i64>1) << left) - 1) | ((63 - left) >> 63)) & ~(left >> 63));
}

/** Writes an index entry for each bit, and returns their end. */
// @inline
function writeMarks(out: usize, block: usize, found: u64): usize {
  let rest = writeFour(out, block, found);
  for (let next = out + 16; rest; next += 16) rest = writeFour(next, block, rest);
  return out + <usize>popcnt(found) * 4;
}

/** A separator of several bytes has two entries, for its first byte and its last, as a long delimiter has. */
function writeLongSeparators(column: Column, first: usize, start: usize, stop: usize): usize {
  let out = first;
  for (let at = findSeparator(column, start, stop); at < stop; at = findSeparator(column, at + 1, stop), out += 8) {
    store<u32>(out, at);
    at += column.separatorLength - 1;
    store<u32>(out, at, 4);
  }
  return out;
}

/** Writes an index of the items to `bounds`, and the address of each one's entry to `items`. Returns how many they are. */
function splitCells(column: Column, first: u32, end: u32, fieldOffset: usize, items: usize, bounds: usize): u32 {
  const mark = v128.load8_splat(column.separator);
  const shift: u32 = column.separatorLength > 1 ? 3 : 2;
  const steps = i32x4.shl(i32x4(0, 1, 2, 3), shift);
  let count: u32 = 0;
  let out = bounds;
  for (let row = first; row < end; row++) {
    store<u32>(FIRST_ITEMS + (row - first) * 4, count);
    const entry = entryOf(row, fieldOffset);
    const isQuoted =
      <u32>(byteAt(fieldStart(entry)) === quote) &
      <u32>(byteAt(fieldEnd(entry) - 1) === quote) &
      <u32>(fieldEnd(entry) - fieldStart(entry) > 1);
    const start = fieldStart(entry) + isQuoted;
    const stop = fieldEnd(entry) - isQuoted;
    store<u32>(out, start - 1);
    const firstEntry = out + 4;
    out = firstEntry;
    if (shift > 2) out = writeLongSeparators(column, out, start, stop);
    else {
      // Most cells take one step, and so no branch depends on their length.
      let block = start;
      do {
        out = writeMarks(out, block, marksAt(block, stop, mark));
        out = writeMarks(out, block + 64, marksAt(block + 64, stop, mark));
        block += 128;
      } while (block < stop);
    }
    store<u32>(out, stop);
    const found = <u32>((out - firstEntry) >> shift) + <u32>(start < stop);
    out += 4;
    let item: u32 = 0;
    do {
      v128.store(items + (count + item) * 4, i32x4.add(steps, i32x4.splat(<i32>firstEntry + (item << shift))));
      item += 4;
    } while (item < found);
    count += found;
  }
  store<u32>(FIRST_ITEMS + (end - first) * 4, count);
  return count;
}

function remember(column: Column, start: usize, end: usize): void {
  const length = <u32>(end - start);
  // With quotes in it, the raw item could stand for another text.
  if (column.maxParts > 1 || findEscape(start, end) < end) return;
  if (!column.spellings.has(start, length)) column.spellings.add(start, length, ordinal);
}

/** Writes the ordinals of any one cell, and returns how many they are. */
function decodeCell(column: Column, row: u32, fieldOffset: usize, out: usize, width: u32): u32 {
  const entry = entryOf(row, fieldOffset);
  readCell(fieldStart(entry), fieldEnd(entry));
  const end = cellEnd;
  let count: u32 = 0;
  let hasFallenBack = false;
  let start = cellStart;
  if (isNullList(column)) start = end;
  for (; start < end; start = itemEnd + column.separatorLength) {
    const status = matchItem(column, start, end);
    if (status === Status.Null) continue;
    let value = ordinal;
    if (status === Status.Ok) remember(column, start, itemEnd);
    else {
      if (!hasFallenBack && !settle(column, row, status)) return 0;
      hasFallenBack = true;
      value = fallbackOrdinal(column, row);
    }
    store<i32>(out + count++ * width, value);
  }
  if (count === 0 && column.nullable) settle(column, row, Status.Null);
  return count;
}

/** For a column that the file lacks, and that has a fallback. */
function decodeAbsent(column: Column, count: u32, offsets: usize, out: usize, width: u32): void {
  for (let row: u32 = 0, next: u32 = 0; row < count; row++) {
    if (settle(column, row, Status.Missing)) store<i32>(out + next++ * width, fallbackOrdinal(column, row));
    store<u32>(offsets + row * 4, next, 4);
  }
}

/** Decodes rows for as long as the column's cache of whole cells has room, and returns how many they are. */
function decodeKnown(column: Column, count: u32, fieldOffset: usize, offsets: usize, out: usize, width: u32): u32 {
  const known = column.knownLists as KnownLists;
  if (known.width !== width) known.clear();
  known.width = width;
  let row: u32 = 0;
  for (; row < count && column.knownLists; row++) {
    const missed = numberOf(known.copyRows(rowAt(row), rowAt(count), fieldOffset, offsets + row * 4, out));
    for (let at = row; column.nullable && at < missed; at++)
      if (load<u32>(offsets + at * 4) === load<u32>(offsets + at * 4, 4)) settle(column, at, Status.Null);
    row = missed;
    if (row === count) break;
    const offset = load<u32>(offsets + row * 4);
    const badCells = badCellCount();
    const items = decodeCell(column, row, fieldOffset, out + offset * width, width);
    store<u32>(offsets + row * 4, offset + items, 4);
    const start = fieldStart(entryOf(row, fieldOffset));
    const length = <u32>(fieldEnd(entryOf(row, fieldOffset)) - start);
    if (badCellCount() === badCells && !known.add(start, length, out + offset * width, items)) column.knownLists = null;
  }
  return row;
}

/** Decodes the rows from `firstRow` on, a block at a time. */
function decodeSplit(
  column: Column,
  firstRow: u32,
  count: u32,
  fieldOffset: usize,
  offsets: usize,
  out: usize,
  width: u32,
): void {
  for (let first = firstRow; first < count; first += BLOCK_ROWS) {
    const end = min(count, first + BLOCK_ROWS);
    const maxItems = fieldEnd(entryOf(end - 1, fieldOffset)) - fieldStart(entryOf(first, 0)) + BLOCK_ROWS * 2;
    const items = reserve(Area.Items, <u64>maxItems * 12);
    const itemsEnd = items + splitCells(column, first, end, fieldOffset, items, items + maxItems * 4) * 4;
    for (let row = first; row < end; row++) {
      const item = load<u32>(FIRST_ITEMS + (row - first) * 4);
      const shift = load<u32>(offsets + row * 4) - item;
      let missed = items + item * 4;
      if (missed < itemsEnd)
        missed = column.spellings.matchRows(missed, itemsEnd, 0, out + (item + shift) * width, width);
      for (; row < end; row++) {
        const next = load<u32>(FIRST_ITEMS + (row - first) * 4, 4);
        if (items + next * 4 > missed) break;
        if (column.nullable && next + shift === load<u32>(offsets + row * 4)) settle(column, row, Status.Null);
        store<u32>(offsets + row * 4, next + shift, 4);
      }
      if (row === end) break;
      const offset = load<u32>(offsets + row * 4);
      store<u32>(offsets + row * 4, offset + decodeCell(column, row, fieldOffset, out + offset * width, width), 4);
    }
  }
}

/** Writes the offsets, and reports the ordinals, of `width` bytes each, as its text. */
export function decodeLists(column: Column, count: u32, fieldOffset: usize, offsets: usize, width: u32): void {
  const out = reserve(Area.Text, (<u64>(fieldStart(indexEnd) - fieldStart(index)) + count) * width);
  column.spellings.longCells = 0;
  store<u32>(offsets, 0);
  if (column.field === NONE && column.fallback !== Fallback.None) decodeAbsent(column, count, offsets, out, width);
  else {
    const known = column.knownLists ? decodeKnown(column, count, fieldOffset, offsets, out, width) : 0;
    decodeSplit(column, known, count, fieldOffset, offsets, out, width);
  }
  report(Report.Text, out);
  report(Report.TextLength, load<u32>(offsets + count * 4) * width);
}

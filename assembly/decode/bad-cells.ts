// Counts the bad cells of a column by their bytes. A dirty file has many of them, but few different ones.
import { LINES_KEPT, NONE } from "../abi";
import { Area, allocate, heapTop, reserve } from "../memory";
import { fieldStride } from "../scan/dialect";
import { rowAt } from "../scan/rows";
import { fieldEnd, fieldStart } from "../scan/scan";
import { Column } from "./column";
import { Dictionary, VALUE } from "./dictionary";
import { faultsAmong } from "./outcomes";
import { Spellings } from "./spellings";

/** Once the heap is this large, no new text is counted: each of its cells is listed. */
const HEAP_BUDGET: usize = 48 << 20;

/**
 * A text's dictionary value packs two counts: the cells listed so far in the high bits, and those counted in this window in the
 * low.
 */
const LISTED_SHIFT: u32 = 24;
const COUNTED: u32 = (1 << LISTED_SHIFT) - 1;

/** The id of a text is where its record stands in the dictionary. */
@unmanaged
class BadTexts {
  texts: Dictionary;
  /** The fast way from a cell to its id. */
  cache: Spellings;

  static create(): BadTexts {
    const created = changetype<BadTexts>(allocate(offsetof<BadTexts>()));
    created.texts = Dictionary.create();
    created.cache = Spellings.create(false, 1 << 16);
    return created;
  }

  /** The id of the text of a cell that is not in the cache, or `NONE` if there is no room for a new text. */
  idOf(entry: usize): i32 {
    const start = fieldStart(entry);
    const length = <u32>(fieldEnd(entry) - start);
    const record = this.texts.findRecord(start, length);
    if (!record && heapTop() > HEAP_BUDGET) return NONE;
    const id = record ? <i32>(record - this.texts.records()) : <i32>this.texts.used;
    // Only a text that comes again is cached, so that free text does not fill the cache.
    if (record) this.cache.add(start, length, id);
    else this.texts = this.texts.add(start, length, 0);
    return id;
  }
}

/** Writes the number of each bad row to `numbers`, and its index entry to `rows`. Returns the size of either in bytes. */
function gatherBadRows(rowCount: u32, numbers: usize, rows: usize): usize {
  let size: usize = 0;
  for (let first: u32 = 0; first < rowCount; first += 64)
    for (let faults = faultsAmong(first, rowCount); faults; faults &= faults - 1, size += 4) {
      const row = first + <u32>ctz(faults);
      store<u32>(numbers + size, row);
      store<u32>(rows + size, load<u32>(rowAt(row)));
    }
  return size;
}

/**
 * Sorts the bad cells of the column last decoded. The first few with each text are listed, and all later ones are counted.
 * Gives the address of two lengths in words, which two lists follow, `rowCount * 3` words apart:
 *
 *   listed     a row, the id of its text (`NONE` if there was no room), and how many cells were listed for that before
 *   counted    an id, and its cells
 */
export function tallyBadCells(column: Column, rowCount: u32): usize {
  if (!column.badTexts) column.badTexts = changetype<usize>(BadTexts.create());
  const bad = changetype<BadTexts>(column.badTexts);
  const lengths = reserve(Area.BadCells, <u64>rowCount * 32 + 8);
  const listed = lengths + 8;
  const counted = listed + rowCount * 12;
  const numbers = counted + rowCount * 8;
  const rows = numbers + rowCount * 4;
  const ids = rows + rowCount * 4;
  const size = gatherBadRows(rowCount, numbers, rows);
  const fieldOffset = column.field * fieldStride();
  bad.cache.longCells = 0;
  for (let at: usize = 0; at < size; at += 4) {
    at = bad.cache.matchRows(rows + at, rows + size, fieldOffset, ids + at, 4) - rows;
    if (at < size) store<i32>(ids + at, bad.idOf(load<u32>(rows + at) + fieldOffset));
  }

  const values = bad.texts.records() + VALUE;
  let listedEnd = listed;
  let countedEnd = counted;
  for (let at: usize = 0; at < size; at += 4) {
    const id = load<i32>(ids + at);
    const value: u32 = id === NONE ? 0 : load<u32>(values + id);
    if (value >= (<u32>LINES_KEPT) << LISTED_SHIFT) {
      store<u32>(values + id, value + 1);
      store<i32>(countedEnd, id);
      countedEnd += <usize>((value & COUNTED) === 0) * 8;
      continue;
    }
    if (id !== NONE) store<u32>(values + id, value + (1 << LISTED_SHIFT));
    store<u32>(listedEnd, load<u32>(numbers + at));
    store<i32>(listedEnd, id, 4);
    store<u32>(listedEnd, value >> LISTED_SHIFT, 8);
    listedEnd += 12;
  }
  for (let at = counted; at < countedEnd; at += 8) {
    const value = load<u32>(values + load<u32>(at));
    store<u32>(at, value & COUNTED, 4);
    store<u32>(values + load<u32>(at), value & ~COUNTED);
  }
  store<u32>(lengths, <u32>(listedEnd - listed) >> 2);
  store<u32>(lengths, <u32>(countedEnd - counted) >> 2, 4);
  return lengths;
}

export function forgetBadTexts(column: Column): void {
  if (!column.badTexts) return;
  changetype<BadTexts>(column.badTexts).texts.rollBack();
  changetype<BadTexts>(column.badTexts).cache.rollBack();
}

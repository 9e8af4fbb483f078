// The rows with a bad cell in any column, as one byte each. No loop here has a branch on a cell, which could not be predicted.
import { Status } from "../abi";
import { equalTo } from "../bytes";
import { Area, reserve } from "../memory";
import { rowAt } from "../scan/rows";
import { states } from "./outcomes";

function marksFor(rowCount: u32): usize {
  return reserve(Area.BadRows, rowCount);
}

export function clearBadRows(rowCount: u32): void {
  memory.fill(marksFor(rowCount), 0, rowCount);
}

/**
 * Marks the rows with a bad cell in the column last decoded. A cell over the category limit does not count, as dropping other rows
 * may bring the column within the limit.
 */
export function markBadRows(rowCount: u32): void {
  const marks = marksFor(rowCount);
  for (let row: u32 = 0; row < rowCount; row += 16) {
    const statuses = v128.load(states + row);
    const areFaults = i8x16.gt_s(statuses, i8x16.splat(<i8>Status.Null));
    const areBad = v128.andnot(areFaults, equalTo(statuses, Status.TooManyCategories));
    v128.store(marks + row, v128.or(v128.load(marks + row), areBad));
  }
}

/** Lists the marked rows. Returns the address of their count, which is followed by their row numbers. */
export function listBadRows(rowCount: u32): usize {
  const marks = marksFor(rowCount);
  const list = reserve(Area.BadCells, <u64>rowCount * 4 + 8);
  let count: u32 = 0;
  for (let row: u32 = 0; row < rowCount; row++) {
    store<u32>(list + count * 4, row, 4);
    count += load<u8>(marks + row) & 1;
  }
  store<u32>(list, count);
  return list;
}

/** Removes the marked rows from the list of rows, clears the marks, and returns how many rows are left. */
export function dropBadRows(rowCount: u32): u32 {
  const marks = marksFor(rowCount);
  let kept: u32 = 0;
  for (let row: u32 = 0; row < rowCount; row++) {
    store<u32>(rowAt(kept), load<u32>(rowAt(row)));
    kept += ~load<u8>(marks + row) & 1;
  }
  clearBadRows(rowCount);
  return kept;
}

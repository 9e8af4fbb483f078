// The items of one cell that is a list. `splitItems` on the host must agree with it.
import { Kind, Status } from "../abi";
import { sameBytes } from "../bytes";
import { cellEnd, cellLength, cellStart, setCell, trimCell } from "../scan/cell";
import { Column } from "./column";
import { findMember, matchCell } from "./members";

/** The separator after the item last matched, or the end of its list. */
export let itemEnd: usize = 0;

function isSeparatorAt(column: Column, at: usize, end: usize): bool {
  return at + column.separatorLength <= end && sameBytes(at, column.separator, column.separatorLength);
}

export function findSeparator(column: Column, start: usize, end: usize): usize {
  const mark = v128.load8_splat(column.separator);
  for (let block = start; block < end; block += 16) {
    for (let found = i8x16.bitmask(i8x16.eq(v128.load(block), mark)); found; found &= found - 1)
      if (isSeparatorAt(column, block + ctz(found), end)) return block + ctz(found);
  }
  return end;
}

function setItem(column: Column, start: usize, end: usize, parts: u32): void {
  itemEnd = findSeparator(column, start, end);
  for (let part: u32 = 1; part < parts && itemEnd < end; part++)
    itemEnd = findSeparator(column, itemEnd + column.separatorLength, end);
  setCell(start, itemEnd);
  trimCell();
}

/** Makes the item at `start` the cell last read, and matches it. An empty one is `Null`. */
export function matchItem(column: Column, start: usize, end: usize): Status {
  setItem(column, start, end, 1);
  if (cellLength() === 0) return Status.Null;
  if (column.kind === Kind.Enum && column.maxParts > 1) {
    for (let parts = column.maxParts; parts > 1; parts--) {
      setItem(column, start, end, parts);
      if (findMember(column) === Status.Ok) return Status.Ok;
    }
    setItem(column, start, end, 1);
  }
  const status = matchCell(column);
  return status === Status.Missing ? Status.Null : status;
}

/** Whether the cell last read is, as a whole, a null value and no member. */
export function isNullList(column: Column): bool {
  const start = cellStart;
  const end = cellEnd;
  trimCell();
  const isNull = column.listsAsNull() && (column.kind === Kind.Category || findMember(column) !== Status.Ok);
  setCell(start, end);
  return isNull;
}

// What may stand around the digits of a number: a sign, a unit, and an accountant's brackets.
import { byteAt, sameBytes } from "../bytes";
import { cellEnd, cellLength, cellStart, setCell, trimCell } from "../scan/cell";
import { Column } from "./column";

const PLUS = 0x2b;
export const MINUS = 0x2d;
const TRUE_MINUS: u32 = 0x92_88_e2;
const NARROW_SPACE: u32 = 0xaf_80_e2;
const THIN_SPACE: u32 = 0x89_80_e2;

// @inline
function threeBytesAt(at: usize): u32 {
  return cellLength() >= 3 ? load<u32>(at) & 0xffffff : 0;
}

function thinSpaceAt(at: usize): u32 {
  return threeBytesAt(at) === NARROW_SPACE || threeBytesAt(at) === THIN_SPACE ? 3 : 0;
}

function trimGaps(): void {
  trimCell();
  setCell(cellStart + thinSpaceAt(cellStart), cellEnd);
  setCell(cellStart, cellEnd - thinSpaceAt(cellEnd - 3));
}

// @inline
function isUnitAt(at: usize, unit: usize, length: u32): bool {
  return byteAt(at) === byteAt(unit + 1) && (length === 1 || sameBytes(at, unit + 1, length));
}

// @inline
function takeUnit(units: usize): bool {
  for (let unit = units; byteAt(unit); unit += 1 + byteAt(unit)) {
    const length = <u32>byteAt(unit);
    if (length >= cellLength()) continue;
    if (isUnitAt(cellStart, unit, length)) setCell(cellStart + length, cellEnd);
    else if (isUnitAt(cellEnd - length, unit, length)) setCell(cellStart, cellEnd - length);
    else continue;
    if (load<i8>(cellStart) <= 32 || load<i8>(cellEnd - 1) <= 32) trimGaps();
    return true;
  }
  return false;
}

/** Narrows the cell last read to its digits, and returns whether it is negative. The unit may be on either side of the sign. */
export function takeSignAndUnit(column: Column): bool {
  const lacksUnit = column.units !== 0 && !takeUnit(column.units);
  const first = cellLength() > 1 ? byteAt(cellStart) : 0;
  const last = first && column.isAccounting ? byteAt(cellEnd - 1) : 0;
  let isNegative = true;
  if (first === 0x28 && last === 0x29) setCell(cellStart + 1, cellEnd - 1);
  else if (last === MINUS) setCell(cellStart, cellEnd - 1);
  else if (threeBytesAt(cellStart) === TRUE_MINUS) setCell(cellStart + 3, cellEnd);
  else {
    isNegative = first === MINUS;
    setCell(cellStart + <usize>(isNegative || first === PLUS), cellEnd);
  }
  if (lacksUnit) takeUnit(column.units);
  return isNegative;
}

// For `infer`: groups the cells of a column of numbers or dates by pattern, so that the host need judge one cell of each.
//
//   cell        0.0250   10.50
//   key         9.9999   99.99    and then:
//   edge zeros  1.1..1   .1..1    those that lead or end a run of digits, which decide places and leading zeros
//   verdicts                      which of the probes read the cell, and how large a long number is
import { Status } from "../abi";
import { byteAt, equalTo, isDigit } from "../bytes";
import { cellEnd, cellLength, cellStart, cellWasQuoted, setCell, trimCell } from "../scan/cell";
import { Column } from "./column";
import { findKey } from "./members";
import { POINT } from "./number";
import { parseCell } from "./parse-cell";
import { MINUS } from "./signs";

const MAX_PATTERN_LENGTH: u32 = 63;
export const MAX_SAFE_NUMBER_LENGTH: u32 = 15;
const KEY: usize = memory.data(MAX_PATTERN_LENGTH + 1 + 32, 16);

/** Which of the limits of an int and a bigint the digits pass, taken as one number. */
function sizeClass(): u32 {
  let value: u64 = 0;
  let points = 0;
  for (let at = cellStart; at < cellEnd; at++) {
    points += byteAt(at) === POINT ? 1 : isDigit(byteAt(at)) || byteAt(at) === MINUS ? 0 : 2;
    if (isDigit(byteAt(at))) value = min<u64>(value, 1000000000000000000) * 10 + <u64>(byteAt(at) - 0x30);
  }
  // So long a number with one point and no other mark is a float.
  if (points === 1) return 0;
  return <u32>(value >= (<u64>1) << 53) + <u32>(value >= (<u64>1) << 63) + <u32>(value > (<u64>1) << 63);
}

function verdictsOf(column: Column): u32 {
  const start = cellStart;
  const end = cellEnd;
  let verdicts = column.probeCount === 0 && cellLength() > MAX_SAFE_NUMBER_LENGTH ? sizeClass() : 0;
  for (let probe: u32 = 0; probe < column.probeCount; probe++) {
    verdicts = (verdicts << 1) | <u32>(parseCell(load<Column>(column.probes + probe * 4)) === Status.Ok);
    setCell(start, end);
  }
  return verdicts;
}

/** Finds the category of the cell last read by its pattern. A new one has this cell for its label. */
export function matchPattern(column: Column): Status {
  if (column.trims && !cellWasQuoted) trimCell();
  if (cellLength() === 0 || column.listsAsNull()) return Status.Null;
  // Longer cells are no numbers and no dates, and share one pattern.
  const length: u32 = cellLength() > MAX_PATTERN_LENGTH ? 0 : cellLength();
  let digits: u64 = 0;
  let zeros: u64 = 0;
  for (let at: u32 = 0; at < length; at += 16) {
    const bytes = v128.load(cellStart + at);
    const areDigits = i8x16.le_u(i8x16.sub(bytes, i8x16.splat(0x30)), i8x16.splat(9));
    v128.store(KEY + at, v128.bitselect(i8x16.splat(0x39), bytes, areDigits));
    digits |= (<u64>i8x16.bitmask(areDigits)) << (<u64>at);
    zeros |= (<u64>i8x16.bitmask(equalTo(bytes, 0x30))) << (<u64>at);
  }
  digits &= ((<u64>1) << (<u64>length)) - 1;
  zeros &= digits;
  const leading = ((zeros + (zeros & ~(digits << 1))) ^ zeros) & zeros;
  let trailing: u64 = 0;
  for (let more = zeros & ~(digits >> 1); more; more = (more >> 1) & zeros) trailing |= more;
  // Of a date's zeros only those beyond the millisecond matter, and the others would make too many patterns.
  store<u64>(
    KEY + length,
    column.probeCount ? trailing & (digits << 1) & (digits << 2) & (digits << 3) : leading | trailing,
  );
  store<u32>(KEY + length, length ? verdictsOf(column) : 0, 8);
  return findKey(column, KEY, length + 12);
}

// From a raw field to its text. The cell last read is `cellStart` to `cellEnd`.
import { NONE } from "../abi";
import { byteAt, equalTo, isWhiteSpace, lanesBelow } from "../bytes";
import { Area, reserve } from "../memory";
import { escapeByte, hasSpaceRuns, isPadding, quote, skipInitialSpace, skipPadding } from "./dialect";

export const NO_BREAK_SPACE: u16 = 0xa0c2;

export let cellStart: usize = 0;
export let cellEnd: usize = 0;
export let cellWasQuoted: bool = false;

export function setCell(start: usize, end: usize): void {
  cellStart = start;
  cellEnd = end;
}

/** For text that is not to be trimmed. */
export function setQuotedCell(start: usize, end: usize): void {
  setCell(start, end);
  cellWasQuoted = true;
}

export function cellLength(): u32 {
  return <u32>(cellEnd - cellStart);
}

/** The first quote or escape character in a range, or `end`. */
export function findEscape(start: usize, end: usize): usize {
  const other = escapeByte === NONE ? quote : escapeByte;
  let at = start;
  let found = 0;
  for (; at < end; at += 16) {
    const bytes = v128.load(at);
    found = i8x16.bitmask(v128.or(equalTo(bytes, quote), equalTo(bytes, other))) & lanesBelow(<u32>(end - at));
    if (found) break;
  }
  return found ? at + ctz(found) : end;
}

function removeEscapes(start: usize, end: usize): void {
  let out = reserve(Area.Cell, end - start);
  cellStart = out;
  for (let at = start; at < end; at++) {
    const run = findEscape(at, end) - at;
    for (let copied: usize = 0; copied < run; copied += 16) v128.store(out + copied, v128.load(at + copied));
    out += run;
    at += run;
    if (at === end) break;
    const next = byteAt(at + 1);
    if (at + 1 < end && (next === quote || next === byteAt(at))) at++;
    store<u8>(out++, byteAt(at));
  }
  cellEnd = out;
}

function unquote(opening: usize, end: usize): void {
  let closing = end - 1;
  while (closing > opening + 1 && isPadding(byteAt(closing))) closing--;
  closing = max(closing, opening + 1);
  if (findEscape(opening + 1, closing) === closing) setCell(opening + 1, closing);
  else removeEscapes(opening + 1, closing);
}

export function readCell(start: usize, end: usize): void {
  const first = skipInitialSpace ? skipPadding(start, end) : start;
  cellWasQuoted = byteAt(first) === quote && first < end;
  if (cellWasQuoted) unquote(first, end);
  else setCell(first, end);
  while (hasSpaceRuns && !cellWasQuoted && cellEnd > first && isPadding(byteAt(cellEnd - 1))) cellEnd--;
}

function trimSlowly(): void {
  while (cellStart < cellEnd) {
    if (isWhiteSpace(byteAt(cellStart))) cellStart++;
    else if (isWhiteSpace(byteAt(cellEnd - 1))) cellEnd--;
    else if (cellLength() < 2) break;
    else if (load<u16>(cellStart) === NO_BREAK_SPACE) cellStart += 2;
    else if (load<u16>(cellEnd - 2) === NO_BREAK_SPACE) cellEnd -= 2;
    else break;
  }
}

/** Drops ASCII white space and no-break spaces from both ends. */
// @inline
export function trimCell(): void {
  // As signed bytes, everything beyond ASCII is below the space too.
  if (load<i8>(cellStart) <= 32 || load<i8>(cellEnd - 1) <= 32) trimSlowly();
}

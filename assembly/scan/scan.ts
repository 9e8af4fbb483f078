// Stage one: write the address of every field end to the index.
// A field starts one byte after the entry before it. Both bytes of a CRLF get an entry.
import { Report, Status } from "../abi";
import { byteAt, findBreak, isBreak } from "../bytes";
import { Area, report, reserve } from "../memory";
import { delimiter, delimiterLength, escapeByte, hasSpaceRuns, isCommentAt, quote } from "./dialect";
import { fieldStatus, findFieldEnd } from "./field";
import {
  addFindings,
  forgetBreak,
  isInDoubt,
  MASKS,
  maskBlocks,
  mayHoldNonAscii,
  resetFindings,
  startAtField,
} from "./masks";
import { findNonAscii } from "./utf8";

export let index: usize = 0;
export let indexEnd: usize = 0;
export let quoteFaults: u32 = 0;

const SAVED_TAIL: usize = memory.data(64, 16);

/** Writes four entries whether or not `mask` has four bits: a branch costs more than the waste. */
// @inline
export function writeFour(out: usize, block: usize, mask: u64): u64 {
  store<u32>(out, block + <u32>ctz(mask));
  let rest = mask & (mask - 1);
  store<u32>(out, block + <u32>ctz(rest), 4);
  rest &= rest - 1;
  store<u32>(out, block + <u32>ctz(rest), 8);
  rest &= rest - 1;
  store<u32>(out, block + <u32>ctz(rest), 12);
  return rest & (rest - 1);
}

/** Turns the masks of the blocks from `start` on into entries, and returns the block after them. */
function writeEntries(start: usize, masksEnd: usize): usize {
  let out = indexEnd;
  let block = start;
  for (let mask = MASKS; mask < masksEnd; mask += 8, block += 64) {
    const fieldEnds = load<u64>(mask);
    const count = <usize>popcnt(fieldEnds);
    let rest = writeFour(out + 16, block, writeFour(out, block, fieldEnds));
    if (count > 8) {
      rest = writeFour(out + 32, block, rest);
      if (count > 12) for (let next = out + 48; rest; next += 16) rest = writeFour(next, block, rest);
    }
    out += count << 2;
  }
  indexEnd = out;
  return block;
}

// @inline
function nextFieldStart(): usize {
  return load<u32>(indexEnd - 4) + 1;
}

/** Scans from the start of a field. Returns false at the first field that needs `scanField`. */
function scanBlocks(end: usize): bool {
  startAtField();
  for (let block = nextFieldStart(); block < end && !isInDoubt; ) block = writeEntries(block, maskBlocks(block, end));
  return !isInDoubt;
}

function append(entry: usize): void {
  store<u32>(indexEnd, entry);
  indexEnd += 4;
}

/** Indexes one field, or one comment line. Returns false if the input ends first. */
function scanField(first: usize, end: usize, isFinal: bool): bool {
  const start = nextFieldStart();
  const isComment = (start === first || isBreak(byteAt(start - 1))) && isCommentAt(start, end);
  const separator = isComment ? findBreak(start, end) : findFieldEnd(start, end, isFinal);
  if (separator >= end) return false;
  if (!isComment && fieldStatus !== Status.Ok) quoteFaults++;
  const endsRow = isBreak(byteAt(separator));
  const hasNonAscii = delimiterLength > 1 || findNonAscii(start, separator) < separator;
  addFindings(endsRow, hasNonAscii, findBreak(start, separator) < separator);
  append(separator);
  if (!endsRow && delimiterLength > 1) append(separator + delimiterLength - 1);
  return true;
}

export function dropEntriesFrom(entry: usize): void {
  for (; indexEnd > entry; indexEnd -= 4) if (isBreak(byteAt(load<u32>(indexEnd - 4)))) forgetBreak();
}

/** A byte with no meaning in the dialect. */
function neutralByte(): u8 {
  let byte = 0x61;
  while (byte === delimiter || byte === quote || byte === escapeByte) byte++;
  return <u8>byte;
}

/** Indexes a range that starts a row. With `isFinal` no input follows, and the range ends with a line break. */
export function scan(start: usize, end: usize, isFinal: bool): void {
  index = indexEnd = reserve(Area.Index, (<u64>(end - start) + 1) * 4) + 4;
  store<u32>(index - 4, start - 1);
  quoteFaults = 0;
  resetFindings();

  // The last block reads past `end`, where it must find nothing.
  memory.copy(SAVED_TAIL, end, 64);
  memory.fill(end, neutralByte(), 64);
  while (true) {
    const reachedEnd = delimiterLength === 1 && !hasSpaceRuns && scanBlocks(end);
    if ((reachedEnd && !isFinal) || !scanField(start, end, isFinal)) break;
  }
  memory.copy(end, SAVED_TAIL, 64);

  report(Report.Index, index);
  report(Report.IndexEnd, indexEnd);
  report(Report.NonAscii, <usize>mayHoldNonAscii);
  report(Report.QuoteFaults, quoteFaults);
}

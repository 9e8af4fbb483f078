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
import { noteUnlistedBreak } from "./quoted-breaks";
import { findNonAscii } from "./utf8";

export let index: usize = 0;
export let indexEnd: usize = 0;
export let quoteFaults: u32 = 0;

const SAVED_TAIL: usize = memory.data(64, 16);

/** The last run of blocks had fewer than two and a half entries for each. */
let isSparse: bool = false;

// @inline
export function fieldStart(entry: usize): usize {
  return load<u32>(entry - 4) + 1;
}

// @inline
export function fieldEnd(entry: usize): usize {
  return load<u32>(entry);
}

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

/** `usual` entries, 4 or 8, are written for each block whether or not it has so many. It is a constant where this is inlined. */
// @inline
function writeRun(start: usize, masksEnd: usize, usual: usize): usize {
  let out = indexEnd;
  let block = start;
  for (let mask = MASKS; mask < masksEnd; mask += 8, block += 64) {
    const fieldEnds = load<u64>(mask);
    const count = <usize>popcnt(fieldEnds);
    let rest = writeFour(out, block, fieldEnds);
    if (usual === 8) rest = writeFour(out + 16, block, rest);
    if (count > usual) {
      rest = writeFour(out + usual * 4, block, rest);
      if (count > usual + 4)
        for (let next = out + usual * 4 + 16; rest; next += 16) rest = writeFour(next, block, rest);
    }
    out += count << 2;
  }
  return out;
}

/** Turns the masks of the blocks from `start` on into entries, and returns the block after them. */
function writeEntries(start: usize, masksEnd: usize): usize {
  const blocks = (masksEnd - MASKS) >> 3;
  const first = indexEnd;
  indexEnd = isSparse ? writeRun(start, masksEnd, 4) : writeRun(start, masksEnd, 8);
  isSparse = indexEnd - first < blocks * 10;
  return start + blocks * 64;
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
  const isBroken = !isComment && fieldStatus !== Status.Ok;
  quoteFaults += <u32>isBroken;
  // A broken field may end at a break that the masks took to be inside it.
  if (isBroken || findBreak(start, separator) < separator) noteUnlistedBreak();
  const endsRow = isBreak(byteAt(separator));
  const hasNonAscii = delimiterLength > 1 || findNonAscii(start, separator) < separator;
  addFindings(endsRow, hasNonAscii);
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

// Stage one: write the address of every field end to the index, 64 bytes a step.
// A field starts one byte after the entry before it. Both bytes of a CRLF get an entry.
import { CR, LF, NONE, Report, Status } from "./abi";
import { byteAt, findBreak, isBreak } from "./bytes";
import { comment, commentLength, delimiter, delimiterLength, escapeByte, isCommentAt, quote } from "./dialect";
import { fieldStatus, findFieldEnd } from "./field";
import { Area, report, reserve } from "./memory";

export let index: usize = 0;
export let indexEnd: usize = 0;
/** The entries that are a CR or an LF. */
export let breakCount: u32 = 0;
export let quoteFaults: u32 = 0;
/** These two may be true without cause, but are never wrongly false. */
export let mayHoldNonAscii: bool = false;
export let mayHoldQuotedBreak: bool = false;

const SAVED_TAIL: usize = memory.data(64, 16);
// Read from memory, these stay in registers; as constants V8 rebuilds them on every step.
const BREAK_BYTES: usize = memory.data<u8>([<u8>LF, <u8>CR]);

// @inline
function toBits(a: v128, b: v128, c: v128, d: v128): u64 {
  const low = <u32>(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
  const high = <u32>(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16));
  return <u64>low | ((<u64>high) << 32);
}

// @inline
function bitsOf(a: v128, b: v128, c: v128, d: v128, wanted: v128): u64 {
  return toBits(i8x16.eq(a, wanted), i8x16.eq(b, wanted), i8x16.eq(c, wanted), i8x16.eq(d, wanted));
}

// @inline
function either(bytes: v128, first: v128, second: v128): v128 {
  return v128.or(i8x16.eq(bytes, first), i8x16.eq(bytes, second));
}

/** Bit n is the XOR of bits 0 to n. */
// @inline
function prefixXor(mask: u64): u64 {
  let bits = mask ^ (mask << 1);
  bits ^= bits << 2;
  bits ^= bits << 4;
  bits ^= bits << 8;
  bits ^= bits << 16;
  return bits ^ (bits << 32);
}

/** Writes four entries whether or not `mask` has four bits: a branch costs more than the waste. */
// @inline
function writeFour(out: usize, block: usize, mask: u64): u64 {
  store<u32>(out, block + <u32>ctz(mask));
  let rest = mask & (mask - 1);
  store<u32>(out, block + <u32>ctz(rest), 4);
  rest &= rest - 1;
  store<u32>(out, block + <u32>ctz(rest), 8);
  rest &= rest - 1;
  store<u32>(out, block + <u32>ctz(rest), 12);
  return rest & (rest - 1);
}

// @inline
function writeEntries(out: usize, block: usize, fieldEnds: u64): usize {
  let rest = writeFour(out + 16, block, writeFour(out, block, fieldEnds));
  for (let next = out + 32; rest; next += 16) rest = writeFour(next, block, rest);
  return out + ((<usize>popcnt(fieldEnds)) << 2);
}

/** Scans from the start of a field. Returns false at the first field that needs `findFieldEnd`. */
function scanBlocks(start: usize, end: usize): bool {
  const lfs = v128.load8_splat(BREAK_BYTES);
  const crs = v128.load8_splat(BREAK_BYTES, 1);
  const delimiters = i8x16.splat(<i8>delimiter);
  const quoteBytes = i8x16.splat(<i8>quote);
  const quoting: u64 = quote === NONE ? 0 : -1;
  const hasRareSyntax = <u64>(escapeByte !== NONE || commentLength > 0);
  let out = indexEnd;
  let breaksFound: u64 = 0;
  let allBytes = i8x16.splat(0);
  let quotedBreaks: u64 = 0;
  let doubtful: u64 = 0;
  // What the last byte of the block before was. The first is all ones or zero.
  let wasInside: u64 = 0;
  let wasSeparator: u64 = 1;
  let wasClosing: u64 = 0;

  for (let block = start; block < end; block += 64) {
    const a = v128.load(block);
    const b = v128.load(block, 16);
    const c = v128.load(block, 32);
    const d = v128.load(block, 48);
    allBytes = v128.or(allBytes, v128.or(v128.or(a, b), v128.or(c, d)));
    let breaks = toBits(either(a, lfs, crs), either(b, lfs, crs), either(c, lfs, crs), either(d, lfs, crs));
    const separators = breaks | bitsOf(a, b, c, d, delimiters);
    const quotes = bitsOf(a, b, c, d, quoteBytes) & quoting;
    let fieldEnds = separators;

    if (quotes | wasInside | wasClosing | hasRareSyntax) {
      // bytes         7,"a,b",3" x
      // quotes        ..1...1..1..
      // insideQuotes  ..1111...111
      // fieldEnds     .1.....1....
      // doubtful      .........1..   it would open a field, but no field starts here
      const insideQuotes = prefixXor(quotes) ^ wasInside;
      const closing = quotes & ~insideQuotes;
      const afterClosing = (closing << 1) | wasClosing;
      const afterSeparator = (separators << 1) | wasSeparator;
      doubtful = (quotes & insideQuotes & ~(afterSeparator | afterClosing)) | (afterClosing & ~(separators | quotes));
      if (hasRareSyntax) {
        if (escapeByte !== NONE) doubtful |= bitsOf(a, b, c, d, i8x16.splat(<i8>escapeByte)) & insideQuotes;
        if (commentLength) doubtful |= bitsOf(a, b, c, d, v128.load8_splat(comment)) & afterSeparator;
      }
      const beforeDoubt = (doubtful - 1) & ~doubtful;
      quotedBreaks |= breaks & insideQuotes;
      fieldEnds &= ~insideQuotes & beforeDoubt;
      breaks &= fieldEnds;
      wasInside = <u64>(<i64>insideQuotes >> 63);
      wasClosing = closing >> 63;
    }
    wasSeparator = separators >> 63;
    breaksFound += popcnt(breaks);
    out = writeEntries(out, block, fieldEnds);
    if (doubtful) break;
  }

  indexEnd = out;
  breakCount += <u32>breaksFound;
  if (i8x16.bitmask(allBytes)) mayHoldNonAscii = true;
  if (quotedBreaks) mayHoldQuotedBreak = true;
  return doubtful === 0;
}

// @inline
function nextFieldStart(): usize {
  return load<u32>(indexEnd - 4) + 1;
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
  for (let at = start; at < separator; at++) {
    const byte = byteAt(at);
    if (byte > 0x7f) mayHoldNonAscii = true;
    if (isBreak(byte)) mayHoldQuotedBreak = true;
  }
  append(separator);
  if (isBreak(byteAt(separator))) breakCount++;
  else if (delimiterLength > 1) append(separator + delimiterLength - 1);
  return true;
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
  breakCount = quoteFaults = 0;
  mayHoldQuotedBreak = false;
  mayHoldNonAscii = delimiterLength > 1;

  // The last block reads past `end`, where it must find nothing.
  memory.copy(SAVED_TAIL, end, 64);
  memory.fill(end, neutralByte(), 64);
  while (true) {
    const reachedEnd = delimiterLength === 1 && scanBlocks(nextFieldStart(), end);
    if ((reachedEnd && !isFinal) || !scanField(start, end, isFinal)) break;
  }
  memory.copy(end, SAVED_TAIL, 64);

  report(Report.Index, index);
  report(Report.IndexEnd, indexEnd);
  report(Report.NonAscii, <usize>mayHoldNonAscii);
  report(Report.QuoteFaults, quoteFaults);
}

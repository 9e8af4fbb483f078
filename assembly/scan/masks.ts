// Finds the field ends of a run of 64-byte blocks, as one 64-bit mask for each.
// Turning masks into addresses is a loop of its own: together the two run out of registers.
import { NONE } from "../abi";
import { CR_MARK, DELIMITER_MARK, LF_MARK, QUOTE_MARK, splatMark, sumOfLanes } from "../bytes";
import { comment, commentLength, escapeByte, quote } from "./dialect";
import { forgetQuotedBreaks, listQuotedBreaks } from "./quoted-breaks";

/** A byte lane counts up to four breaks a block, and must not pass 255. */
const RUN_BLOCKS = 63;

export const MASKS: usize = memory.data(RUN_BLOCKS * 8, 8);

/** The field ends that are a CR or an LF. */
export let breakCount: u32 = 0;
/** These two may be true without cause, but are never wrongly false. */
export let mayHoldNonAscii: bool = false;
export let mayHoldQuote: bool = false;
/** The last mask stops short of a field that masks cannot settle. */
export let isInDoubt: bool = false;

// The state at the last byte of the previous block. `wasInside` is all ones or zero.
let wasInside: u64 = 0;
let wasBoundary: u64 = 0;
let wasClosing: u64 = 0;

export function resetFindings(): void {
  breakCount = 0;
  mayHoldNonAscii = mayHoldQuote = false;
  forgetQuotedBreaks();
}

/** Adds what was found in blocks with quotes, or in a field that was walked a byte at a time. */
export function addFindings(endsRow: bool, hasNonAscii: bool): void {
  breakCount += <u32>endsRow;
  mayHoldQuote = true;
  if (hasNonAscii) mayHoldNonAscii = true;
}

export function forgetBreak(): void {
  breakCount--;
}

export function startAtField(): void {
  wasInside = wasClosing = 0;
  wasBoundary = 1;
  isInDoubt = false;
}

// @inline
function toBits(a: v128, b: v128, c: v128, d: v128): u64 {
  const low = <u32>(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
  const high = <u32>(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16));
  return <u64>low | ((<u64>high) << 32);
}

// @inline
export function bitsOf(a: v128, b: v128, c: v128, d: v128, wanted: v128): u64 {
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

/** Masks blocks for as long as they have no quote. */
function maskPlainBlocks(start: usize, end: usize): usize {
  const lfs = splatMark(LF_MARK);
  const crs = splatMark(CR_MARK);
  const delimiters = splatMark(DELIMITER_MARK);
  const quotes = splatMark(QUOTE_MARK);
  let allBytes = i8x16.splat(0);
  let breakTally = i8x16.splat(0);
  let out = MASKS;
  for (let block = start; block < end; block += 64, out += 8) {
    const a = v128.load(block);
    const b = v128.load(block, 16);
    const c = v128.load(block, 32);
    const d = v128.load(block, 48);
    const quotesInFirstHalf = v128.or(i8x16.eq(a, quotes), i8x16.eq(b, quotes));
    if (i8x16.bitmask(v128.or(quotesInFirstHalf, v128.or(i8x16.eq(c, quotes), i8x16.eq(d, quotes))))) break;
    allBytes = v128.or(allBytes, v128.or(v128.or(a, b), v128.or(c, d)));
    const breaksA = either(a, lfs, crs);
    const breaksB = either(b, lfs, crs);
    const breaksC = either(c, lfs, crs);
    const breaksD = either(d, lfs, crs);
    breakTally = i8x16.sub(breakTally, i8x16.add(i8x16.add(breaksA, breaksB), i8x16.add(breaksC, breaksD)));
    const fieldEnds = toBits(
      v128.or(breaksA, i8x16.eq(a, delimiters)),
      v128.or(breaksB, i8x16.eq(b, delimiters)),
      v128.or(breaksC, i8x16.eq(c, delimiters)),
      v128.or(breaksD, i8x16.eq(d, delimiters)),
    );
    store<u64>(out, fieldEnds);
  }
  if (out > MASKS) wasBoundary = load<u64>(out - 8) >> 63;
  breakCount += sumOfLanes(breakTally);
  if (i8x16.bitmask(allBytes)) mayHoldNonAscii = true;
  return out;
}

/** The flag is a constant where this is inlined, so the common dialects pay nothing for the rare ones. */
// @inline
function maskQuotedBlocks(start: usize, end: usize, hasRareSyntax: bool): usize {
  const lfs = splatMark(LF_MARK);
  const crs = splatMark(CR_MARK);
  const delimiters = splatMark(DELIMITER_MARK);
  const quoteBytes = splatMark(QUOTE_MARK);
  let allBytes = i8x16.splat(0);
  let breaksFound: u64 = 0;
  let carriedInside = wasInside;
  let carriedBoundary = wasBoundary;
  let carriedClosing = wasClosing;
  let out = MASKS;
  for (let block = start; block < end; block += 64) {
    const a = v128.load(block);
    const b = v128.load(block, 16);
    const c = v128.load(block, 32);
    const d = v128.load(block, 48);
    allBytes = v128.or(allBytes, v128.or(v128.or(a, b), v128.or(c, d)));
    const breaks = toBits(either(a, lfs, crs), either(b, lfs, crs), either(c, lfs, crs), either(d, lfs, crs));
    const separators = breaks | bitsOf(a, b, c, d, delimiters);
    const quotes = hasRareSyntax && quote === NONE ? 0 : bitsOf(a, b, c, d, quoteBytes);

    // bytes         7,"a,b",3" x
    // quotes        ..1...1..1..
    // insideQuotes  ..1111...111
    // fieldEnds     .1.....1....
    // doubtful      .........1..   it would open a field, but no field starts here
    const insideQuotes = prefixXor(quotes) ^ carriedInside;
    const opening = quotes & insideQuotes;
    const closing = quotes ^ opening;
    const boundaries = separators | quotes;
    const afterBoundary = (boundaries << 1) | carriedBoundary;
    let doubtful = (opening & ~afterBoundary) | (((closing << 1) | carriedClosing) & ~boundaries);
    if (hasRareSyntax) {
      if (escapeByte !== NONE) doubtful |= bitsOf(a, b, c, d, i8x16.splat(<i8>escapeByte)) & insideQuotes;
      if (commentLength) doubtful |= bitsOf(a, b, c, d, v128.load8_splat(comment)) & afterBoundary & ~insideQuotes;
    }
    const fieldEnds = separators & ~insideQuotes;
    out += 8;
    if (doubtful) {
      const beforeDoubt = (doubtful - 1) & ~doubtful;
      store<u64>(out - 8, fieldEnds & beforeDoubt);
      breaksFound += popcnt(breaks & fieldEnds & beforeDoubt);
      listQuotedBreaks(breaks & insideQuotes & beforeDoubt, block);
      isInDoubt = true;
      break;
    }
    store<u64>(out - 8, fieldEnds);
    breaksFound += popcnt(breaks & fieldEnds);
    if (breaks & insideQuotes) listQuotedBreaks(breaks & insideQuotes, block);
    carriedInside = <u64>(<i64>insideQuotes >> 63);
    carriedBoundary = boundaries >> 63;
    carriedClosing = closing >> 63;
  }
  wasInside = carriedInside;
  wasBoundary = carriedBoundary;
  wasClosing = carriedClosing;
  breakCount += <u32>breaksFound;
  addFindings(false, i8x16.bitmask(allBytes) !== 0);
  return out;
}

/** Writes the masks of at least one block from `start` on to `MASKS`, and returns their end. */
export function maskBlocks(start: usize, end: usize): usize {
  const runEnd = min(end, start + RUN_BLOCKS * 64);
  const plainEnd = wasInside || wasClosing || commentLength ? MASKS : maskPlainBlocks(start, runEnd);
  if (plainEnd > MASKS) return plainEnd;
  if (quote === NONE || escapeByte !== NONE || commentLength) return maskQuotedBlocks(start, runEnd, true);
  return maskQuotedBlocks(start, runEnd, false);
}

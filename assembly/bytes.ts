// Small tests on bytes and vectors of bytes.
import { CR, LF, SPACE, TAB } from "./abi";

/** 2^64 over the golden ratio: a product with it has its best-mixed bits on top. */
export const HASH_MULTIPLIER: u64 = 0x9e3779b97f4a7c15;

export const MAX_FILL_LENGTH: u32 = 128;
/** Its middle is that of a cache line, so that no load for a short cell spans two. */
const FILL: usize = memory.data(32 + MAX_FILL_LENGTH * 2, 64) + 32;
memory.fill(FILL + MAX_FILL_LENGTH, 0xff, MAX_FILL_LENGTH);

// Bytes that hot loops need in every lane. Loaded from memory before a loop, they stay in registers;
// as constants, V8 builds them again on every step.
export const LF_MARK = 0;
export const CR_MARK = 1;
export const DELIMITER_MARK = 2;
export const QUOTE_MARK = 3;
/** Adding this moves A to Z to the bottom of the signed range, below the limit. */
export const SHIFT_MARK = 4;
export const LIMIT_MARK = 5;
export const CASE_BIT_MARK = 6;
export const MARKS: usize = memory.data<u8>([<u8>LF, <u8>CR, 0, 0, 0x80 - 0x41, 0x80 + 26, 0x20]);

// @inline
export function splatMark(mark: i32): v128 {
  return v128.load8_splat(MARKS + mark);
}

// @inline
export function byteAt(at: usize): i32 {
  return <i32>load<u8>(at);
}

// @inline
export function isBreak(byte: i32): bool {
  return byte === LF || byte === CR;
}

export function isWhiteSpace(byte: i32): bool {
  return byte === SPACE || <u32>(byte - TAB) <= <u32>(CR - TAB);
}

// @inline
export function isDigit(byte: i32): bool {
  return <u32>(byte - 0x30) < 10;
}

// @inline
export function toLower(byte: i32): i32 {
  return <u32>(byte - 0x41) < 26 ? byte | 0x20 : byte;
}

/** The address of `MAX_FILL_LENGTH` bytes: `length` zeros, then 0xFF, a byte that UTF-8 never holds. */
// @inline
export function fillAfter(length: u32): usize {
  return FILL + MAX_FILL_LENGTH - length;
}

/** Up to 16 bytes from `at`, with 0xFF in the lanes from `length` on. */
// @inline
export function loadFilled(at: usize, length: u32): v128 {
  return v128.or(v128.load(at), v128.load(fillAfter(min<u32>(length, 16))));
}

/** One bit for each of the first `length` lanes of a vector. */
// @inline
export function lanesBelow(length: u32): i32 {
  return (1 << min<u32>(length, 16)) - 1;
}

// @inline
export function equalTo(bytes: v128, byte: i32): v128 {
  return i8x16.eq(bytes, i8x16.splat(<i8>byte));
}

/** The three vectors are the marks of the same names. */
// @inline
export function lowerCase(bytes: v128, shift: v128, limit: v128, caseBit: v128): v128 {
  return v128.or(bytes, v128.and(i8x16.gt_s(limit, i8x16.add(bytes, shift)), caseBit));
}

// @inline
export function toLowerCase(bytes: v128): v128 {
  return lowerCase(bytes, splatMark(SHIFT_MARK), splatMark(LIMIT_MARK), splatMark(CASE_BIT_MARK));
}

export function sameBytes(left: usize, right: usize, length: u32): bool {
  for (let at: u32 = 0; at < length; at += 16) {
    const differs = i8x16.bitmask(i8x16.ne(v128.load(left + at), v128.load(right + at)));
    if (differs & lanesBelow(length - at)) return false;
  }
  return true;
}

/** Copies whole vectors, so it may write up to 16 bytes too many. */
// @inline
export function copyShort(to: usize, from: usize, length: u32): void {
  let at: u32 = 0;
  do {
    v128.store(to + at, v128.load(from + at));
    at += 16;
  } while (at < length);
}

/** As `copyShort`, with two vectors a step: few cells are longer, so the loop is easy to predict. Returns the end of the copy. */
// @inline
export function copyCell(to: usize, from: usize, length: u32): usize {
  let at: u32 = 0;
  do {
    v128.store(to + at, v128.load(from + at));
    v128.store(to + at, v128.load(from + at, 16), 16);
    at += 32;
  } while (at < length);
  return to + length;
}

// @inline
export function sumOfLanes(bytes: v128): u32 {
  const sums = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(bytes));
  const low = i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
  return low + i32x4.extract_lane(sums, 2) + i32x4.extract_lane(sums, 3);
}

// @inline
function lineEndsAt(at: usize, lfs: v128, crs: v128): v128 {
  const bytes = v128.load(at);
  return v128.or(i8x16.eq(bytes, lfs), v128.andnot(i8x16.eq(bytes, crs), i8x16.eq(v128.load(at, 1), lfs)));
}

/** The line ends in a range. A CR counts unless an LF follows it inside the range. */
export function countLines(start: usize, end: usize): u32 {
  const lfs = splatMark(LF_MARK);
  const crs = splatMark(CR_MARK);
  let lines: u32 = 0;
  let at = start;
  while (at + 64 < end) {
    // A byte lane counts up to four a step, and must not pass 255.
    const stop = min(end - 64, at + 63 * 64);
    let tally = i8x16.splat(0);
    for (; at < stop; at += 64) {
      tally = i8x16.sub(tally, i8x16.add(lineEndsAt(at, lfs, crs), lineEndsAt(at + 16, lfs, crs)));
      tally = i8x16.sub(tally, i8x16.add(lineEndsAt(at + 32, lfs, crs), lineEndsAt(at + 48, lfs, crs)));
    }
    lines += sumOfLanes(tally);
  }
  if (at >= end) return lines;
  for (; at < end - 1; at += 16)
    lines += popcnt(i8x16.bitmask(lineEndsAt(at, lfs, crs)) & lanesBelow(<u32>(end - 1 - at)));
  // A CR at the very end counts, whatever lies beyond.
  return lines + <u32>isBreak(byteAt(end - 1));
}

/** The first CR or LF in a range, or `end`. */
export function findBreak(start: usize, end: usize): usize {
  for (let at = start; at < end; at += 16) {
    const bytes = v128.load(at);
    const breaks = i8x16.bitmask(v128.or(equalTo(bytes, LF), equalTo(bytes, CR)));
    if (breaks) return min(end, at + ctz(breaks));
  }
  return end;
}

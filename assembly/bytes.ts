// Small tests on bytes and vectors of bytes.
import { CR, LF, SPACE, TAB } from "./abi";

const FILL: usize = memory.data(64, 64);
memory.fill(FILL + 32, 0xff, 32);

// @inline
export function byteAt(at: usize): i32 {
  return <i32>load<u8>(at);
}

// @inline
export function isBreak(byte: i32): bool {
  return byte === LF || byte === CR;
}

// @inline
export function isWhiteSpace(byte: i32): bool {
  return byte === SPACE || <u32>(byte - TAB) <= <u32>(CR - TAB);
}

// @inline
export function isDigit(byte: i32): bool {
  return <u32>(byte - 0x30) < 10;
}

/** The address of 32 bytes: `length` zeros, then 0xFF, a byte that UTF-8 never holds. */
// @inline
export function fillAfter(length: u32): usize {
  return FILL + 32 - length;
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

/** Adding this moves A to Z to the bottom of the signed range, where one comparison finds them. */
export const UPPER_SHIFT: i8 = <i8>(0x80 - 0x41);
export const UPPER_LIMIT: i8 = <i8>(0x80 + 26);

// @inline
export function lowerCase(bytes: v128, shift: v128, limit: v128, caseBit: v128): v128 {
  return v128.or(bytes, v128.and(i8x16.gt_s(limit, i8x16.add(bytes, shift)), caseBit));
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

/** The line ends in a range. A CR counts unless an LF follows it inside the range. */
export function countLines(start: usize, end: usize): u32 {
  let lines: u32 = 0;
  let at = start;
  while (at + 16 < end) {
    // A byte lane counts to 255 before it must be emptied.
    const stop = min(end - 16, at + 255 * 16);
    let tally = i8x16.splat(0);
    for (; at < stop; at += 16) {
      const bytes = v128.load(at);
      const loneCr = v128.andnot(equalTo(bytes, CR), equalTo(v128.load(at, 1), LF));
      tally = i8x16.sub(tally, v128.or(equalTo(bytes, LF), loneCr));
    }
    const sums = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(tally));
    lines += i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
    lines += i32x4.extract_lane(sums, 2) + i32x4.extract_lane(sums, 3);
  }
  for (; at < end; at++) {
    const byte = byteAt(at);
    if (byte === LF || (byte === CR && (at + 1 === end || byteAt(at + 1) !== LF))) lines++;
  }
  return lines;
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

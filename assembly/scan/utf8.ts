import { equalTo } from "../bytes";

/** The first byte above 0x7F in a range, or `end`. */
export function findNonAscii(start: usize, end: usize): usize {
  for (let at = start; at < end; at += 16) {
    const high = i8x16.bitmask(v128.load(at));
    if (high) return min(end, at + ctz(high));
  }
  return end;
}

// @inline
function atLeast(bytes: v128, byte: i32): v128 {
  return i8x16.ge_u(bytes, i8x16.splat(<i8>byte));
}

// @inline
function skipAsciiBlocks(start: usize, end: usize): usize {
  let at = start;
  while (
    at + 64 < end &&
    !i8x16.bitmask(v128.or(v128.or(v128.load(at), v128.load(at, 16)), v128.or(v128.load(at, 32), v128.load(at, 48))))
  )
    at += 64;
  return at;
}

/**
 * The first byte that cannot stand where it does in UTF-8, or `end`.
 * A sequence that `end` cuts short is not a fault.
 */
export function findBadUtf8(start: usize, end: usize): usize {
  let before = i8x16.splat(0);
  for (let at = start; at < end; at += 16) {
    if (!i8x16.bitmask(before)) at = skipAsciiBlocks(at, end);
    const bytes = v128.load(at);
    if (i8x16.bitmask(v128.or(before, bytes))) {
      const back1 = i8x16.shuffle(before, bytes, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
      const back2 = i8x16.shuffle(before, bytes, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29);
      const back3 = i8x16.shuffle(before, bytes, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28);
      const mustContinue = v128.or(atLeast(back1, 0xc0), v128.or(atLeast(back2, 0xe0), atLeast(back3, 0xf0)));
      const continues = i8x16.lt_s(bytes, i8x16.splat(<i8>0xc0));
      const neverUsed = v128.or(atLeast(bytes, 0xf5), v128.or(equalTo(bytes, 0xc0), equalTo(bytes, 0xc1)));
      const fromA0 = atLeast(bytes, 0xa0);
      const from90 = atLeast(bytes, 0x90);
      const overlong = v128.or(v128.andnot(equalTo(back1, 0xe0), fromA0), v128.andnot(equalTo(back1, 0xf0), from90));
      const notACharacter = v128.or(v128.and(equalTo(back1, 0xed), fromA0), v128.and(equalTo(back1, 0xf4), from90));
      const misplaced = v128.xor(mustContinue, continues);
      const bad = i8x16.bitmask(v128.or(v128.or(misplaced, neverUsed), v128.or(overlong, notACharacter)));
      if (bad) return min(end, at + ctz(bad));
    }
    before = bytes;
  }
  return end;
}

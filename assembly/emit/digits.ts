// Writes numbers.

import { fillAfter } from "../bytes";
import { POWERS } from "../decode/number";

/** With the mark and one digit before it, they fill a vector. */
export const MAX_PLACES = 14;
/** No two decimals below this, as whole numbers, give the same double. */
export const SHORT_UNITS: f64 = 1e15;
const CONSTANTS: usize = memory.data<u8>([0x30, 0x2d]);

// value     12345678
// halves    1234 | 5678
// pairs     12 | 34 | 56 | 78
// digits    1|2|3|4|5|6|7|8      the first in the lowest byte; each division is a multiplication and a shift
// @inline
export function eightDigits(value: u32): u64 {
  const halves = <u64>(value / 10000) | ((<u64>(value % 10000)) << 32);
  const hundreds = ((halves * 10486) >> 20) & 0x7f_0000007f;
  const pairs = hundreds | ((halves - hundreds * 100) << 16);
  const tens = ((pairs * 103) >> 10) & 0xf_000f_000f_000f;
  return tens | ((pairs - tens * 10) << 8);
}

/** For whole numbers of any size. Returns the end, and may store 8 bytes beyond. */
export function writeDigits(first: usize, value: u64): usize {
  const isLong = value >= 100000000;
  const out = isLong ? writeDigits(first, value / 100000000) : first;
  const digits = eightDigits(<u32>(value % 100000000));
  const dropped = isLong ? 0 : min(<i32>ctz(digits) >> 3, 7);
  store<u64>(out, (digits | 0x30303030_30303030) >> (<u64>dropped * 8));
  return out + 8 - dropped;
}

// units    0000000000001050     with two places
// opened   0000000000010 50
// stored   -----------10.50     so a negative number starts one byte earlier
/**
 * Stores `units` × 10^-places, which has 15 digits at most, in the 16 bytes at `slot`, and a minus before those.
 * Gives the number's start and length as a span. No store's address depends on the digits, so the next can begin at once.
 */
// @inline
export function writeDecimal(slot: usize, units: u64, isNegative: bool, places: i32, minPlaces: i32, mark: v128): u64 {
  let digits = i8x16.splat(0);
  let low = units;
  if (units >= 100000000) {
    digits = i64x2.splat(eightDigits(<u32>(units / 100000000)));
    low %= 100000000;
  }
  digits = i64x2.replace_lane(digits, 1, eightDigits(<u32>low));
  const point = places ? 15 - places : 16;
  const fromPoint = v128.load(fillAfter(point));
  const afterPoint = v128.load(fillAfter(point + 1));
  if (places) {
    const moved = i8x16.shuffle(digits, digits, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 15);
    digits = v128.or(v128.and(digits, afterPoint), v128.andnot(moved, fromPoint));
  }
  const nonZero = i8x16.bitmask(i8x16.eq(digits, i8x16.splat(0))) ^ 0xffff;
  const start = ctz(nonZero | (1 << (point - 1)));
  const end = 32 - clz(nonZero | (1 << (minPlaces ? point + minPlaces : point - 1)));
  const text = v128.bitselect(mark, v128.or(digits, v128.load8_splat(CONSTANTS)), v128.xor(fromPoint, afterPoint));
  store<u8>(slot - 1, 0x2d);
  v128.store(slot, v128.bitselect(text, v128.load8_splat(CONSTANTS, 1), v128.load(fillAfter(start))));
  return <u64>(slot + start - <usize>isNegative) | ((<u64>(end - start + <i32>isNegative)) << 32);
}

/** The whole number that reads as `magnitude` with this many places, or a negative one if none of 15 digits does. */
// @inline
export function unitsOf(magnitude: f64, places: i32): f64 {
  const power = load<f64>(POWERS + places * 8);
  const units = nearest(magnitude * power);
  return units < SHORT_UNITS && units / power === magnitude ? units : -1;
}

/** Adding 2 ** 52 leaves a whole number in the low bits, at less cost than a conversion that minds its range. */
// @inline
export function toWhole(units: f64): u64 {
  return reinterpret<u64>(units + 4503599627370496.0) & 0xf_ffff_ffff_ffff;
}

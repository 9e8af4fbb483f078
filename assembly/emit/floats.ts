// Writes a double with the fewest digits that read back as it, as `String()` does, by Giulietti's Schubfach method.
import { NONE } from "../abi";
import { copyCell } from "../bytes";
import { highestBitOf, multiplyHigh, needPower, powerAt } from "../powers";
import { eightDigits, writeDigits } from "./digits";

const ZEROS: u64 = 0x30303030_30303030;
const FRACTION_BITS: u64 = 0xf_ffff_ffff_ffff;
/** More zeros than this before or after the digits are left to the host. */
const MAX_ZEROS = 21;

/** The 17 digits, with zeros on both sides. */
const DIGITS: usize = memory.data(128, 16) + 32;
memory.fill(DIGITS - 32, 0x30, 128);

/** Of the float last written: its significant digits, and its places if it has no exponent. */
export let digitCount: i32 = 0;
export let placeCount: i32 = 0;

/** The first 64 bits of a power of ten times `factor`, with the last bit set if any that follow are. */
// @inline
function scaled(power: usize, factor: u64): u64 {
  const carried = multiplyHigh(load<u64>(power), factor);
  const low = load<u64>(power, 8) * factor + carried;
  return (multiplyHigh(load<u64>(power, 8), factor) + <u64>(low < carried)) | <u64>(low > 1);
}

/**
 * Scales the double, and the two ends of what rounds to it, by a power of ten, in quarters. Between those ends lies at
 * most one multiple of ten, which is then the shortest. Otherwise the nearest whole number between them is.
 */
// @inline
function shortestDigits(significand: u64, shift: u64, power: usize, isPowerOfTwo: bool): u64 {
  const isOdd = significand & 1;
  const lower = scaled(power, (significand * 4 - 2 + <u64>isPowerOfTwo) << shift) + isOdd;
  const middle = scaled(power, (significand * 4) << shift);
  const upper = scaled(power, (significand * 4 + 2) << shift) - isOdd;
  const below = middle >> 2;
  const tenBelow = (below / 10) * 10;
  const fitsTenAbove = tenBelow * 4 + 40 <= upper;
  const fitsAbove = below * 4 + 4 <= upper;
  const isNearerAbove = (middle & 3) + (below & 1) > 2;
  const nearest = below + <u64>select<bool>(fitsAbove, isNearerAbove, lower <= below * 4 !== fitsAbove);
  return select<u64>(tenBelow + <u64>fitsTenAbove * 10, nearest, lower <= tenBelow * 4 !== fitsTenAbove);
}

/** Fills `DIGITS` and `digitCount` for a normal double, and returns how many of the digits stand before the point. */
function findDigits(bits: u64): i32 {
  const binary = (<i32>(bits >> 52) & 0x7ff) - 1075;
  const isPowerOfTwo = !(bits & FRACTION_BITS) && binary > -1074;
  // The two numbers are log10(2) and log10(4 / 3), times 2^22.
  const exponent = (binary * 1262611 - <i32>isPowerOfTwo * 524031) >> 22;
  needPower(-exponent);
  const significand = (bits & FRACTION_BITS) | (FRACTION_BITS + 1);
  const found = shortestDigits(
    significand,
    <u64>(binary + highestBitOf(-exponent) + 1),
    powerAt(-exponent),
    isPowerOfTwo,
  );
  const isShort = found < 10000000000000000;
  const digits = select<u64>(found * 10, found, isShort);
  const high = <u32>(digits / 100000000);
  const middle = eightDigits(high % 100000000);
  const low = eightDigits(<u32>(digits - <u64>high * 100000000));
  store<u8>(DIGITS, 0x30 + high / 100000000);
  store<u64>(DIGITS, middle | ZEROS, 1);
  store<u64>(DIGITS, low | ZEROS, 9);
  digitCount = 17 - (<i32>(low ? clz(low) : 64 + clz(middle)) >> 3);
  return exponent + 17 - <i32>isShort;
}

function findZero(): i32 {
  memory.fill(DIGITS, 0x30, 17);
  digitCount = 1;
  return 1;
}

/** `scale` is the fewest places, or `NONE` where there may be an exponent. Returns the end, or 0 for what is left to the host. */
export function writeFloat(first: usize, value: f64, scale: i32, mark: i32): usize {
  const bits = reinterpret<u64>(value);
  placeCount = i32.MAX_VALUE;
  if ((value !== 0 && ((bits >> 52) & 0x7ff) - 1 >= 0x7fe) || scale > MAX_ZEROS) return 0;
  const point = value === 0 ? findZero() : findDigits(bits);
  const hasExponent = point > MAX_ZEROS || point < (scale === NONE ? -5 : -MAX_ZEROS);
  if (hasExponent && scale !== NONE) return 0;
  const before = hasExponent ? 1 : point;
  const whole = max(before, 1);
  const from = DIGITS + before - whole;
  const places = max(max(digitCount - before, scale), 0);
  if (!hasExponent) placeCount = places;
  store<u8>(first, 0x2d);
  const wholeEnd = copyCell(first + <usize>(bits >> 63), from, whole);
  store<u8>(wholeEnd, mark);
  const end = copyCell(wholeEnd + 1, from + whole, places) - <usize>(places === 0);
  if (!hasExponent) return end;
  store<u16>(end, point > 0 ? 0x2b65 : 0x2d65);
  return writeDigits(end + 2, <u64>abs(point - 1));
}

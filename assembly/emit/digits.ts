// Writes numbers. Each function returns the end of what it wrote, and may store up to 32 bytes beyond.
import { NONE } from "../abi";
import { byteAt } from "../bytes";
import { POWERS } from "../decode/number";

const ZERO = 0x30;
const MOST_PLACES = 22;
/** No two decimals below this, as whole numbers, give the same double. */
const SHORT_MANTISSA: f64 = 1e15;

// value     12345678
// halves    1234 | 5678
// pairs     12 | 34 | 56 | 78
// digits    1|2|3|4|5|6|7|8      the first in the lowest byte; each division is a multiplication and a shift
// @inline
function eightDigits(value: u32): u64 {
  const halves = <u64>(value / 10000) | ((<u64>(value % 10000)) << 32);
  const hundreds = ((halves * 10486) >> 20) & 0x7f_0000007f;
  const pairs = hundreds | ((halves - hundreds * 100) << 16);
  const tens = ((pairs * 103) >> 10) & 0xf_000f_000f_000f;
  return tens | ((pairs - tens * 10) << 8);
}

/** With leading zeros up to `fewest` digits, which is 1 at least. */
export function writeDigits(first: usize, value: u64, fewest: i32): usize {
  const isLong = value >= 100000000 || fewest > 8;
  const out = isLong ? writeDigits(first, value / 100000000, max(1, fewest - 8)) : first;
  const digits = eightDigits(<u32>(isLong ? value % 100000000 : value));
  const dropped = isLong ? 0 : min(<i32>ctz(digits) >> 3, 8 - fewest);
  store<u64>(out, (digits | 0x30303030_30303030) >> (<u64>dropped * 8));
  return out + 8 - dropped;
}

// @inline
export function writeSign(out: usize, isNegative: bool): usize {
  store<u8>(out, 0x2d);
  return out + <usize>isNegative;
}

/** Writes `units` × 10^-places with no more zeros at its end than `fewestPlaces` asks for. */
export function writeDecimal(first: usize, units: u64, places: i32, fewestPlaces: i32, mark: i32): usize {
  const point = writeDigits(first, units, places + 1) - places;
  let kept = places;
  while (kept > fewestPlaces && byteAt(point + kept - 1) === ZERO) kept--;
  if (kept === 0 && fewestPlaces === 0) return point;
  const high = v128.load(point, 16);
  v128.store(point, v128.load(point), 1);
  v128.store(point, high, 17);
  store<u8>(point, mark);
  for (; kept < fewestPlaces; kept++) store<u8>(point + kept + 1, ZERO);
  return point + kept + 1;
}

/** Whether a decimal with this many places and at most 15 digits reads as `magnitude`. */
// @inline
export function fitsPlaces(magnitude: f64, places: i32): bool {
  const power = load<f64>(POWERS + places * 8);
  const units = nearest(magnitude * power);
  return units < SHORT_MANTISSA && units / power === magnitude;
}

/** The fewest places that fit, or `NONE`. */
export function findPlaces(magnitude: f64): i32 {
  let places = 0;
  while (places < MOST_PLACES && magnitude * load<f64>(POWERS + places * 8, 8) < SHORT_MANTISSA) places++;
  if (!fitsPlaces(magnitude, places)) return NONE;
  while (places > 0 && fitsPlaces(magnitude, places - 1)) places--;
  return places;
}

// @inline
export function unitsOf(magnitude: f64, places: i32): u64 {
  return <u64>(<i64>nearest(magnitude * load<f64>(POWERS + places * 8)));
}

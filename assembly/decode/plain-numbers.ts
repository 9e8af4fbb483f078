// The fast path for numbers: up to 15 characters of digits, with a minus sign and a decimal mark at most.
// No branch depends on the length of a cell.
import { Kind, NONE, SPACE } from "../abi";
import { byteAt, fillAfter } from "../bytes";
import { nearestDouble, needPower } from "../powers";
import { findEscape } from "../scan/cell";
import { quote } from "../scan/dialect";
import { Column } from "./column";
import { POWERS } from "./number";

const MINUS = 0x2d;
export const MAX_LENGTH: u32 = 15;
const MAX_LONG_LENGTH: u32 = 31;
const CONSTANTS: usize = memory.data<u32>([0x30303030, 0x09090909, 0x0a010a01, 0x00010064, 0x00012710]);

/** For each lane of the decimal mark, or 16 for none, without thousands marks and with them: the lanes of the digits. */
const DIGIT_LANES: usize = memory.data(17 * 32, 16);
for (let at = 0; at < 17 * 32; at++) {
  const point = at >> 5;
  const fromRight = 15 - (at & 15);
  const whole = fromRight - max(15 - point, 0);
  const passed = whole < 0 ? 0 : <i32>(point < 16) + (at & 16 ? whole / 3 : 0);
  store<u8>(DIGIT_LANES + at, 15 - fromRight - passed);
}

/** For each number of decimals, the power of ten and its negative. */
const DIVISORS: usize = memory.data(16 * 16, 16);
for (let decimals = 0, power: f64 = 1; decimals < 16; decimals++, power *= 10)
  v128.store(DIVISORS + decimals * 16, f64x2(power, -power));

/** The numbers that the first eight digits and the last eight make, in the first two lanes. */
// @inline
function halvesOf(digits: v128, tens: v128, hundreds: v128, myriads: v128): v128 {
  const pairs = i16x8.shr_u(i16x8.mul(digits, tens), 8);
  const fours = i32x4.dot_i16x8_s(pairs, hundreds);
  return i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), myriads);
}

/** `scale` is -1 for a double. Returns false if the number is not sure to fit. */
// @inline
function storeNumber(
  out: usize,
  halves: v128,
  length: u32,
  decimals: u32,
  isNegative: u32,
  scale: i32,
  zero: f64,
): bool {
  const both = i64x2.extract_lane(halves, 0);
  const mantissa = <i64>(<u32>both) * 100000000 + (both >>> 32);
  if (scale >= 0) {
    const missing = <u32>scale - decimals;
    if (missing > 18 - length) return false;
    store<i64>(out, mantissa * <i64>load<f64>(POWERS + missing * 8) * (1 - <i64>isNegative * 2));
    return true;
  }
  // Both operands are exact, so the one rounding is the correct one.
  store<f64>(out, <f64>mantissa / load<f64>(decimals * 16 + isNegative * 8, DIVISORS) + zero);
  return true;
}

/** As `parsePlainNumbers`, with a space on either side, brackets, the column's first unit, and thousands marks between threes. */
export function parseAmounts(column: Column, first: usize, end: usize, fieldOffset: usize, firstOut: usize): usize {
  const unitLength: u32 = column.units && byteAt(column.units) < 8 ? byteAt(column.units) : 0;
  const unitMask = ((<u64>1) << (<u64>unitLength * 8)) - 1;
  const unit = unitLength ? load<u64>(column.units, 1) & unitMask : 1;
  const points = i8x16.splat(<i8>(column.kind === Kind.Float || column.scale ? column.decimal : -1));
  const groupMarks = i8x16.splat(<i8>column.thousands);
  const scale = column.kind === Kind.BigInt ? column.scale : -1;
  const zero: f64 = column.kind === Kind.Float ? -0.0 : 0.0;
  let row = first;
  for (let out = firstOut; row < end; row += 4, out += 8) {
    const field = <usize>load<u32>(row) + fieldOffset - 4;
    let start = <usize>load<u32>(field) + 1;
    let stop = <usize>load<u32>(field, 4);
    const isQuoted = <u32>(byteAt(start) === quote) & <u32>(byteAt(stop - 1) === quote);
    start += isQuoted;
    stop -= isQuoted;
    start += <u32>(byteAt(start) === SPACE);
    stop -= <u32>(byteAt(stop - 1) === SPACE);
    const inBrackets = <u32>column.isAccounting & <u32>(byteAt(start) === 0x28) & <u32>(byteAt(stop - 1) === 0x29);
    const isNegative = inBrackets | <u32>(byteAt(start) === MINUS);
    start += isNegative;
    stop -= inBrackets;
    if ((load<u64>(start) & unitMask) === unit) start += unitLength;
    else if ((load<u64>(stop - unitLength) & unitMask) === unit)
      stop -= unitLength + <u32>(byteAt(stop - unitLength - 1) === SPACE);
    const length = <u32>(stop - start);
    if (length - 1 >= MAX_LENGTH) break;

    const bytes = v128.load(stop - 16);
    const lanes = (0xffff0000 >>> length) & 0xffff;
    const digits = v128.and(i8x16.sub(bytes, v128.load32_splat(CONSTANTS)), v128.load(fillAfter(16 - length)));
    const others = i8x16.bitmask(i8x16.gt_u(digits, v128.load32_splat(CONSTANTS, 4)));
    const marks = i8x16.bitmask(i8x16.eq(bytes, points)) & lanes;
    const groups = i8x16.bitmask(i8x16.eq(bytes, groupMarks)) & lanes;
    const point = <u32>ctz(marks | 0x10000);
    const isGrouped = <i32>(groups !== 0);
    const isMisgrouped =
      <i32>(groups !== (((0x1111 << point) >>> 16) & lanes)) | <i32>(<u32>(byteAt(start) - 0x31) > 8);
    if ((others ^ (marks | groups)) | (marks & (marks - 1)) | (isGrouped & isMisgrouped) | <i32>(others === lanes))
      break;
    const closed = i8x16.swizzle(digits, v128.load(DIGIT_LANES + point * 32 + isGrouped * 16));
    const halves = halvesOf(
      closed,
      v128.load32_splat(CONSTANTS, 8),
      v128.load32_splat(CONSTANTS, 12),
      v128.load32_splat(CONSTANTS, 16),
    );
    if (!storeNumber(out, halves, length, 15 - point + (point >> 4), isNegative, scale, zero)) break;
  }
  return row;
}

function hasQuoteInUnit(column: Column): bool {
  return (
    column.units !== 0 &&
    findEscape(column.units + 1, column.units + 1 + byteAt(column.units)) <= column.units + byteAt(column.units)
  );
}

export function hasPlainNumbers(column: Column): bool {
  const isNumber = column.kind >= Kind.Int && column.kind <= Kind.Float;
  // Quotes are stripped here without a look inside, which is safe only for a mark that no number holds.
  return (
    isNumber &&
    !column.hasNumericNulls &&
    quote < 0x28 &&
    (quote === NONE || quote !== column.thousands) &&
    !hasQuoteInUnit(column)
  );
}

/** See `parsePlainNumbers`. The flag and a negative `scale` are constants where this is inlined. */
// @inline
function parsePlainRun(
  column: Column,
  first: usize,
  end: usize,
  fieldOffset: usize,
  firstOut: usize,
  scale: i32,
  checksOnly: bool,
): usize {
  const zeros = v128.load32_splat(CONSTANTS);
  const nines = v128.load32_splat(CONSTANTS, 4);
  const tens = v128.load32_splat(CONSTANTS, 8);
  const hundreds = v128.load32_splat(CONSTANTS, 12);
  const myriads = v128.load32_splat(CONSTANTS, 16);
  const allowedMark = column.kind === Kind.Float || column.scale ? column.decimal : -1;
  const nothing = i8x16.splat(0);
  const quoteByte = quote;
  // A whole number has no minus zero, and adding zero removes it.
  const zero: f64 = column.kind === Kind.Float ? -0.0 : 0.0;
  let out = firstOut;
  let row = first;
  for (; row < end; row += 4, out += 8) {
    const field = <usize>load<u32>(row) + fieldOffset - 4;
    let start = <usize>load<u32>(field) + 1;
    let stop = <usize>load<u32>(field, 4);
    if (byteAt(start) === quoteByte) {
      start++;
      if (byteAt(--stop) !== quoteByte) break;
    }
    const isNegative = <u32>(byteAt(start) === MINUS);
    const length = <u32>(stop - start) - isNegative;
    if (length - 1 >= MAX_LENGTH) break;

    // bytes    7,-12.5   the cell ends in the last lane
    // digits   00012.5
    // closed   0000125   the lanes up to the mark move on by one
    let digits = v128.and(i8x16.sub(v128.load(stop - 16), zeros), v128.load(fillAfter(16 - length)));
    const others = i8x16.bitmask(i8x16.eq(i8x16.max_u(digits, nines), nines)) ^ 0xffff;
    let decimals: u32 = 0;
    if (others) {
      const lane = <u32>ctz(others);
      // One branch for three doubts: a second mark, a mark alone, and the wrong mark.
      if ((others & (others - 1)) | ((length - 2) >> 31) | (byteAt(stop - 16 + lane) ^ allowedMark)) break;
      if (checksOnly) continue;
      const moved = i8x16.shuffle(nothing, digits, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
      digits = v128.bitselect(digits, moved, v128.load(fillAfter(lane + 1)));
      decimals = 15 - lane;
    }
    if (
      !checksOnly &&
      !storeNumber(out, halvesOf(digits, tens, hundreds, myriads), length, decimals, isNegative, scale, zero)
    )
      break;
  }
  return row;
}

/** Call it before `parseLongFloats`. */
export function prepareLongFloats(): void {
  for (let decimals = 0; decimals < <i32>MAX_LONG_LENGTH; decimals++) needPower(-decimals);
}

/** As `parsePlainNumbers`, for floats of up to 19 digits, as pandas and R write them. The cell ends in the last lane of two vectors. */
export function parseLongFloats(column: Column, first: usize, end: usize, fieldOffset: usize, firstOut: usize): usize {
  const zeros = v128.load32_splat(CONSTANTS);
  const nines = v128.load32_splat(CONSTANTS, 4);
  const quoteByte = quote;
  let row = first;
  for (let out = firstOut; row < end; row += 4, out += 8) {
    const field = <usize>load<u32>(row) + fieldOffset - 4;
    let start = <usize>load<u32>(field) + 1;
    let stop = <usize>load<u32>(field, 4);
    if (byteAt(start) === quoteByte) {
      start++;
      if (byteAt(--stop) !== quoteByte) break;
    }
    const isNegative = <u32>(byteAt(start) === MINUS);
    const length = <u32>(stop - start) - isNegative;
    if (length - 1 >= MAX_LONG_LENGTH) break;
    const cell = fillAfter(32 - length);
    let high = v128.and(i8x16.sub(v128.load(stop - 32), zeros), v128.load(cell));
    let low = v128.and(i8x16.sub(v128.load(stop - 16), zeros), v128.load(cell, 16));
    const others = ~(
      i8x16.bitmask(i8x16.eq(i8x16.max_u(high, nines), nines)) |
      (i8x16.bitmask(i8x16.eq(i8x16.max_u(low, nines), nines)) << 16)
    );
    let decimals = 0;
    if (others) {
      const lane = ctz(others);
      if ((others & (others - 1)) | ((length - 2) >> 31) | (byteAt(stop - 32 + lane) ^ column.decimal)) break;
      const afterMark = fillAfter(lane + 1);
      const movedLow = i8x16.shuffle(high, low, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
      const movedHigh = i8x16.shuffle(high, high, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14);
      high = v128.bitselect(high, movedHigh, v128.load(afterMark));
      low = v128.bitselect(low, movedLow, v128.load(afterMark, 16));
      decimals = 31 - lane;
    }
    if (column.checksOnly) continue;
    const hundreds = v128.load32_splat(CONSTANTS, 12);
    const tens = v128.load32_splat(CONSTANTS, 8);
    const highFours = i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(high, tens), 8), hundreds);
    const lowFours = i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(low, tens), 8), hundreds);
    const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(highFours, lowFours), v128.load32_splat(CONSTANTS, 16));
    const top = rotl<u64>(i64x2.extract_lane(eights, 0), 32);
    const rest = <u64>i64x2.extract_lane(eights, 1);
    if (top >= 1000) break;
    const mantissa = top * 10000000000000000 + (rest & 0xffffffff) * 100000000 + (rest >> 32);
    const bits = mantissa ? nearestDouble(mantissa, -decimals) : 0;
    if (mantissa && !bits) break;
    store<u64>(out, bits | ((<u64>isNegative) << 63));
  }
  return row;
}

/** Writes a double, or a 64-bit integer, for each row from `first` on until a cell is not plain, and returns that row. */
export function parsePlainNumbers(column: Column, first: usize, end: usize, fieldOffset: usize, out: usize): usize {
  if (column.kind === Kind.BigInt) return parsePlainRun(column, first, end, fieldOffset, out, column.scale, false);
  if (column.checksOnly) return parsePlainRun(column, first, end, fieldOffset, out, -1, true);
  return parsePlainRun(column, first, end, fieldOffset, out, -1, false);
}

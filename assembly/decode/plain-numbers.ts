// The fast path for numbers: up to 15 characters of digits, with a minus sign and a decimal mark at most.
// No branch depends on the length of a cell.
import { Kind } from "../abi";
import { byteAt, fillAfter } from "../bytes";
import { quote } from "../scan/dialect";
import { Column } from "./column";
import { POWERS } from "./number";

const MINUS = 0x2d;
const LONGEST: u32 = 15;
const CONSTANTS: usize = memory.data<u32>([0x30303030, 0x09090909, 0x0a010a01, 0x00010064, 0x00012710]);

export function hasPlainNumbers(column: Column): bool {
  const isNumber = column.kind >= Kind.Int && column.kind <= Kind.Float && !column.units;
  // Quotes are stripped here without a look inside, which is safe only for a mark that no number holds.
  return isNumber && column.nullValues === null && quote < 0x2b;
}

/** Writes a double, or a 64-bit integer, for each row from `first` on until a cell is not plain, and returns that row. */
export function parsePlainNumbers(
  column: Column,
  first: usize,
  end: usize,
  fieldOffset: usize,
  firstOut: usize,
): usize {
  const zeros = v128.load32_splat(CONSTANTS);
  const nines = v128.load32_splat(CONSTANTS, 4);
  const tens = v128.load32_splat(CONSTANTS, 8);
  const hundreds = v128.load32_splat(CONSTANTS, 12);
  const myriads = v128.load32_splat(CONSTANTS, 16);
  const allowedMark = column.kind === Kind.Float || column.scale ? column.decimal : -1;
  const scale = column.kind === Kind.BigInt ? column.scale : -1;
  const quoteByte = quote;
  const checksOnly = column.checksOnly && scale < 0;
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
    const isNegative = byteAt(start) === MINUS;
    const length = <u32>(stop - start) - <u32>isNegative;
    if (length - 1 >= LONGEST) break;

    // bytes    7,-12.5   the cell ends in the last lane
    // digits   00012.5
    // closed   0000125   the lanes up to the mark move on by one
    let digits = v128.and(i8x16.sub(v128.load(stop - 16), zeros), v128.load(fillAfter(16 - length)));
    const others = i8x16.bitmask(i8x16.eq(i8x16.max_u(digits, nines), nines)) ^ 0xffff;
    let decimals: u32 = 0;
    if (others) {
      const lane = <u32>ctz(others);
      if (others & (others - 1) || length === 1 || byteAt(stop - 16 + lane) !== allowedMark) break;
      if (checksOnly) continue;
      const moved = i8x16.shuffle(digits, digits, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14);
      digits = v128.bitselect(digits, moved, v128.load(fillAfter(lane + 1)));
      decimals = 15 - lane;
    }
    if (checksOnly) continue;
    const pairs = i16x8.shr_u(i16x8.mul(digits, tens), 8);
    const fours = i32x4.dot_i16x8_s(pairs, hundreds);
    const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), myriads);
    const mantissa = <i64>i32x4.extract_lane(eights, 0) * 100000000 + <i64>i32x4.extract_lane(eights, 1);
    if (scale >= 0) {
      const missing = <u32>scale - decimals;
      if (missing > 18 - length) break;
      const units = mantissa * <i64>load<f64>(POWERS + missing * 8);
      store<i64>(out, isNegative ? -units : units);
      continue;
    }
    // Both operands are exact, so the one rounding is the correct one.
    const magnitude = <f64>mantissa / load<f64>(POWERS + decimals * 8);
    store<f64>(out, reinterpret<f64>(reinterpret<u64>(magnitude) | ((<u64>isNegative) << 63)) + zero);
  }
  return row;
}

// A fast path for the patterns of long floats, whose zeros fall in too many ways for the cache of spellings.
// A plain number's pattern is settled by its length, its sign, the place of its point and its edge zeros, which make one word.
import { byteAt, HASH_MULTIPLIER } from "../bytes";
import { allocateZeroed } from "../memory";
import { fieldEnd, fieldStart } from "../scan/scan";
import { Column } from "./column";
import { POINT } from "./number";
import { MAX_SAFE_NUMBER_LENGTH } from "./patterns";
import { MINUS } from "./signs";

const SLOT_BITS: u64 = 12;
const CONSTANTS: usize = memory.data<u8>([0x30, 9]);

/** 0 for a field that is no plain number. One of up to four bytes, such as `NA`, is its own key. */
// @inline
function keyOf(start: usize, length: u32): u64 {
  if (length <= 4)
    return ((load<u64>(start) & (((<u64>1) << (<u64>length * 8)) - 1)) << 32) | ((<u64>length) << 16) | 0xff;
  if (length > 31) return 0;
  const first = i8x16.sub(v128.load(start), v128.load8_splat(CONSTANTS));
  const second = i8x16.sub(v128.load(start, 16), v128.load8_splat(CONSTANTS));
  const nines = v128.load8_splat(CONSTANTS, 1);
  const nothing = i8x16.splat(0);
  const lanes = ((<u32>1) << length) - 1;
  const digits =
    lanes &
    (i8x16.bitmask(i8x16.eq(i8x16.max_u(first, nines), nines)) |
      (i8x16.bitmask(i8x16.eq(i8x16.max_u(second, nines), nines)) << 16));
  const zeros = lanes & (i8x16.bitmask(i8x16.eq(first, nothing)) | (i8x16.bitmask(i8x16.eq(second, nothing)) << 16));
  const isNegative = <u32>(byteAt(start) === MINUS);
  const marks = lanes ^ digits ^ isNegative;
  const point = ctz(marks | (lanes + 1));
  if (marks ? (marks & (marks - 1)) | (byteAt(start + point) ^ POINT) : <u32>(length > MAX_SAFE_NUMBER_LENGTH))
    return 0;
  const leading = ((zeros + (zeros & ~(digits << 1))) ^ zeros) & zeros;
  const trailingOfWhole = clz(~(zeros << (32 - point)) | ((<u32>(point === 0)) << 31));
  const trailing = clz(~(zeros << (32 - length)));
  return (
    ((<u64>leading) << 32) |
    <u64>((trailing << 24) | (trailingOfWhole << 16) | (point << 8) | (isNegative << 6) | length)
  );
}

/** A slot holds a key and its ordinal. */
// @inline
function slotFor(cache: usize, key: u64): usize {
  return cache + <usize>((key * HASH_MULTIPLIER) >> (64 - SLOT_BITS)) * 16;
}

/** Writes ordinals until a cell is not in the cache, and returns that row. */
export function matchLongPatterns(
  column: Column,
  first: usize,
  end: usize,
  fieldOffset: usize,
  firstOut: usize,
  width: u32,
): usize {
  const cache = column.longPatterns;
  let row = first;
  for (let out = firstOut; row < end; row += 4, out += width) {
    const entry = <usize>load<u32>(row) + fieldOffset;
    const start = fieldStart(entry);
    const key = keyOf(start, <u32>(fieldEnd(entry) - start));
    const slot = slotFor(cache, key);
    if (!key || load<u64>(slot) !== key) break;
    store<u32>(out, load<u32>(slot, 8));
  }
  return row;
}

/** The column takes this path from the first plain float that is added. */
export function addLongPattern(column: Column, start: usize, end: usize, ordinal: i32): void {
  const key = column.hasNumericNulls ? 0 : keyOf(start, <u32>(end - start));
  if (!key) return;
  if (!column.longPatterns) column.longPatterns = allocateZeroed(16 << SLOT_BITS);
  store<u64>(slotFor(column.longPatterns, key), key);
  store<i32>(slotFor(column.longPatterns, key), ordinal, 8);
}

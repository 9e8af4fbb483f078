// The fast path for strings: cells that are copied as they stand, or as they stand between their quotes.
import { NONE } from "../abi";
import { byteAt, copyCell, QUOTE_MARK, splatMark } from "../bytes";
import { escapeByte, quote, skipInitialSpace } from "../scan/dialect";
import { Column, nullHintOf } from "./column";

export function hasPlainStrings(column: Column): bool {
  return !column.trims && !skipInitialSpace && escapeByte === NONE;
}

/**
 * Appends the cells from the row `first` on to `text` until one is not plain, and returns that row.
 * `firstOffset` holds the length of the text so far, and the end of each cell is written after it.
 */
export function copyPlainStrings(
  first: usize,
  end: usize,
  fieldOffset: usize,
  text: usize,
  firstOffset: usize,
  takesEmpty: bool,
  nullHints: u64,
): usize {
  const quotes = splatMark(QUOTE_MARK);
  const quoteByte = quote;
  let offset = firstOffset;
  let out = text + load<u32>(offset);
  let row = first;
  for (; row < end; row += 4) {
    const field = <usize>load<u32>(row) + fieldOffset - 4;
    const start = <usize>load<u32>(field) + 1;
    const length = load<u32>(field, 4) - <u32>start;
    if (length === 0) {
      if (!takesEmpty) break;
    } else if (byteAt(start) !== quoteByte) {
      if (nullHints & nullHintOf(start, length)) break;
      out = copyCell(out, start, length);
    } else {
      // Plain if the first quote after the opening one is the last byte.
      let at: u32 = 0;
      let found = 0;
      for (; found === 0; at += 32) {
        const low = v128.load(start + at, 1);
        const high = v128.load(start + at, 17);
        v128.store(out + at, low);
        v128.store(out + at, high, 16);
        found = i8x16.bitmask(i8x16.eq(low, quotes)) | (i8x16.bitmask(i8x16.eq(high, quotes)) << 16);
      }
      if (at - 32 + ctz(found) !== length - 2 || nullHints & nullHintOf(start + 1, length - 2)) break;
      out += length - 2;
    }
    offset += 4;
    store<u32>(offset, out - text);
  }
  return row;
}

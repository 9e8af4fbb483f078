// Brings the values of a column chunk into one form, once the host has laid its batches end to end.
import { REPORT } from "../../memory";

export function addToWords(words: usize, count: u32, amount: u32): void {
  for (let at = words, end = words + count * 4; at < end; at += 4) store<u32>(at, load<u32>(at) + amount);
}

/** Widens numbers of `width` bytes to 32-bit words. It may write three words too many. */
export function widenToWords(words: usize, numbers: usize, count: u32, width: u32): void {
  for (let at: u32 = 0; at < count; at += 4) {
    let four = v128.load(numbers + at * width);
    if (width === 1) four = i16x8.extend_low_i8x16_u(four);
    if (width < 4) four = i32x4.extend_low_i16x8_u(four);
    v128.store(words + at * 4, four);
  }
}

/** Fills the words with 0, 1, 2 and so on. */
export function countUp(words: usize, count: u32): void {
  for (let at: u32 = 0; at < count; at++) store<u32>(words + at * 4, at);
}

/** An ordinal with no label is null. */
export function markNulls(nulls: usize, ordinals: usize, count: u32, labelCount: u32): void {
  for (let at: u32 = 0; at < count; at++) store<u8>(nulls + at, <u32>(load<u32>(ordinals + at * 4) >= labelCount));
}

/** Closes the gaps among values of 4 or 8 bytes, writes 1 to `levels` for each row that has one, and returns how many do. */
export function dropNulls(values: usize, width: u32, nulls: usize, count: u32, levels: usize): u32 {
  let kept: u32 = 0;
  for (let row: u32 = 0; row < count; row++) {
    const hasValue = <u32>(load<u8>(nulls + row) === 0);
    if (width === 8) store<u64>(values + kept * 8, load<u64>(values + row * 8));
    else store<u32>(values + kept * 4, load<u32>(values + row * 4));
    store<u32>(levels + row * 4, hasValue);
    kept += hasValue;
  }
  return kept;
}

//   lists         [a, b]  null  []  [c]
//   repetition    0  1    0     0   0       1 goes on with the same list
//   definition    2  2    0     1   2       one less each where no list can be null
/**
 * Writes the levels of lists, and drops the items of null lists. Returns the number of levels, and reports the number of items
 * left.
 */
export function listLevels(
  offsets: usize,
  items: usize,
  nulls: usize,
  count: u32,
  ofEmpty: u32,
  repetitions: usize,
  definitions: usize,
): u32 {
  let level: u32 = 0;
  let kept: u32 = 0;
  for (let row: u32 = 0; row < count; row++) {
    const isNull = load<u8>(nulls + row) !== 0;
    const start = load<u32>(offsets + row * 4);
    const end = isNull ? start : load<u32>(offsets + row * 4, 4);
    for (let item = start; item < end; item++, level++) {
      store<u32>(repetitions + level * 4, <u32>(item > start));
      store<u32>(definitions + level * 4, ofEmpty + 1);
      store<u32>(items + kept++ * 4, load<u32>(items + item * 4));
    }
    if (end > start) continue;
    store<u32>(repetitions + level * 4, 0);
    store<u32>(definitions + level++ * 4, isNull ? 0 : ofEmpty);
  }
  store<u32>(REPORT, kept);
  return level;
}

/** Converts doubles that are multiples of `unit` to 64-bit counts of that unit, in place. */
export function toIntegers(values: usize, count: u32, unit: f64): void {
  for (let at = values, end = values + count * 8; at < end; at += 8)
    store<i64>(at, <i64>(unit === 1 ? load<f64>(at) : load<f64>(at) / unit));
}

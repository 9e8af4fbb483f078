// Numbers the groups of a table's rows, and adds its values up by group. The host copies the columns in.
import { Addend, GROUP_SLOTS } from "../abi";

/** A slot of a cache of splits holds the inverted group, an ordinal, and the finer group that they make. */
// @inline
export function splitSlot(cache: usize, group: u32, ordinal: u32): usize {
  return cache + ((group * 257 + ordinal) & (GROUP_SLOTS - 1)) * 16;
}

/** Replaces each row's group by a finer one, up to the first row that the cache lacks. Returns that row. */
export function splitGroups(groups: usize, ordinals: usize, width: u32, cache: usize, first: u32, count: u32): u32 {
  const mask = u32.MAX_VALUE >> (32 - width * 8);
  let row = first;
  for (let at = ordinals + first * width; row < count; row++, at += width) {
    const group = load<u32>(groups + row * 4);
    const ordinal = load<u32>(at) & mask;
    const slot = splitSlot(cache, group, ordinal);
    if ((load<u32>(slot) ^ ~group) | (load<u32>(slot, 4) ^ ordinal)) break;
    store<u32>(groups + row * 4, load<u32>(slot, 8));
  }
  return row;
}

/** As `splitGroups`, for ordinals of one byte. The table has 256 words for each group: an inverted finer group, or 0. */
export function splitByBytes(groups: usize, ordinals: usize, table: usize, first: u32, count: u32): u32 {
  let group = groups + first * 4;
  let at = ordinals + first;
  for (const end = ordinals + count; at < end; at++, group += 4) {
    const entry = load<u32>(table + ((load<u32>(group) << 8) + load<u8>(at)) * 4);
    if (!entry) break;
    store<u32>(group, ~entry);
  }
  return <u32>(at - ordinals);
}

/** A total is two doubles: the sum, and what its roundings have lost. */
function addFloats(totals: usize, groups: usize, values: usize, count: u32): void {
  for (let row: u32 = 0; row < count; row++) {
    const total = totals + load<u32>(groups + row * 4) * 16;
    const before = load<f64>(total);
    const value = load<f64>(values + row * 8);
    const sum = before + value;
    const added = sum - before;
    store<f64>(total, sum);
    store<f64>(total, load<f64>(total, 8) + (before - (sum - added) + (value - added)), 8);
  }
}

/** A total is an integer of 128 bits, which no number of rows can overflow. */
function addWholes(totals: usize, groups: usize, values: usize, addend: Addend, count: u32): void {
  for (let row: u32 = 0; row < count; row++) {
    const total = totals + load<u32>(groups + row * 4) * 16;
    let value: i64;
    if (addend === Addend.Byte) value = load<u8>(values + row);
    else value = addend === Addend.WholeDouble ? <i64>load<f64>(values + row * 8) : load<i64>(values + row * 8);
    const low = load<u64>(total) + <u64>value;
    store<u64>(total, low);
    store<i64>(total, load<i64>(total, 8) + (value >> 63) + <i64>(low < <u64>value), 8);
  }
}

export function addByGroup(totals: usize, groups: usize, values: usize, addend: Addend, count: u32): void {
  if (addend === Addend.Float) addFloats(totals, groups, values, count);
  else addWholes(totals, groups, values, addend, count);
}

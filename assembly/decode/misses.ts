// An enum's cache of spellings also holds the cells that are no member, so that they take the fast path too.
// In place of an ordinal they have their status, negated. A second pass over the values settles them.
import { Kind, NONE, Status } from "../abi";
import { lanesBelow } from "../bytes";
import { Column } from "./column";
import { fallbackOrdinal, settle } from "./outcomes";

export function cacheMiss(column: Column, start: usize, length: u32, status: Status, width: u32): void {
  const spellings = column.spellings;
  const hasFreeOrdinal = <u64>column.maxMembers + status <= (<u64>1) << (<u64>width * 8);
  // Misses are cached only while the cache is at most half full, so that free text leaves room for the members.
  if (column.kind !== Kind.Enum || !hasFreeOrdinal || spellings.count * 2 > spellings.maxCapacity) return;
  spellings.add(start, length, -status);
  column.cachedMisses |= 1 << status;
}

/** One bit for the first byte of each value that is `wanted`, in the 16 bytes from `at`. */
// @inline
function findValues(at: usize, wanted: i32, width: u32): i32 {
  const values = v128.load(at);
  if (width === 1) return i8x16.bitmask(i8x16.eq(values, i8x16.splat(<i8>wanted)));
  if (width === 2) return i8x16.bitmask(i16x8.eq(values, i16x8.splat(<i16>wanted))) & 0x5555;
  return i8x16.bitmask(i32x4.eq(values, i32x4.splat(wanted))) & 0x1111;
}

function settleAll(column: Column, status: Status, values: usize, end: usize, width: u32): void {
  for (let block = values; block < end; block += 64) {
    let found: u64 = 0;
    for (let at = block; at < min(end, block + 64); at += 16)
      found |= (<u64>(findValues(at, -status, width) & lanesBelow(<u32>(end - at)))) << (<u64>(at - block));
    for (; found; found &= found - 1) {
      const at = block + <usize>ctz(found);
      const row = <u32>(at - values) >> ctz(width);
      const value = settle(column, row, status) ? fallbackOrdinal(column, row) : NONE;
      if (width === 1) store<u8>(at, value);
      else if (width === 2) store<u16>(at, value);
      else store<u32>(at, value);
    }
  }
}

export function settleMisses(column: Column, count: u32, values: usize, width: u32): void {
  for (let statuses = column.cachedMisses; statuses; statuses &= statuses - 1)
    settleAll(column, ctz(statuses), values, values + count * width, width);
}

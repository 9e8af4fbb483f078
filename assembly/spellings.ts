// The hot path: a bounded cache from raw cells, quotes and all, to ordinals.
// A key is the cell filled to 32 bytes, and lower-cased where the column ignores case.
import { fillAfter, lowerCase, UPPER_LIMIT, UPPER_SHIFT } from "./bytes";
import { allocate, allocateZeroed, heapTop } from "./memory";

const KEY_BYTES: u32 = 32;
/** Sparse slots make a second probe, and its mispredicted branch, rare. */
const SLOTS_PER_KEY: u32 = 16;
/** Beyond this the slots would crowd the keys out of the processor's cache. */
const MOST_SPARSE_SLOTS: u32 = 1 << 17;
const LONGEST_CHAIN: u32 = 16;
const FIRST_CAPACITY: u32 = 16;
/** No cache grows once the heap is this large, however many columns there are. */
const HEAP_BUDGET: usize = 48 << 20;

// Read from memory, these stay in registers; as constants V8 rebuilds them for every cell.
const CASE_BYTES: usize = memory.data<i8>([UPPER_SHIFT, UPPER_LIMIT]);

// @inline
function hashOf(low: v128, high: v128): u64 {
  const both = i64x2.add(low, i64x2.add(high, i64x2.add(high, high)));
  const first = <u64>i64x2.extract_lane(both, 0) * 0x9e3779b97f4a7c15;
  return (rotl<u64>(first, 32) + <u64>i64x2.extract_lane(both, 1)) * 0x9e3779b97f4a7c15;
}

@unmanaged
export class Spellings {
  /** Key numbers. Key 0 equals no cell and marks a free slot. */
  slots: usize;
  keys: usize;
  ordinals: usize;
  count: u32;
  capacity: u32;
  maxCapacity: u32;
  hashShift: u32;
  /** The count that `rollBack` returns to. */
  kept: u32;
  caseBit: i8;

  static create(ignoresCase: bool, maxCapacity: u32): Spellings {
    const cache = changetype<Spellings>(allocateZeroed(offsetof<Spellings>()));
    cache.caseBit = ignoresCase ? 0x20 : 0;
    cache.maxCapacity = maxCapacity;
    cache.resize(FIRST_CAPACITY);
    memory.fill(cache.keys, 0xfe, KEY_BYTES);
    cache.count = cache.kept = 1;
    return cache;
  }

  /**
   * Writes ordinals, `width` bytes apart, until a cell is not in the cache, and returns that row.
   * The loop makes no call, so that all of its state stays in registers.
   */
  matchRows(first: usize, end: usize, fieldOffset: usize, firstOut: usize, width: u32): usize {
    const shift = v128.load8_splat(CASE_BYTES);
    const limit = v128.load8_splat(CASE_BYTES, 1);
    const caseBit = i8x16.splat(this.caseBit);
    const slots = this.slots;
    const keys = this.keys;
    const ordinals = this.ordinals;
    const hashShift = <u64>this.hashShift;
    const entryBefore = fieldOffset - 4;
    let out = firstOut;
    for (let row = first; row < end; row += 4) {
      const entry = <usize>load<u32>(row) + entryBefore;
      const before = load<u32>(entry);
      const length = load<u32>(entry, 4) - before - 1;
      if (length > KEY_BYTES) return row;
      const fill = fillAfter(length);
      const low = lowerCase(v128.or(v128.load(before, 1), v128.load(fill)), shift, limit, caseBit);
      const high = lowerCase(v128.or(v128.load(before, 17), v128.load(fill, 16)), shift, limit, caseBit);
      let slot = slots + ((<usize>(hashOf(low, high) >> hashShift)) << 2);
      let found = load<u32>(slot);
      while (true) {
        const key = keys + found * KEY_BYTES;
        if (!v128.any_true(v128.or(v128.xor(low, v128.load(key)), v128.xor(high, v128.load(key, 16))))) break;
        if (found === 0) return row;
        slot += 4;
        found = load<u32>(slot);
      }
      // Four bytes whatever the width: the next row overwrites the surplus.
      store<u32>(out, load<u32>(ordinals + (found << 2)));
      out += width;
    }
    return end;
  }

  /** Remembers a cell that `matchRows` did not find, if there is room. */
  add(start: usize, length: u32, ordinal: i32): void {
    if (length > KEY_BYTES) return;
    if (this.count === this.capacity) {
      if (this.capacity >= this.maxCapacity || heapTop() > HEAP_BUDGET) return;
      this.resize(this.capacity * 4);
    }
    const key = this.keys + this.count * KEY_BYTES;
    for (let at: u32 = 0; at < KEY_BYTES; at += 16) {
      const bytes = v128.or(v128.load(start + at), v128.load(fillAfter(length) + at));
      v128.store(
        key + at,
        lowerCase(bytes, i8x16.splat(UPPER_SHIFT), i8x16.splat(UPPER_LIMIT), i8x16.splat(this.caseBit)),
      );
    }
    store<i32>(this.ordinals + this.count * 4, ordinal);
    if (this.link(this.count)) this.count++;
  }

  rollBack(): void {
    while (this.count > this.kept) {
      const number = --this.count;
      const home = this.homeSlot(number);
      for (let slot = home; slot < home + LONGEST_CHAIN * 4; slot += 4) {
        if (load<u32>(slot) === number) store<u32>(slot, 0);
      }
    }
  }

  private homeSlot(number: u32): usize {
    const key = this.keys + number * KEY_BYTES;
    return this.slots + ((<usize>(hashOf(v128.load(key), v128.load(key, 16)) >> this.hashShift)) << 2);
  }

  private link(number: u32): bool {
    const home = this.homeSlot(number);
    for (let slot = home; slot < home + LONGEST_CHAIN * 4; slot += 4) {
      if (load<u32>(slot)) continue;
      store<u32>(slot, number);
      return true;
    }
    return false;
  }

  private resize(capacity: u32): void {
    const slotCount = min(capacity * SLOTS_PER_KEY, max(capacity * 2, MOST_SPARSE_SLOTS));
    const keys = allocate(capacity * KEY_BYTES);
    const ordinals = allocate(capacity * 4);
    memory.copy(keys, this.keys, this.count * KEY_BYTES);
    memory.copy(ordinals, this.ordinals, this.count * 4);
    this.keys = keys;
    this.ordinals = ordinals;
    this.capacity = capacity;
    // Chains run on past the last slot, and always meet a free one.
    this.slots = allocateZeroed((slotCount + LONGEST_CHAIN) * 4);
    this.hashShift = 64 - ctz(slotCount);
    for (let number: u32 = 1; number < this.count; number++) this.link(number);
  }
}

// A bounded cache from whole raw cells to lists of ordinals. People tick the same few boxes, so most cells need no splitting.
// An entry is the number of items, the cell's length, the cell filled with 0xFF to whole blocks, and the ordinals.
import { copyShort, fillAfter, LONGEST_FILL } from "../bytes";
import { allocate, allocateZeroed, heapTop } from "../memory";

const BLOCK: u32 = LONGEST_FILL;
const KEY: u32 = 16;
const MOST_CELLS: u32 = 4096;
const SLOT_BITS: u32 = 15;
const LONGEST_CHAIN: u32 = 16;
/** Chains run on past the last slot, and always meet a free one. */
const SLOT_BYTES: u32 = ((1 << SLOT_BITS) + LONGEST_CHAIN + 1) * 4;
const ENTRY_BYTES: u32 = 1 << 19;
/** A table with hundreds of lists gets a cache for its first few. */
const HEAP_BUDGET: usize = 24 << 20;
const MULTIPLIER: u64 = 0x9e3779b97f4a7c15;

// @inline
function mixIn(sum: v128, bytes: v128): v128 {
  return i64x2.add(i64x2.add(sum, sum), bytes);
}

// @inline
function unlike(first: v128, second: v128, key: usize): v128 {
  return v128.or(v128.xor(first, v128.load(key)), v128.xor(second, v128.load(key, 16)));
}

@unmanaged
export class KnownLists {
  /** Each holds the address of an entry, or 0. */
  slots: usize;
  entries: usize;
  used: u32;
  count: u32;
  /** Of the ordinals, in bytes. */
  width: u32;
  /** Where the cell that `copyRows` stopped at belongs. */
  home: usize;
  freeSlot: usize;

  static create(): KnownLists | null {
    if (heapTop() > HEAP_BUDGET) return null;
    const known = changetype<KnownLists>(allocateZeroed(offsetof<KnownLists>()));
    known.slots = allocateZeroed(SLOT_BYTES);
    known.entries = allocate(ENTRY_BYTES);
    return known;
  }

  clear(): void {
    if (this.count) memory.fill(this.slots, 0, SLOT_BYTES);
    this.count = this.used = 0;
  }

  /** Writes ordinals and offsets until a cell is not in the cache, and returns that row. It makes no call. */
  copyRows(first: usize, end: usize, fieldOffset: usize, firstOffset: usize, out: usize): usize {
    let offset = firstOffset;
    let row = first;
    for (; row < end; row += 4, offset += 4) {
      const field = <usize>load<u32>(row) + fieldOffset - 4;
      const start = load<u32>(field) + 1;
      const length = load<u32>(field, 4) - start;
      // Only a long cell has a head. Its last block is held in registers.
      const head = length & ~(BLOCK - 1);
      let sum = i8x16.splat(0);
      for (let at: u32 = 0; at < head; at += 32)
        sum = mixIn(mixIn(sum, v128.load(start + at)), v128.load(start + at, 16));
      const tail = start + head;
      const fill = fillAfter(length - head);
      const a = v128.or(v128.load(tail), v128.load(fill));
      const b = v128.or(v128.load(tail, 16), v128.load(fill, 16));
      const c = v128.or(v128.load(tail, 32), v128.load(fill, 32));
      const d = v128.or(v128.load(tail, 48), v128.load(fill, 48));
      const e = v128.or(v128.load(tail, 64), v128.load(fill, 64));
      const f = v128.or(v128.load(tail, 80), v128.load(fill, 80));
      const g = v128.or(v128.load(tail, 96), v128.load(fill, 96));
      const h = v128.or(v128.load(tail, 112), v128.load(fill, 112));
      sum = mixIn(mixIn(mixIn(mixIn(sum, a), b), c), d);
      sum = mixIn(mixIn(mixIn(mixIn(sum, e), f), g), h);
      const hash = (<u64>i64x2.extract_lane(sum, 0) + rotl<u64>(i64x2.extract_lane(sum, 1), 29)) * MULTIPLIER;
      const home = this.slots + <usize>(hash >> (64 - SLOT_BITS)) * 4;
      let entry: usize = 0;
      for (let slot = home; ; slot += 4) {
        entry = load<u32>(slot);
        if (!entry) {
          this.home = home;
          this.freeSlot = slot;
          return row;
        }
        if (load<u32>(entry, 4) !== length) continue;
        const key = entry + KEY + head;
        let differences = v128.or(
          v128.or(unlike(a, b, key), unlike(c, d, key + 32)),
          v128.or(unlike(e, f, key + 64), unlike(g, h, key + 96)),
        );
        for (let at: u32 = 0; at < head; at += 32)
          differences = v128.or(
            differences,
            unlike(v128.load(start + at), v128.load(start + at, 16), entry + KEY + at),
          );
        if (!v128.any_true(differences)) break;
      }
      const before = load<u32>(offset);
      const count = load<u32>(entry);
      copyShort(out + before * this.width, entry + KEY + head + BLOCK, count * this.width);
      store<u32>(offset, before + count, 4);
    }
    return row;
  }

  /** Remembers the cell that `copyRows` stopped at. Returns false if the cells are too many to be worth it. */
  add(start: usize, length: u32, ordinals: usize, count: u32): bool {
    const keyBytes = (length & ~(BLOCK - 1)) + BLOCK;
    const size = <u64>KEY + keyBytes + ((<u64>count * this.width + 15) & ~15);
    const isCrowded = this.freeSlot - this.home >= LONGEST_CHAIN * 4;
    if (this.count === MOST_CELLS || size > ENTRY_BYTES - this.used || isCrowded) return false;
    const entry = this.entries + this.used;
    store<u32>(entry, count);
    store<u32>(entry, length, 4);
    memory.copy(entry + KEY, start, length);
    memory.fill(entry + KEY + length, 0xff, keyBytes - length);
    memory.copy(entry + KEY + keyBytes, ordinals, count * this.width);
    store<u32>(this.freeSlot, entry);
    this.used += <u32>size;
    this.count++;
    return true;
  }
}

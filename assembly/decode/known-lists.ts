// A bounded cache from whole raw cells to lists of ordinals. People tick the same few boxes, so most cells need no splitting.
import { fillAfter, HASH_MULTIPLIER } from "../bytes";
import { allocate, allocateZeroed, heapTop } from "../memory";

// An entry is the cell's length, the number of its items, their ordinals, and the cell, filled with 0xFF to whole blocks.
const COUNT: u32 = 4;
const ORDINALS: u32 = 16;
const KEY: u32 = 48;
const BLOCK: u32 = 64;

const MAX_CELLS: u32 = 4096;
const ENTRY_BYTES: u32 = 1 << 19;
const SLOT_BITS: u32 = 15;
const MAX_CHAIN_LENGTH: u32 = 8;
/** Chains run on past the last slot, and always meet a free one. */
const SLOT_BYTES: u32 = ((1 << SLOT_BITS) + MAX_CHAIN_LENGTH + 1) * 4;
/** A table with hundreds of lists gets a cache for its first few. */
const HEAP_BUDGET: usize = 24 << 20;

/** Hashes the length and three words of the cell. Reading all of it would hold up the lookup. */
// @inline
function hashOf(start: usize, length: u32): u64 {
  if (length < 8) return (load<u64>(start) | load<u64>(fillAfter(length))) * HASH_MULTIPLIER;
  const middle = rotl<u64>(load<u64>(start + ((length - 8) >> 1)), 23);
  return (load<u64>(start) + length + middle + load<u64>(start + length - 8) * 5) * HASH_MULTIPLIER;
}

// @inline
function differences(entry: usize, a: v128, b: v128, c: v128, d: v128): v128 {
  const first = v128.or(v128.xor(a, v128.load(entry, KEY)), v128.xor(b, v128.load(entry, KEY + 16)));
  return v128.or(first, v128.or(v128.xor(c, v128.load(entry, KEY + 32)), v128.xor(d, v128.load(entry, KEY + 48))));
}

/** For an entry of the same length. */
// @inline
function isEntryOf(entry: usize, start: usize, length: u32): bool {
  const head = length & ~(BLOCK - 1);
  const tail = start + head;
  const fill = fillAfter(length - head);
  let unlike = differences(
    entry + head,
    v128.or(v128.load(tail), v128.load(fill)),
    v128.or(v128.load(tail, 16), v128.load(fill, 16)),
    v128.or(v128.load(tail, 32), v128.load(fill, 32)),
    v128.or(v128.load(tail, 48), v128.load(fill, 48)),
  );
  for (let at = start, key = entry; at < tail; at += BLOCK, key += BLOCK)
    unlike = v128.or(unlike, differences(key, v128.load(at), v128.load(at, 16), v128.load(at, 32), v128.load(at, 48)));
  return !v128.any_true(unlike);
}

@unmanaged
export class KnownLists {
  /** Each holds the address of an entry, or 0. */
  slots: usize;
  entries: usize;
  used: u32;
  count: u32;
  /** The bytes of one ordinal. */
  width: u32;
  /** Where the cell that `copyRows` stopped at belongs. */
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
    let row = first;
    for (let offset = firstOffset; row < end; row += 4, offset += 4) {
      const field = <usize>load<u32>(row) + fieldOffset - 4;
      const start = load<u32>(field) + 1;
      const length = load<u32>(field, 4) - start;
      let entry: usize;
      for (let slot = this.homeOf(start, length); ; slot += 4) {
        entry = load<u32>(slot);
        if (!entry) {
          this.freeSlot = slot;
          return row;
        }
        if (load<u32>(entry) !== length) continue;
        if (isEntryOf(entry, start, length)) break;
      }
      const before = load<u32>(offset);
      const to = out + before * this.width;
      v128.store(to, v128.load(entry, ORDINALS));
      v128.store(to, v128.load(entry, ORDINALS + 16), 16);
      store<u32>(offset, before + load<u32>(entry, COUNT), 4);
    }
    return row;
  }

  /** Remembers the cell that `copyRows` stopped at. Returns false if such cells are too many or too long for that. */
  add(start: usize, length: u32, ordinals: usize, count: u32): bool {
    const keyBytes = (length & ~(BLOCK - 1)) + BLOCK;
    const isFull = this.count === MAX_CELLS || this.used + KEY + keyBytes > ENTRY_BYTES;
    const isCrowded = this.freeSlot - this.homeOf(start, length) >= MAX_CHAIN_LENGTH * 4;
    if (isFull || isCrowded || count > (KEY - ORDINALS) / this.width) return false;
    const entry = this.entries + this.used;
    store<u32>(entry, length);
    store<u32>(entry, count, COUNT);
    memory.copy(entry + ORDINALS, ordinals, count * this.width);
    memory.copy(entry + KEY, start, length);
    memory.fill(entry + KEY + length, 0xff, keyBytes - length);
    store<u32>(this.freeSlot, entry);
    this.used += KEY + keyBytes;
    this.count++;
    return true;
  }

  @inline
  private homeOf(start: usize, length: u32): usize {
    return this.slots + <usize>(hashOf(start, length) >> (64 - SLOT_BITS)) * 4;
  }
}

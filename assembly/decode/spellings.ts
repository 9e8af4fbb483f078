// The hot path: a bounded cache from raw cells, quotes and all, to ordinals.
// An entry is the ordinal, and then the cell, filled with 0xFF to the length of the cache's keys.
import { fillAfter, HASH_MULTIPLIER, lowerCase, MARKS, MAX_FILL_LENGTH, SHIFT_MARK } from "../bytes";
import { allocate, allocateZeroed, heapTop } from "../memory";

const KEY: u32 = 8;
const SHORT_KEY_BYTES: u32 = 32;
/** Longer keys slow every cell down, so the cache takes them only after this many long cells in one window. */
const MIN_LONG_CELLS: u32 = 100;
const FIRST_CAPACITY: u32 = 16;
/** Sparse slots make a second probe, and its mispredicted branch, rare. */
const SLOTS_PER_KEY: u32 = 32;
/** Beyond this the slots would crowd the entries out of the processor's cache. */
const MAX_SPARSE_SLOTS: u32 = 1 << 17;
const MAX_CHAIN_LENGTH: u32 = 16;
/** Beyond this many spellings the cache lower-cases each cell, which then costs less than the extra keys would. */
const MAX_CASED_KEYS: u32 = 256;
/** No cache grows once the heap is this large, however many columns there are. */
const HEAP_BUDGET: usize = 72 << 20;

/** The marks with which `lowerCase` turns 1 to 9 into 0xBF, a byte that UTF-8 never has in a digit's place. */
const DIGIT_FOLDING: usize = memory.data<u8>([0x80 - 0x31, 0x80 + 9, 0x8f]);

/** A free slot holds 0, and so leads to the entry at this address, which equals no cell. */
const NO_ENTRY: usize = memory.data(KEY + MAX_FILL_LENGTH, 16);
memory.fill(NO_ENTRY + KEY, 0xfe, MAX_FILL_LENGTH);
/** A list of one row, the bounds of its field, and its ordinal. */
const LONE_ROW: usize = memory.data(16, 4);
const NO_FOLDING: usize = memory.data(3);
/** The cell in hand, as a long key. */
const LONG_KEY: usize = memory.data(MAX_FILL_LENGTH, 16);

// @inline
function hashOf(low: v128, high: v128, isWide: bool): u64 {
  const both = isWide ? i64x2.add(low, i64x2.add(high, i64x2.add(high, high))) : low;
  return (<u64>i64x2.extract_lane(both, 0) + rotl<u64>(i64x2.extract_lane(both, 1), 29)) * HASH_MULTIPLIER;
}

/** Folds a long key into two vectors, for `hashOf`. A key of 32 bytes stays as it is. */
// @inline
function mixIn(sum: v128, bytes: v128): v128 {
  return i64x2.add(i64x2.add(i64x2.shl(sum, 3), i64x2.shr_u(sum, 5)), bytes);
}

// @inline
function differs(entry: usize, low: v128, high: v128, isWide: bool): bool {
  const inLow = i8x16.eq(low, v128.load(entry, NO_ENTRY + KEY));
  return (
    i8x16.bitmask(isWide ? v128.and(inLow, i8x16.eq(high, v128.load(entry, NO_ENTRY + KEY + 16))) : inLow) !== 0xffff
  );
}

// @inline
function keyDiffers(entry: usize, a: v128, b: v128, c: v128, d: v128, vectors: u32): bool {
  if (vectors < 4) return differs(entry, a, b, vectors === 2);
  return <bool>(<i32>differs(entry, a, b, true) | <i32>differs(entry + 32, c, d, true));
}

/**
 * Writes ordinals, `width` bytes apart, until a cell is not in the cache, and returns that row.
 * It makes no call, so that its state stays in registers. A key has 1, 2 or 4 vectors, of which four are
 * never folded. These two are constants where it is inlined.
 */
// @inline
function matchRun(
  cache: Spellings,
  first: usize,
  end: usize,
  fieldOffset: usize,
  firstOut: usize,
  width: u32,
  vectors: u32,
  isFolded: bool,
): usize {
  const shift = v128.load8_splat(cache.folding);
  const limit = v128.load8_splat(cache.folding, 1);
  const caseBit = v128.load8_splat(cache.folding, 2);
  const slots = cache.slots;
  const hashShift = <u64>cache.hashShift;
  let out = firstOut;
  let row = first;
  do {
    const field = <usize>load<u32>(row) + fieldOffset - 4;
    const before = load<u32>(field);
    const length = load<u32>(field, 4) - before - 1;
    if (length > vectors * 16) break;
    const fill = fillAfter(length);
    let a = v128.or(v128.load(before, 1), v128.load(fill));
    let b = vectors > 1 ? v128.or(v128.load(before, 17), v128.load(fill, 16)) : a;
    const c = vectors > 2 ? v128.or(v128.load(before, 33), v128.load(fill, 32)) : a;
    const d = vectors > 2 ? v128.or(v128.load(before, 49), v128.load(fill, 48)) : a;
    if (isFolded) a = lowerCase(a, shift, limit, caseBit);
    if (isFolded && vectors > 1) b = lowerCase(b, shift, limit, caseBit);
    const hash = vectors > 2 ? hashOf(mixIn(a, c), mixIn(b, d), true) : hashOf(a, b, vectors > 1);
    let slot = slots + ((<usize>(hash >> hashShift)) << 2);
    let entry = load<u32>(slot);
    if (keyDiffers(entry, a, b, c, d, vectors)) {
      do {
        if (entry === 0) return row;
        slot += 4;
        entry = load<u32>(slot);
      } while (keyDiffers(entry, a, b, c, d, vectors));
    }
    // Four bytes whatever the width: the next row overwrites the surplus.
    store<u32>(out, load<u32>(entry, NO_ENTRY));
    out += width;
    row += 4;
  } while (row < end);
  return row;
}

/** As `matchRun`, for any keys of more than 32 bytes. Every cell takes as many steps, so the loops are easy to predict. */
function matchLongRun(
  cache: Spellings,
  first: usize,
  end: usize,
  fieldOffset: usize,
  firstOut: usize,
  width: u32,
): usize {
  const shift = v128.load8_splat(cache.marks());
  const limit = v128.load8_splat(cache.marks(), 1);
  const caseBit = v128.load8_splat(cache.marks(), 2);
  const keyBytes = cache.keyBytes;
  let row = first;
  for (let out = firstOut; row < end; row += 4, out += width) {
    const field = <usize>load<u32>(row) + fieldOffset - 4;
    const start = load<u32>(field) + 1;
    const length = load<u32>(field, 4) - start;
    if (length > keyBytes) break;
    const fill = fillAfter(length);
    let low = i8x16.splat(0);
    let high = low;
    for (let at: u32 = 0; at < keyBytes; at += 32) {
      const left = lowerCase(v128.or(v128.load(start + at), v128.load(fill + at)), shift, limit, caseBit);
      const right = lowerCase(v128.or(v128.load(start + at, 16), v128.load(fill + at, 16)), shift, limit, caseBit);
      v128.store(at, left, LONG_KEY);
      v128.store(at, right, LONG_KEY + 16);
      low = mixIn(low, left);
      high = mixIn(high, right);
    }
    let entry: u32 = 0;
    for (let slot = cache.slotFor(hashOf(low, high, true)); ; slot += 4) {
      entry = load<u32>(slot);
      if (entry === 0) return row;
      let unlike = i8x16.splat(0);
      for (let at: u32 = 0; at < keyBytes; at += 32) {
        const inLeft = v128.xor(v128.load(at, LONG_KEY), v128.load(entry + at, NO_ENTRY + KEY));
        const inRight = v128.xor(v128.load(at, LONG_KEY + 16), v128.load(entry + at, NO_ENTRY + KEY + 16));
        unlike = v128.or(unlike, v128.or(inLeft, inRight));
      }
      if (!v128.any_true(unlike)) break;
    }
    store<u32>(out, load<u32>(entry, NO_ENTRY));
  }
  return row;
}

@unmanaged
export class Spellings {
  /** Each holds the address of an entry, less `NO_ENTRY`. */
  slots: usize;
  entries: usize;
  count: u32;
  capacity: u32;
  maxCapacity: u32;
  hashShift: u32;
  /** The count that `rollBack` returns to. */
  kept: u32;
  mayFold: bool;
  /** The keys are in lower case, or whatever the three marks at `folding` make of them. */
  isFolded: bool;
  folding: usize;
  /** Some key is longer than one vector. */
  isWide: bool;
  keyBytes: u32;
  /** The cells of this window that were too long for a key. */
  longCells: u32;

  static create(ignoresCase: bool, maxCapacity: u32): Spellings {
    const cache = changetype<Spellings>(allocateZeroed(offsetof<Spellings>()));
    cache.mayFold = ignoresCase;
    cache.folding = MARKS + SHIFT_MARK;
    cache.maxCapacity = maxCapacity;
    cache.keyBytes = SHORT_KEY_BYTES;
    cache.resize(FIRST_CAPACITY);
    return cache;
  }

  /** Makes an empty cache take the digits 1 to 9 for the same. */
  foldDigits(): void {
    this.isFolded = true;
    this.folding = DIGIT_FOLDING;
  }

  @inline
  marks(): usize {
    return this.isFolded ? this.folding : NO_FOLDING;
  }

  @inline
  slotFor(hash: u64): usize {
    return this.slots + ((<usize>(hash >> this.hashShift)) << 2);
  }

  /** See `matchRun`. There is at least one row. */
  matchRows(first: usize, end: usize, fieldOffset: usize, out: usize, width: u32): usize {
    if (this.keyBytes === 64 && !this.isFolded) return matchRun(this, first, end, fieldOffset, out, width, 4, false);
    if (this.keyBytes > SHORT_KEY_BYTES) return matchLongRun(this, first, end, fieldOffset, out, width);
    if (this.isFolded) {
      if (this.isWide) return matchRun(this, first, end, fieldOffset, out, width, 2, true);
      return matchRun(this, first, end, fieldOffset, out, width, 1, true);
    }
    if (this.isWide) return matchRun(this, first, end, fieldOffset, out, width, 2, false);
    return matchRun(this, first, end, fieldOffset, out, width, 1, false);
  }

  has(start: usize, length: u32): bool {
    store<u32>(LONE_ROW, LONE_ROW + 8);
    store<u32>(LONE_ROW, start - 1, 4);
    store<u32>(LONE_ROW, start + length, 8);
    return this.matchRows(LONE_ROW, LONE_ROW + 4, 0, LONE_ROW + 12, 4) !== LONE_ROW;
  }

  /** Remembers a cell that `matchRows` did not find, if there is room. */
  add(start: usize, length: u32, ordinal: i32): void {
    if (length > this.keyBytes && !this.lengthenKeys(length)) return;
    if (this.count === this.capacity && !this.makeRoom()) return;
    if (length > 16 && !this.isWide) {
      this.isWide = true;
      this.resize(this.capacity);
    }
    const entry = this.entryAt(this.count);
    const marks = this.marks();
    for (let at: u32 = 0; at < this.keyBytes; at += 16) {
      const bytes = v128.or(v128.load(start + at), v128.load(fillAfter(length) + at));
      const key = lowerCase(bytes, v128.load8_splat(marks), v128.load8_splat(marks, 1), v128.load8_splat(marks, 2));
      v128.store(entry + at, key, KEY);
    }
    store<i32>(entry, ordinal);
    if (this.replaceInChain(entry, 0, entry - NO_ENTRY)) this.count++;
  }

  rollBack(): void {
    while (this.count > this.kept) {
      const entry = this.entryAt(--this.count);
      this.replaceInChain(entry, entry - NO_ENTRY, 0);
    }
  }

  @inline
  private entryAt(number: u32): usize {
    return this.entries + number * (KEY + this.keyBytes);
  }

  private lengthenKeys(length: u32): bool {
    if (length > MAX_FILL_LENGTH || ++this.longCells < MIN_LONG_CELLS || heapTop() > HEAP_BUDGET) return false;
    this.keyBytes = (length + 31) & ~31;
    this.count = this.kept = this.longCells = 0;
    this.resize(FIRST_CAPACITY);
    return true;
  }

  private makeRoom(): bool {
    if (this.capacity === MAX_CASED_KEYS && this.mayFold && !this.isFolded) {
      this.kept = 0;
      this.rollBack();
      this.isFolded = true;
      return true;
    }
    if (this.capacity >= this.maxCapacity || heapTop() > HEAP_BUDGET) return false;
    this.resize(this.capacity * 4);
    return true;
  }

  /** Changes the first slot that holds `old`, among those where an entry may be. */
  private replaceInChain(entry: usize, old: usize, content: usize): bool {
    let low = i8x16.splat(0);
    let high = low;
    for (let at = entry; at < entry + this.keyBytes; at += 32) {
      low = mixIn(low, v128.load(at, KEY));
      high = mixIn(high, v128.load(at, KEY + 16));
    }
    const home = this.slotFor(hashOf(low, high, this.isWide));
    for (let slot = home; slot < home + MAX_CHAIN_LENGTH * 4; slot += 4) {
      if (<usize>load<u32>(slot) !== old) continue;
      store<u32>(slot, content);
      return true;
    }
    return false;
  }

  private resize(capacity: u32): void {
    const slotCount = min(capacity * SLOTS_PER_KEY, max(capacity * 2, MAX_SPARSE_SLOTS));
    const entryBytes = KEY + this.keyBytes;
    const entries = allocate(capacity * entryBytes);
    const entriesEnd = entries + this.count * entryBytes;
    memory.copy(entries, this.entries, entriesEnd - entries);
    this.entries = entries;
    this.capacity = capacity;
    // Chains run on past the last slot, and always meet a free one.
    this.slots = allocateZeroed((slotCount + MAX_CHAIN_LENGTH) * 4);
    this.hashShift = 64 - ctz(slotCount);
    for (let entry = entries; entry < entriesEnd; entry += entryBytes) this.replaceInChain(entry, 0, entry - NO_ENTRY);
  }
}

// A hash table from byte strings to numbers. It is one block with no pointer inside,
// so the host can copy a finished one into another instance:
//
//   header | slots: the offset of a record plus one, or 0 | records: hash, length, value, key
import { HASH_MULTIPLIER, loadFilled, sameBytes } from "../bytes";
import { allocate } from "../memory";

export const ABSENT: i32 = -2;

export const VALUE: usize = 8;
const KEY: usize = 12;

let nextSeed: u32 = 0;

/** A random seed keeps a crafted file from putting all of its categories in one chain. */
export function setSeed(seed: u32): void {
  nextSeed = seed;
}

// @inline
function recordSize(keyLength: u32): u32 {
  return (<u32>KEY + keyLength + 3) & ~3;
}

// @inline
function mix(hash: u64, word: u64): u64 {
  const product = (hash ^ word) * HASH_MULTIPLIER;
  return product ^ (product >> 29);
}

// @inline
function hashBytes(key: usize, length: u32, seed: u32): u32 {
  let hash = <u64>seed * HASH_MULTIPLIER;
  for (let at: u32 = 0; at < length; at += 16) {
    const bytes = loadFilled(key + at, length - at);
    hash = mix(mix(hash, i64x2.extract_lane(bytes, 0)), i64x2.extract_lane(bytes, 1));
  }
  return <u32>((hash * HASH_MULTIPLIER) >> 32);
}

@unmanaged
export class Dictionary {
  seed: u32;
  slotCount: u32;
  capacity: u32;
  count: u32;
  used: u32;
  /** The record bytes that `rollBack` leaves. */
  kept: u32;

  static create(slotCount: u32 = 16, capacity: u64 = 128): Dictionary {
    const emptyPart = offsetof<Dictionary>() + slotCount * 4;
    const block = allocate(<u64>emptyPart + capacity);
    memory.fill(block, 0, emptyPart);
    const dictionary = changetype<Dictionary>(block);
    dictionary.seed = nextSeed;
    dictionary.slotCount = slotCount;
    dictionary.capacity = <u32>capacity;
    return dictionary;
  }

  @inline
  slot(position: u32): usize {
    return changetype<usize>(this) + offsetof<Dictionary>() + (position & (this.slotCount - 1)) * 4;
  }

  @inline
  records(): usize {
    return this.slot(0) + this.slotCount * 4;
  }

  byteLength(): usize {
    return this.records() + this.used - changetype<usize>(this);
  }

  hash(key: usize, length: u32): u32 {
    return hashBytes(key, length, this.seed);
  }

  /** 0 if the key is absent. The address holds until the next `add`. */
  findRecord(key: usize, length: u32): usize {
    const hash = this.hash(key, length);
    for (let position = hash; load<u32>(this.slot(position)); position++) {
      const record = this.records() + load<u32>(this.slot(position)) - 1;
      if (load<u32>(record) === hash && load<u32>(record, 4) === length && sameBytes(record + KEY, key, length))
        return record;
    }
    return 0;
  }

  find(key: usize, length: u32): i32 {
    const record = this.findRecord(key, length);
    return record ? load<i32>(record, VALUE) : ABSENT;
  }

  /** Adds a key that is absent. Returns the dictionary, which has moved if it had to grow. */
  add(key: usize, length: u32, value: i32): Dictionary {
    const size = recordSize(length);
    const isFull = this.count * 2 >= this.slotCount || this.used + size > this.capacity;
    const target = isFull ? this.grown(size) : this;
    const record = target.records() + target.used;
    store<u32>(record, target.hash(key, length));
    store<u32>(record, length, 4);
    store<i32>(record, value, VALUE);
    memory.copy(record + KEY, key, length);
    target.linkNextRecord();
    return target;
  }

  /** Removes what was added since `kept` was set. The newest keys end their chains, so no chain breaks. */
  rollBack(): void {
    for (let offset = this.kept; offset < this.used; offset += recordSize(load<u32>(this.records() + offset, 4))) {
      store<u32>(this.slotHolding(offset + 1, load<u32>(this.records() + offset)), 0);
      this.count--;
    }
    this.used = this.kept;
  }

  private slotHolding(content: u32, hash: u32): usize {
    let position = hash;
    while (load<u32>(this.slot(position)) !== content) position++;
    return this.slot(position);
  }

  private linkNextRecord(): void {
    const record = this.records() + this.used;
    store<u32>(this.slotHolding(0, load<u32>(record)), this.used + 1);
    this.used += recordSize(load<u32>(record, 4));
    this.count++;
  }

  private grown(extra: u32): Dictionary {
    const slotCount = this.count * 4 >= this.slotCount ? this.slotCount * 2 : this.slotCount;
    const larger = Dictionary.create(slotCount, (<u64>this.used + extra) * 2);
    larger.seed = this.seed;
    larger.kept = this.kept;
    memory.copy(larger.records(), this.records(), this.used);
    while (larger.used < this.used) larger.linkNextRecord();
    return larger;
  }
}

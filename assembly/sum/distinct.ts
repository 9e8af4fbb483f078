// A HyperLogLog sketch, from which the host estimates how many different texts a field has.
import { SKETCH_BITS } from "../abi";
import { byteAt, HASH_MULTIPLIER, loadFilled } from "../bytes";
import { fieldStride } from "../scan/dialect";
import { entryOf } from "../scan/rows";
import { fieldEnd, fieldStart } from "../scan/scan";

// @inline
function mix(hash: u64, word: u64): u64 {
  const product = (hash ^ word) * HASH_MULTIPLIER;
  return product ^ (product >> 29);
}

/** A text is known by its length and its first and last 16 bytes. Each byte of the sketch keeps the most leading zeros of its hashes. */
export function sketchTexts(field: u32, firstRow: u32, rowCount: u32, sketch: usize): void {
  const fieldOffset = field * fieldStride();
  for (let row = firstRow; row < rowCount; row++) {
    const entry = entryOf(row, fieldOffset);
    const start = fieldStart(entry);
    const length = <u32>(fieldEnd(entry) - start);
    const head = loadFilled(start, length);
    const tail = loadFilled(start + length - min<u32>(length, 16), length);
    const both = i64x2.add(head, i64x2.add(tail, tail));
    const hash = mix(mix(length, i64x2.extract_lane(both, 0)), i64x2.extract_lane(both, 1)) * HASH_MULTIPLIER;
    const slot = sketch + <usize>(hash >> (64 - SKETCH_BITS));
    const rank = <i32>clz(hash << SKETCH_BITS) + 1;
    if (rank > byteAt(slot)) store<u8>(slot, rank);
  }
}

// DELTA_BINARY_PACKED: in blocks of 128, each step between two values less the block's least step, packed in four parts.
import { packBits, putVarint } from "./bits";

const BLOCK: u32 = 128;
const PARTS: u32 = 4;
const PART: u32 = BLOCK / PARTS;
/** fastparquet misreads wider steps, with no error. */
const MAX_STEP_BITS = 28;
const STEPS: usize = memory.data(BLOCK * 4, 16);

function putSigned(out: usize, number: i64): usize {
  return putVarint(out, <u64>((number << 1) ^ (number >> 63)));
}

// @inline
function stepAt(at: usize): i64 {
  return load<i64>(at, 8) - load<i64>(at);
}

/** For 64-bit values whose differences do not overflow. Returns the bytes written, or 0 if a step is too wide. */
export function writeDeltas(first: usize, values: usize, count: u32): usize {
  let out = putSigned(putVarint(putVarint(putVarint(first, BLOCK), PARTS), count), load<i64>(values));
  for (let start: u32 = 0; start + 1 < count; start += BLOCK) {
    const length = min(BLOCK, count - 1 - start);
    const block = values + start * 8;
    let least = i64.MAX_VALUE;
    for (let at: u32 = 0; at < length; at++) least = min(least, stepAt(block + at * 8));
    const widths = putSigned(out, least);
    store<u32>(widths, 0);
    out = widths + PARTS;
    if (length < BLOCK) memory.fill(STEPS, 0, BLOCK * 4);
    for (let part: u32 = 0; part * PART < length; part++) {
      let bits: u64 = 0;
      for (let at = part * PART, end = min(length, at + PART); at < end; at++) {
        const step = <u64>(stepAt(block + at * 8) - least);
        store<u32>(STEPS + at * 4, <u32>step);
        bits |= step;
      }
      if (bits >> MAX_STEP_BITS) return 0;
      const width = 32 - clz(<u32>bits);
      store<u8>(widths + part, width);
      out = packBits(out, STEPS + part * PART * 4, PART, width);
    }
  }
  return out - first;
}

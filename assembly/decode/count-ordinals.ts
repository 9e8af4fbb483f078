// How often each ordinal occurs.
import { lanesBelow, sumOfLanes } from "../bytes";

const RUN_BYTES: u32 = 32;
/** With up to this many labels, one SIMD pass for each label is faster than a single pass a byte at a time. */
const FEW_LABELS: u32 = 24;
/** A byte lane counts up to four a step, and must not pass 255. */
const MAX_STEP_BYTES: u32 = 63 * 64;

// @inline
function add(counts: usize, ordinal: u32, amount: u32): void {
  store<u64>(counts + ordinal * 8, load<u64>(counts + ordinal * 8) + <u64>amount);
}

function countBytes(start: usize, end: usize, wanted: v128): u32 {
  let found: u32 = 0;
  let at = start;
  while (at + 64 <= end) {
    let tally = i8x16.splat(0);
    for (const stop = min(end - 63, at + MAX_STEP_BYTES); at < stop; at += 64) {
      tally = i8x16.sub(tally, i8x16.add(i8x16.eq(v128.load(at), wanted), i8x16.eq(v128.load(at, 16), wanted)));
      tally = i8x16.sub(tally, i8x16.add(i8x16.eq(v128.load(at, 32), wanted), i8x16.eq(v128.load(at, 48), wanted)));
    }
    found += sumOfLanes(tally);
  }
  for (; at < end; at += 16)
    found += popcnt(i8x16.bitmask(i8x16.eq(v128.load(at), wanted)) & lanesBelow(<u32>(end - at)));
  return found;
}

/** Increments the 64-bit count of each ordinal. All ordinals from `labelCount` up share the last count. */
export function countOrdinals(values: usize, width: u32, count: u32, counts: usize, labelCount: u32): void {
  const end = values + count * width;
  if (width === 1 && labelCount <= FEW_LABELS) {
    let left = count;
    for (let ordinal: u32 = 0; ordinal < labelCount && left > 0; ordinal++) {
      const found = countBytes(values, end, i8x16.splat(<i8>ordinal));
      add(counts, ordinal, found);
      left -= found;
    }
    add(counts, labelCount, left);
    return;
  }
  const mask = u32.MAX_VALUE >> (32 - width * 8);
  for (let block = values; block < end; block += RUN_BYTES) {
    const stop = min(end, block + RUN_BYTES);
    // Repeated increments of one count would wait for each other, so a block of equal ordinals is added in one step.
    const differs = v128.or(
      v128.xor(v128.load(block), v128.load(block + width)),
      v128.xor(v128.load(block, 16), v128.load(block + width, 16)),
    );
    const isRun = stop < end && !v128.any_true(differs);
    const step = isRun ? RUN_BYTES : width;
    const amount = step >> ctz(width);
    for (let at = block; at < stop; at += step) add(counts, min<u32>(load<u32>(at) & mask, labelCount), amount);
  }
}

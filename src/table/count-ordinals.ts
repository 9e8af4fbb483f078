import type { OrdinalArray } from "../column/column-data.js";

type Counts = number[] | Float64Array;

const LANES = new Uint32Array(4 * 256);

/** Four rows a step, each with its own counters, so that a run of one member does not wait on one counter. */
function countFours(ordinals: Uint8Array, counts: Counts, labelCount: number): void {
  const words = new Uint32Array(ordinals.buffer, ordinals.byteOffset, ordinals.length >>> 2);
  const lanes = LANES.fill(0);
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    lanes[word & 255]++;
    lanes[256 + ((word >>> 8) & 255)]++;
    lanes[512 + ((word >>> 16) & 255)]++;
    lanes[768 + (word >>> 24)]++;
  }
  for (let at = 0; at < labelCount; at++) counts[at] += lanes[at] + lanes[256 + at] + lanes[512 + at] + lanes[768 + at];
}

/** Adds each ordinal below `labelCount` to its count. */
export function addCounts(ordinals: OrdinalArray, counts: Counts, labelCount: number): void {
  const isBytes = ordinals instanceof Uint8Array;
  if (isBytes) countFours(ordinals, counts, labelCount);
  for (let row = isBytes ? ordinals.length - (ordinals.length % 4) : 0; row < ordinals.length; row++)
    if (ordinals[row] < labelCount) counts[ordinals[row]]++;
}

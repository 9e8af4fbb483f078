// The places between rows at which a read can be resumed.
import { loadFilled } from "../bytes";
import { entryOf } from "./rows";
import { fieldStart } from "./scan";

/** Users store these hashes in their positions, so this number and the steps below never change. */
const MULTIPLIER: u64 = 0x9e3779b97f4a7c15;

/** A hash of the 32 bytes before `end`, or of those from `start` on if they are fewer. */
export function hashBefore(start: usize, end: usize): u32 {
  const length = min<u32>(end - start, 32);
  const low = loadFilled(end - length, length);
  const high = loadFilled(end - length + 16, <u32>max<i32>(length - 16, 0));
  let hash = <u64>i64x2.extract_lane(low, 0) * MULTIPLIER;
  hash = (rotl<u64>(hash, 31) ^ i64x2.extract_lane(low, 1)) * MULTIPLIER;
  hash = (rotl<u64>(hash, 31) ^ i64x2.extract_lane(high, 0)) * MULTIPLIER;
  return <u32>(((rotl<u64>(hash, 31) ^ i64x2.extract_lane(high, 1)) * MULTIPLIER) >> 33);
}

/** Writes two words for every `step`th listed row from `first` on: its distance from `start`, and the hash of what stands before it. */
export function listCuts(start: usize, first: u32, step: u32, count: u32, out: usize): void {
  for (let cut: u32 = 0; cut < count; cut++) {
    const rowStart = fieldStart(entryOf(first + cut * step, 0));
    store<u32>(out + cut * 8, rowStart - start);
    store<u32>(out + cut * 8, hashBefore(start, rowStart), 4);
  }
}

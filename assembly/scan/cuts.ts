// Support for checkpoints: the points between rows at which a read can be resumed.
import { countLines, loadFilled } from "../bytes";
import { entryOf } from "./rows";
import { fieldStart } from "./scan";

/** Positions of format 1 hold these hashes, so this number and the steps below never change. */
const MULTIPLIER: u64 = 0x9e3779b97f4a7c15;

/** A hash of the 32 bytes before `end`, or of those from `start` on if they are fewer. */
export function hashBefore(start: usize, end: usize): u32 {
  const length = min<u32>(<u32>(end - start), 32);
  const low = loadFilled(end - length, length);
  const high = loadFilled(end - length + 16, <u32>max<i32>(length - 16, 0));
  let hash = <u64>i64x2.extract_lane(low, 0) * MULTIPLIER;
  hash = (rotl<u64>(hash, 31) ^ i64x2.extract_lane(low, 1)) * MULTIPLIER;
  hash = (rotl<u64>(hash, 31) ^ i64x2.extract_lane(high, 0)) * MULTIPLIER;
  return <u32>(((rotl<u64>(hash, 31) ^ i64x2.extract_lane(high, 1)) * MULTIPLIER) >> 33);
}

/**
 * Writes two words for every `step`th listed row from `first` on: the bytes and the lines from its start up to `end`.
 * `lines` is that number for the whole window if each of its lines is a listed row, and otherwise 0.
 */
export function listCuts(end: usize, lines: u32, first: u32, step: u32, count: u32, out: usize): void {
  let counted = end;
  let linesLeft: u32 = 0;
  for (let cut = count; cut-- > 0; ) {
    const row = first + cut * step;
    const rowStart = fieldStart(entryOf(row, 0));
    linesLeft = lines ? lines - row : linesLeft + countLines(rowStart, counted);
    counted = rowStart;
    store<u32>(out + cut * 8, end - rowStart);
    store<u32>(out + cut * 8, linesLeft, 4);
  }
}

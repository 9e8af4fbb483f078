// Where the line breaks inside quotes are. Counting these spares a second pass over the bytes for the line numbers.
import { LF } from "../abi";
import { byteAt, countLines } from "../bytes";

const MAX_LISTED: u32 = 1 << 14;
/** Masks, each with the address of its block. */
const LIST: usize = memory.data(MAX_LISTED * 16, 8);

/** At least `MAX_LISTED` if the list is not whole. */
let count: u32 = 0;

export function forgetQuotedBreaks(): void {
  count = 0;
}

export function mayHoldQuotedBreak(): bool {
  return count > 0;
}

export function noteUnlistedBreak(): void {
  count = MAX_LISTED;
}

// @inline
export function listQuotedBreaks(mask: u64, block: usize): void {
  const entry = (count & (MAX_LISTED - 1)) * 16;
  store<u64>(entry, mask, LIST);
  store<u32>(entry, block, LIST + 8);
  count += <u32>(mask !== 0);
}

/** The lines from the start of the scan to the start of a row, of which `rowEnds` end outside quotes. */
export function countScannedLines(start: usize, end: usize, rowEnds: u32): u32 {
  if (count >= MAX_LISTED) return countLines(start, end);
  let lines = rowEnds;
  for (let entry = LIST; entry < LIST + count * 16; entry += 16) {
    for (let rest = load<u64>(entry); rest; rest &= rest - 1) {
      const at = load<u32>(entry, 8) + <u32>ctz(rest);
      lines += <u32>(<usize>at < end) & (<u32>(byteAt(at) === LF) | <u32>(byteAt(at + 1) !== LF));
    }
  }
  return lines;
}

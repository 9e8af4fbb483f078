// The first bytes that take a row off the fast path.
import { SPACE } from "../abi";
import { byteAt } from "../bytes";
import { comment, commentLength, delimiter } from "./dialect";

/** 1 for each byte with which a blank line, a comment or a byte-order mark can start, and 2 for those of a repeated header. */
export const DOUBTFUL_STARTS: usize = memory.data(256);

export function resetDoubtfulStarts(): void {
  memory.fill(DOUBTFUL_STARTS, 0, 256);
  memory.fill(DOUBTFUL_STARTS, 1, SPACE + 1);
  store<u8>(DOUBTFUL_STARTS + delimiter, 1);
  store<u8>(DOUBTFUL_STARTS + 0xef, 1);
  if (commentLength) store<u8>(DOUBTFUL_STARTS + byteAt(comment), 1);
}

export function doubtHeaderStart(byte: u32): void {
  store<u8>(DOUBTFUL_STARTS + byte, byteAt(DOUBTFUL_STARTS + byte) | 2);
}

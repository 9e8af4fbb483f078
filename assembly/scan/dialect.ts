import { NONE, SPACE, TAB } from "../abi";
import { byteAt, DELIMITER_MARK, MARKS, QUOTE_MARK, sameBytes } from "../bytes";

/** The first byte of the delimiter. */
export let delimiter: i32 = 0;
export let delimiterLength: u32 = 1;
export let quote: i32 = NONE;
export let escapeByte: i32 = NONE;
export let skipInitialSpace: bool = false;
/** A run of spaces is one delimiter. */
export let hasSpaceRuns: bool = false;
export let comment: usize = 0;
export let commentLength: u32 = 0;
let delimiterText: usize = 0;

export function setDialect(text: usize, length: u32, quoteWith: i32, escapeWith: i32, skipSpace: bool): void {
  delimiterText = text;
  delimiterLength = length;
  delimiter = byteAt(text);
  quote = quoteWith;
  store<u8>(MARKS + DELIMITER_MARK, delimiter);
  store<u8>(MARKS + QUOTE_MARK, quote);
  escapeByte = escapeWith;
  skipInitialSpace = skipSpace;
  hasSpaceRuns = skipSpace && length === 1 && delimiter === SPACE;
}

export function setComment(text: usize, length: u32): void {
  comment = text;
  commentLength = length;
}

/** Index bytes for one field. A delimiter of several bytes has an entry at its first byte and at its last. */
// @inline
export function fieldStride(): u32 {
  return delimiterLength > 1 ? 8 : 4;
}

// @inline
export function isDelimiterAt(at: usize, end: usize): bool {
  if (byteAt(at) !== delimiter) return false;
  return delimiterLength === 1 || (at + delimiterLength <= end && sameBytes(at, delimiterText, delimiterLength));
}

export function isCommentAt(at: usize, end: usize): bool {
  return commentLength > 0 && at + commentLength <= end && sameBytes(at, comment, commentLength);
}

/** A space or tab that may stand outside the quotes of a field. */
export function isPadding(byte: i32): bool {
  return (byte === SPACE || byte === TAB) && (byte !== delimiter || hasSpaceRuns);
}

export function skipPadding(start: usize, end: usize): usize {
  let at = start;
  while (at < end && isPadding(byteAt(at))) at++;
  return at;
}

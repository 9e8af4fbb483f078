// Tells the text that a spreadsheet would run. `src/base/formula-guard.ts` must agree with it, and has the patterns.
import { CR, LF, SPACE, TAB } from "../abi";
import { byteAt, isDigit } from "../bytes";

const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;

/** The three bytes at `at`, the first in the highest place, or 0 if there are fewer. */
function threeBytes(at: usize, end: usize): u32 {
  return at + 3 <= end ? bswap<u32>(load<u32>(at)) >> 8 : 0;
}

/** A spreadsheet passes over spaces, and drops control characters such as NUL. */
function skipBlanks(start: usize, end: usize): usize {
  let at = start;
  while (at < end && byteAt(at) <= SPACE) at++;
  return at;
}

/** The length of a mark that may stand among the digits of an amount, or 0. */
function amountMarkLength(at: usize, end: usize): u32 {
  const byte = byteAt(at);
  if (byte === POINT || byte === 0x2c || byte === SPACE || byte === 0x24 || byte === 0x25) return 1;
  // U+00A0 and the currency signs from U+00A2 to U+00A5; U+202F and those from U+20A0 to U+20BF.
  if (byte === 0xc2) return byteAt(at + 1) === 0xa0 || <u32>(byteAt(at + 1) - 0xa2) < 4 ? 2 : 0;
  const three = threeBytes(at, end);
  return three === 0xe280af || three - 0xe282a0 < 32 ? 3 : 0;
}

/** `start` is after the sign. */
function isAmount(start: usize, end: usize): bool {
  let hasDigit = false;
  for (let at = start; at < end; ) {
    let length: u32 = 1;
    if (isDigit(byteAt(at))) hasDigit = true;
    else if ((byteAt(at) | 0x20) === 0x65 && (isDigit(byteAt(at - 1)) || byteAt(at - 1) === POINT)) {
      if (byteAt(at + 1) === PLUS || byteAt(at + 1) === MINUS) length++;
      if (at + length >= end || !isDigit(byteAt(at + length))) return false;
    } else length = amountMarkLength(at, end);
    if (length === 0) return false;
    at += length;
  }
  return hasDigit;
}

export function isFormula(start: usize, end: usize): bool {
  if (start === end) return false;
  if (byteAt(start) === TAB || byteAt(start) === CR || byteAt(start) === LF) return true;
  const at = skipBlanks(start, end);
  const sign = at < end ? byteAt(at) : 0;
  if (sign === MINUS && skipBlanks(at + 1, end) === end) return false;
  if (sign === PLUS || sign === MINUS) return !isAmount(at + 1, end);
  // = and @, and the full-width forms of all four.
  const three = threeBytes(at, end);
  return (
    sign === 0x3d ||
    sign === 0x40 ||
    three === 0xefbc9d ||
    three === 0xefbc8b ||
    three === 0xefbc8d ||
    three === 0xefbca0
  );
}

function findSplit(start: usize, end: usize): usize {
  let at = start;
  while (at < end && byteAt(at) !== 0x3b && byteAt(at) !== 0x2c && byteAt(at) !== TAB) at++;
  return at;
}

/** Whether a spreadsheet that splits at another mark would find a formula, as in `x;=1+1`. */
export function hidesFormula(start: usize, end: usize): bool {
  for (let at = findSplit(start, end); at < end; ) {
    const next = findSplit(at + 1, end);
    if (isFormula(at + 1, next)) return true;
    at = next;
  }
  return false;
}

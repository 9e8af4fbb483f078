// Writes text as a CSV cell or a JSON string. For CSV, `src/write/cell-encoder.ts` must agree with it.
import { ByteClass, LF, NONE, Report } from "../abi";
import { byteAt, copyCell } from "../bytes";
import { checkBare } from "../host";
import { addToReport } from "../memory";
import { hidesFormula, isFormula } from "./guard";
import { roomFor } from "./output";

const APOSTROPHE = 0x27;
const BACKSLASH = 0x5c;
const STOPS = ByteClass.NeedsQuotes | ByteClass.NeedsEscape | ByteClass.Splits;

/** By low half of a byte, the high halves with which it stops a copy; by high half, its bit; and 15 in every lane. */
const NIBBLES: usize = memory.data(48, 16);
/** The letters of JSON's escapes from backspace to CR. A vertical tab has none. */
const SHORT_ESCAPES: usize = memory.data<u8>([0x62, 0x74, 0x6e, 0, 0x66, 0x72]);

let classes: usize = 0;
export let isJson: bool = false;
export let quoteMark: i32 = NONE;
let escapeMark: i32 = NONE;
export let quotesAlways: bool = false;
export let guards: bool = false;

/** `byteClasses` has a `ByteClass` for each byte. */
export function setTextStyle(
  byteClasses: usize,
  json: bool,
  quoteWith: i32,
  escapeWith: i32,
  always: bool,
  guard: bool,
): void {
  classes = byteClasses;
  isJson = json;
  quoteMark = quoteWith;
  escapeMark = escapeWith;
  quotesAlways = always;
  guards = guard;
  memory.fill(NIBBLES, 0, 32);
  memory.fill(NIBBLES + 32, 15, 16);
  for (let byte = 0; byte < 256; byte++) {
    if (!(classOf(byte) & STOPS)) continue;
    // Bytes beyond ASCII share their bits with those below, which only makes a copy stop without need.
    const bit = 1 << ((byte >> 4) & 7);
    store<u8>(NIBBLES + (byte & 15), byteAt(NIBBLES + (byte & 15)) | bit);
    store<u8>(NIBBLES + 16 + (byte >> 4), bit);
  }
}

// @inline
export function classOf(byte: i32): i32 {
  return byteAt(classes + byte);
}

// @inline
function stopsIn(bytes: v128): i32 {
  const low = i8x16.swizzle(v128.load(NIBBLES), v128.and(bytes, v128.load(NIBBLES, 32)));
  const high = i8x16.swizzle(v128.load(NIBBLES, 16), v128.and(i16x8.shr_u(bytes, 4), v128.load(NIBBLES, 32)));
  return i8x16.bitmask(i8x16.eq(v128.and(low, high), i8x16.splat(0))) ^ 0xffff;
}

/** The first byte that may need care, or `end`. */
// @inline
export function findStop(start: usize, end: usize): usize {
  let at = start - 32;
  let stops = 0;
  do {
    at += 32;
    stops = stopsIn(v128.load(at)) | (stopsIn(v128.load(at, 16)) << 16);
  } while (!stops && at + 32 < end);
  return min(end, at + ctz(stops));
}

function hexDigit(value: i32): i32 {
  return value + (value < 10 ? 0x30 : 0x57);
}

function writeJsonEscape(out: usize, byte: i32): usize {
  const letter = byte > 0x1f ? byte : <u32>(byte - (LF - 2)) < 6 ? byteAt(SHORT_ESCAPES + byte - (LF - 2)) : 0;
  store<u16>(out, BACKSLASH | ((letter ? letter : 0x75) << 8));
  store<u32>(out, 0x3030 | (hexDigit(byte >> 4) << 16) | (hexDigit(byte & 15) << 24), 2);
  return out + (letter ? 2 : 6);
}

function writeQuoted(first: usize, start: usize, end: usize, isGuarded: bool): usize {
  let out = first;
  store<u8>(out++, quoteMark);
  if (isGuarded && classOf(APOSTROPHE) & ByteClass.NeedsEscape) store<u8>(out++, escapeMark);
  if (isGuarded) store<u8>(out++, APOSTROPHE);
  for (let at = start; ; at++) {
    const stop = findStop(at, end);
    out = copyCell(out, at, <u32>(stop - at));
    if (stop === end) break;
    at = stop;
    const needsEscape = classOf(byteAt(at)) & ByteClass.NeedsEscape;
    if (needsEscape && isJson) out = writeJsonEscape(out, byteAt(at));
    else {
      if (needsEscape) store<u8>(out++, escapeMark);
      store<u8>(out++, byteAt(at));
    }
  }
  store<u8>(out, quoteMark);
  return out + 1;
}

/** All the classes of the bytes that stop a copy, up to the first that needs quotes. */
export function classesIn(start: usize, end: usize): i32 {
  let found = 0;
  for (let at = start - 1; !(found & ByteClass.NeedsQuotes); found |= classOf(byteAt(at))) {
    at = findStop(at + 1, end);
    if (at === end) break;
  }
  return found;
}

// @inline
export function hasFragileEdge(start: usize, end: usize): bool {
  return (
    start === end ||
    ((classOf(byteAt(start)) & ByteClass.FragileFirst) | (classOf(byteAt(end - 1)) & ByteClass.FragileLast)) !== 0
  );
}

/** `mayGuard` is false for a number or a date. */
export function emitText(first: usize, start: usize, end: usize, mayGuard: bool, isQuoted: bool): usize {
  const length = <u32>(end - start);
  const out = roomFor(first, <u64>length * (isJson ? 6 : 2) + 4);
  if (isJson) return writeQuoted(out, start, end, false);
  const looksOut = mayGuard && guards;
  const isGuarded = looksOut && (classOf(byteAt(start)) & ByteClass.MayStartFormula) !== 0 && isFormula(start, end);
  if (isGuarded) addToReport(Report.Guarded, 1);
  const found = classesIn(start, end) | (isGuarded ? classOf(APOSTROPHE) : 0);
  if (quoteMark !== NONE) {
    if (isQuoted || found & ByteClass.NeedsQuotes || hasFragileEdge(start, end))
      return writeQuoted(out, start, end, isGuarded);
    if (looksOut && found & ByteClass.Splits && hidesFormula(start, end)) {
      addToReport(Report.GuardQuoted, <u32>!isGuarded);
      return writeQuoted(out, start, end, isGuarded);
    }
  }
  store<u8>(out, APOSTROPHE);
  const cellEnd = copyCell(out + <usize>isGuarded, start, length);
  if (found & ByteClass.NeedsQuotes) checkBare(out, <u32>(cellEnd - out));
  return cellEnd;
}

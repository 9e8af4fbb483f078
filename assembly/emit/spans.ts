// The cells of one column of a table, each as a span: the address of its text, and in the high half its length.
// What is rare, the host formats. A text that is made here goes to the output buffer, whose old copies stay valid.
import { ByteClass, Emit, NONE, Report } from "../abi";
import { byteAt, copyCell } from "../bytes";
import { reserveKey } from "../decode/normalise";
import { formatCell } from "../host";
import { Area, allocatePacked, REPORT, reserve } from "../memory";
import { writeDate } from "./date";
import { MAX_PLACES, SHORT_UNITS, toWhole, unitsOf, writeDecimal, writeDigits } from "./digits";
import { Labels, labelAt } from "./editor";
import { Emitter, LABEL_BYTES } from "./emitter";
import { digitCount, placeCount, writeFloat } from "./floats";
import { lengthOf, roomFor } from "./output";
import { classOf, emitText, findStop, hasFragileEdge, isJson, quotesAlways } from "./text";

/** More than a date takes, with a layout of the length that the host allows. */
const MAX_DATE_LENGTH: u32 = 512;
const SLOT_BYTES: u32 = 17;
/** A float with more digits than this is likely among others that are too long for the fast path. */
const MAX_SHORT_DIGITS = 12;
/** A short alias may stand for a long label, so the size of a table says little of its output. Only a single row may pass this. */
export const MAX_BLOCK_BYTES: u64 = 1 << 21;

let out: usize = 0;

export function startSpans(at: usize): void {
  out = at;
}

// @inline
export function spanOf(start: usize, length: u32): u64 {
  return <u64>start | ((<u64>length) << 32);
}

/** The span of what was written since `out`, up to `end`. The buffer may have moved, but `before` is a length. */
// @inline
function spanUpTo(end: usize, before: u32): u64 {
  const length = lengthOf(end) - before;
  out = end;
  return spanOf(end - length, length);
}

function textSpan(start: usize, end: usize, mayGuard: bool): u64 {
  const before = lengthOf(out);
  return spanUpTo(emitText(out, start, end, mayGuard, quotesAlways), before);
}

function hostSpan(emitter: Emitter, row: u32): u64 {
  const before = lengthOf(out);
  const length = formatCell(emitter.number, row);
  return spanUpTo(copyCell(roomFor(out, length), reserveKey(0), length), before);
}

/** The host adds to the report's counts. A label keeps what it added, to add that each time it is written. */
function fetchLabel(emitter: Emitter, row: u32, label: usize): void {
  const counts = load<u64>(REPORT, Report.Guarded * 4);
  const length = formatCell(emitter.number, row);
  const prefixLength = emitter.kind === Emit.Label ? emitter.prefixLength : 0;
  const text = allocatePacked(prefixLength + length);
  memory.copy(copyCell(text, emitter.prefix, prefixLength), reserveKey(0), length);
  store<u64>(label, spanOf(text, prefixLength + length));
  store<u64>(label, load<u64>(REPORT, Report.Guarded * 4) - counts, 8);
  store<u64>(REPORT, counts, Report.Guarded * 4);
}

// @inline
function isNull(emitter: Emitter, row: u32): bool {
  return emitter.nulls !== 0 && byteAt(emitter.nulls + row) !== 0;
}

// @inline
function nullSpan(emitter: Emitter, row: u32): u64 {
  if (!load<u32>(emitter.labels)) fetchLabel(emitter, row, emitter.labels);
  return load<u64>(emitter.labels);
}

// Each of these writes the spans of the rows from `first` to `end`, `step` bytes apart, and returns their bytes.

function labelSpans(emitter: Emitter, first: u32, end: u32, firstSpan: usize, step: u32): u64 {
  let guardCounts: u64 = 0;
  let bytes: u64 = 0;
  for (let row = first; row < end; row++) {
    let label: usize = 0;
    // This loop makes no call, so that its state stays in registers.
    for (let span = firstSpan + (row - first) * step; row < end; row++, span += step) {
      const ordinal = load<u32>(emitter.values + row * emitter.width) & emitter.ordinalMask;
      label = emitter.labels + (ordinal + 1) * LABEL_BYTES;
      if (ordinal >= emitter.labelCount || isNull(emitter, row)) label = emitter.labels;
      const cell = load<u64>(label);
      if (!cell) break;
      guardCounts += load<u64>(label, 8);
      bytes += cell >> 32;
      store<u64>(span, cell);
    }
    if (row < end) fetchLabel(emitter, row--, label);
  }
  store<u64>(REPORT, load<u64>(REPORT, Report.Guarded * 4) + guardCounts, Report.Guarded * 4);
  return bytes;
}

function stringSpans(emitter: Emitter, first: u32, end: u32, firstSpan: usize, step: u32): u64 {
  let bytes: u64 = 0;
  for (let row = first, span = firstSpan; row < end; row++, span += step) {
    const start = emitter.text + load<u32>(emitter.values + row * 4);
    const stop = emitter.text + load<u32>(emitter.values + row * 4, 4);
    let isPlain = !quotesAlways && !isJson;
    if (start === stop) isPlain = isPlain && emitter.kind === Emit.BareText;
    else if (isPlain)
      isPlain =
        !hasFragileEdge(start, stop) &&
        !(classOf(byteAt(start)) & ByteClass.MayStartFormula) &&
        findStop(start, stop) === stop;
    if (isNull(emitter, row)) store<u64>(span, nullSpan(emitter, row));
    else store<u64>(span, isPlain ? spanOf(start, <u32>(stop - start)) : textSpan(start, stop, true));
    bytes += load<u32>(span, 4);
  }
  return bytes;
}

/** A date, a long number, or else what the host makes of the value. */
function otherSpan(emitter: Emitter, row: u32): u64 {
  const start = roomFor(out, MAX_DATE_LENGTH);
  out = start;
  const value = load<f64>(emitter.values + row * 8);
  let end: usize = 0;
  if (emitter.kind === Emit.Date) end = writeDate(start, <i64>value, emitter);
  else if (emitter.kind === Emit.Float) end = writeFloat(start, value, emitter.scale, emitter.decimal);
  else if (emitter.kind <= Emit.Units && emitter.scale <= 0) {
    const whole = emitter.kind === Emit.Int ? <i64>value : reinterpret<i64>(value);
    store<u8>(start, 0x2d);
    end = writeDigits(start + <usize>(whole < 0), <u64>abs(whole));
  }
  if (!end) return hostSpan(emitter, row);
  out = end;
  return emitter.passesAsText ? textSpan(start, end, false) : spanOf(start, <u32>(end - start));
}

/**
 * The fast path: numbers of up to 15 digits, for as long as the emitter's places do. Returns the row at which it stopped.
 * It makes no call, and the kind is a constant where it is inlined.
 */
// @inline
function shortNumberSpans(
  emitter: Emitter,
  kind: Emit,
  first: u32,
  end: u32,
  firstSpan: usize,
  step: u32,
  slots: usize,
): u32 {
  const mark = i8x16.splat(<i8>emitter.decimal);
  const fewest = kind === Emit.Int ? 0 : max(emitter.scale, 0);
  const places = kind === Emit.Int ? 0 : emitter.places;
  // Without a scale, a smaller number has an exponent.
  const smallest: f64 = emitter.scale === NONE ? 1e-6 : 0;
  let row = first;
  for (
    let span = firstSpan, slot = slots;
    row < end && !isNull(emitter, row);
    row++, span += step, slot += SLOT_BYTES
  ) {
    const value = load<f64>(emitter.values + row * 8);
    let units = abs(kind === Emit.Units ? <f64>reinterpret<i64>(value) : value);
    if (kind === Emit.Float) {
      if (units < smallest && units > 0) break;
      units = unitsOf(units, places);
    }
    if (units < 0 || units >= SHORT_UNITS) break;
    const isNegative = kind === Emit.Int ? value < 0 : reinterpret<i64>(value) < 0;
    store<u64>(span, writeDecimal(slot, toWhole(units), isNegative, places, fewest, mark));
  }
  return row;
}

function shortSpans(emitter: Emitter, first: u32, end: u32, span: usize, step: u32, slots: usize): u32 {
  if (emitter.kind > Emit.Float || emitter.places > MAX_PLACES) return first;
  if (emitter.kind === Emit.Int) return shortNumberSpans(emitter, Emit.Int, first, end, span, step, slots);
  return shortNumberSpans(emitter, emitter.kind, first, end, span, step, slots);
}

/** After a float that the fast path has left: whether that path is worth trying again, with the places that this one had. */
// @inline
function resumesShortFloats(emitter: Emitter): bool {
  if (digitCount > MAX_SHORT_DIGITS || placeCount > MAX_PLACES) return false;
  emitter.places = placeCount;
  return true;
}

// @inline
function isAsBefore(emitter: Emitter, row: u32): bool {
  const value = emitter.values + row * 8;
  return load<u64>(value) === load<u64>(value - 8) && isNull(emitter, row) === isNull(emitter, row - 1);
}

function scalarSpans(emitter: Emitter, first: u32, end: u32, firstSpan: usize, step: u32): u64 {
  const slots = roomFor(out, (end - first) * SLOT_BYTES) + 1;
  out = slots + (end - first) * SLOT_BYTES - 1;
  let bytes = <u64>(end - first) * SLOT_BYTES;
  for (let row = first; row < end && bytes <= MAX_BLOCK_BYTES; ) {
    let span = firstSpan + (row - first) * step;
    const stop = shortSpans(emitter, row, end, span, step, slots + (row - first) * SLOT_BYTES);
    for (; emitter.passesAsText && row < stop; row++, span += step) {
      store<u64>(span, textSpan(load<u32>(span), load<u32>(span) + load<u32>(span, 4), false));
      bytes += load<u32>(span, 4);
    }
    row = stop;
    for (let isOdd = true; isOdd && row < end && bytes <= MAX_BLOCK_BYTES; row++) {
      // In a sorted file, many rows have the date of the row before.
      const isRepeat = emitter.kind === Emit.Date && row > first && isAsBefore(emitter, row);
      let cell = isRepeat ? load<u64>(firstSpan + (row - 1 - first) * step) : 0;
      if (!isRepeat) cell = isNull(emitter, row) ? nullSpan(emitter, row) : otherSpan(emitter, row);
      store<u64>(firstSpan + (row - first) * step, cell);
      bytes += cell >> 32;
      if (emitter.kind === Emit.Float && !isNull(emitter, row)) isOdd = !resumesShortFloats(emitter);
      else isOdd = emitter.kind > Emit.Float || (row + 1 < end && isNull(emitter, row + 1));
    }
  }
  return bytes;
}

/** The emitter has the items' ordinals for its text, their labels for its names, and the separator for its layout. */
function listSpan(emitter: Emitter, row: u32): u64 {
  const first = emitter.text + load<u32>(emitter.values + row * 4) * emitter.width;
  const end = emitter.text + load<u32>(emitter.values + row * 4, 4) * emitter.width;
  const labels = changetype<Labels>(emitter.names).entries;
  let size: u64 = 2;
  for (let item = first; item < end; item += emitter.width)
    size += <u64>labelAt(labels, load<u32>(item) & emitter.ordinalMask).length + <u64>emitter.scale;
  if (isJson) out = roomFor(out, size);
  const start = isJson ? out : reserve(Area.Joined, size);
  store<u8>(start, 0x5b);
  let at = start + <usize>isJson;
  for (let item = first; item < end; item += emitter.width) {
    const label = labelAt(labels, load<u32>(item) & emitter.ordinalMask);
    at = copyCell(item > first ? copyCell(at, emitter.layout, emitter.scale) : at, label.text, label.length);
  }
  if (!isJson) return at > start ? textSpan(start, at, true) : 0;
  store<u8>(at, 0x5d);
  return spanUpTo(at + 1, lengthOf(start));
}

function listSpans(emitter: Emitter, first: u32, end: u32, firstSpan: usize, step: u32): u64 {
  let bytes: u64 = 0;
  for (let row = first, span = firstSpan; row < end && bytes <= MAX_BLOCK_BYTES; row++, span += step) {
    store<u64>(span, isNull(emitter, row) ? nullSpan(emitter, row) : listSpan(emitter, row));
    bytes += load<u32>(span, 4);
  }
  return bytes;
}

/** Returns the bytes of the spans, or more. Beyond `MAX_BLOCK_BYTES` it may stop after any row. */
export function findSpans(emitter: Emitter, first: u32, end: u32, firstSpan: usize, step: u32): u64 {
  if (emitter.kind === Emit.Label) return labelSpans(emitter, first, end, firstSpan, step);
  if (emitter.kind <= Emit.BareText) return stringSpans(emitter, first, end, firstSpan, step);
  if (emitter.kind === Emit.List) return listSpans(emitter, first, end, firstSpan, step);
  return scalarSpans(emitter, first, end, firstSpan, step);
}

// Writes the rows of a table, whose columns the host has copied in. What is rare, the host formats.
import { ByteClass, Emit, NONE, Report } from "../abi";
import { byteAt, copyCell } from "../bytes";
import { reserveKey } from "../decode/normalise";
import { Zone } from "../decode/zone";
import { formatCell } from "../host";
import { Area, addToReport, allocate, allocateZeroed, REPORT, reserve } from "../memory";
import { writeDate } from "./date";
import { findPlaces, fitsPlaces, unitsOf, writeDecimal, writeDigits, writeSign } from "./digits";
import { finishOutput, lengthOf, roomFor, startOutput } from "./output";
import { classOf, emitText, findStop, hasFragileEdge, isJson, quotesAlways } from "./text";

/** More than a number takes, or a date with a layout of the length that the host allows. */
const LONGEST_SCALAR: u32 = 512;
/** Its address, its length, and what it adds to `Report.Guarded` and to `Report.GuardQuoted`. */
const LABEL_BYTES: u32 = 16;

@unmanaged
export class Emitter {
  next: Emitter | null;
  number: u32;
  kind: Emit;
  /** What comes before each cell. */
  prefix: usize;
  prefixLength: u32;

  values: usize;
  width: u32;
  /** 0 if there are none. */
  nulls: usize;
  text: usize;

  /** Null comes first, and then the ordinals. Each starts with the prefix, and is 0 until it is needed. */
  labels: usize;
  labelSlots: u32;
  /** The bits of one ordinal. */
  ordinalMask: u32;
  /** The ordinals from this one on stand for null. */
  labelCount: u32;

  /** `NONE` if a float may have an exponent. */
  scale: i32;
  decimal: i32;
  /** The places of the last float that needed others than the one before it. */
  places: i32;
  layout: usize;
  names: usize;
  zone: Zone | null;
  /** The number or date may need quotes. */
  passesAsText: bool;
}

export function createEmitter(previous: Emitter | null, prefix: usize, prefixLength: u32): Emitter {
  const emitter = changetype<Emitter>(allocateZeroed(offsetof<Emitter>()));
  emitter.prefix = prefix;
  emitter.prefixLength = prefixLength;
  if (previous) {
    previous.next = emitter;
    emitter.number = previous.number + 1;
  }
  return emitter;
}

export function setEmitFormat(
  emitter: Emitter,
  kind: Emit,
  scale: i32,
  decimal: i32,
  layout: usize,
  names: usize,
  zone: Zone | null,
  passesAsText: bool,
): void {
  emitter.kind = kind;
  emitter.scale = scale;
  emitter.decimal = decimal;
  emitter.layout = layout;
  emitter.names = names;
  emitter.zone = zone;
  emitter.passesAsText = passesAsText;
}

export function reserveTable(size: u32): usize {
  return reserve(Area.Table, size);
}

export function setEmitData(
  emitter: Emitter,
  values: usize,
  width: u32,
  nulls: usize,
  text: usize,
  labelCount: u32,
): void {
  emitter.values = values;
  emitter.width = width;
  emitter.nulls = nulls;
  emitter.text = text;
  emitter.labelCount = labelCount;
  emitter.ordinalMask = u32.MAX_VALUE >> (32 - min<u32>(width, 4) * 8);
  if (labelCount < emitter.labelSlots) return;
  const slots = labelCount + (labelCount >> 1) + 1;
  const labels = allocateZeroed(slots * LABEL_BYTES);
  memory.copy(labels, emitter.labels, emitter.labelSlots * LABEL_BYTES);
  emitter.labels = labels;
  emitter.labelSlots = slots;
}

/** The host adds to the report's counts. A label keeps what it added, to add that each time it is written. */
function fetchLabel(emitter: Emitter, row: u32, label: usize): void {
  const counts = load<u64>(REPORT, Report.Guarded * 4);
  const length = formatCell(emitter.number, row);
  const text = allocate(emitter.prefixLength + length);
  memory.copy(copyCell(text, emitter.prefix, emitter.prefixLength), reserveKey(0), length);
  store<u32>(label, text);
  store<u32>(label, emitter.prefixLength + length, 4);
  store<u64>(label, load<u64>(REPORT, Report.Guarded * 4) - counts, 8);
  store<u64>(REPORT, counts, Report.Guarded * 4);
}

/** Returns 0 for a value that is left to the host. */
// @inline
function writeScalar(emitter: Emitter, row: u32, out: usize): usize {
  const kind = emitter.kind;
  const value = load<f64>(emitter.values + row * 8);
  const bits = reinterpret<i64>(value);
  if (kind === Emit.Int) return writeDigits(writeSign(out, value < 0), <u64>(<i64>abs(value)), 1);
  if (kind === Emit.Date) return writeDate(out, <i64>value, emitter.layout, emitter.names, emitter.zone);
  if (kind === Emit.Units)
    return writeDecimal(writeSign(out, bits < 0), <u64>abs(bits), emitter.scale, emitter.scale, emitter.decimal);
  const magnitude = abs(value);
  if (kind === Emit.Host || (emitter.scale === NONE && magnitude < 1e-6 && magnitude > 0)) return 0;
  if (!fitsPlaces(magnitude, emitter.places)) {
    const places = findPlaces(magnitude);
    if (places === NONE) return 0;
    emitter.places = places;
  }
  const units = unitsOf(magnitude, emitter.places);
  return writeDecimal(writeSign(out, bits < 0), units, emitter.places, max(emitter.scale, 0), emitter.decimal);
}

function emitScalar(emitter: Emitter, row: u32, out: usize): usize {
  const end = writeScalar(emitter, row, out);
  if (end && !emitter.passesAsText) return end;
  if (end) {
    const text = reserveKey(LONGEST_SCALAR);
    return emitText(out, text, copyCell(text, out, <u32>(end - out)), false, quotesAlways);
  }
  const length = formatCell(emitter.number, row);
  return copyCell(roomFor(out, length), reserveKey(0), length);
}

// @inline
function emitString(emitter: Emitter, row: u32, first: usize): usize {
  const start = emitter.text + load<u32>(emitter.values + row * 4);
  const end = emitter.text + load<u32>(emitter.values + row * 4, 4);
  const length = <u32>(end - start);
  if (isJson || quotesAlways) return emitText(first, start, end, true, true);
  if (length === 0 && emitter.kind === Emit.BareText) return first;
  if (hasFragileEdge(start, end) || classOf(byteAt(start)) & ByteClass.MayStartFormula || findStop(start, end) < end) {
    return emitText(first, start, end, true, false);
  }
  return copyCell(roomFor(first, length), start, length);
}

/** A row of only its `blankLength` bytes of separators is replaced by `blankRow`, as a reader would pass over it. */
export function emitRows(
  first: Emitter | null,
  count: u32,
  rowEnd: usize,
  rowEndLength: u32,
  blankLength: i32,
  blankRow: usize,
  blankRowLength: u32,
): void {
  let out = startOutput();
  let guardCounts: u64 = 0;
  for (let row: u32 = 0; row < count; row++) {
    const rowStart = lengthOf(out);
    let emitter = first;
    while (emitter) {
      const isNull = emitter.nulls !== 0 && byteAt(emitter.nulls + row) !== 0;
      if (isNull || emitter.kind === Emit.Label) {
        const ordinal = load<u32>(emitter.values + row * emitter.width) & emitter.ordinalMask;
        const label = emitter.labels + (isNull || ordinal >= emitter.labelCount ? 0 : ordinal + 1) * LABEL_BYTES;
        if (!load<u32>(label)) fetchLabel(emitter, row, label);
        guardCounts += load<u64>(label, 8);
        out = copyCell(roomFor(out, load<u32>(label, 4)), load<u32>(label), load<u32>(label, 4));
      } else {
        out = copyCell(roomFor(out, emitter.prefixLength + LONGEST_SCALAR), emitter.prefix, emitter.prefixLength);
        out = emitter.kind <= Emit.BareText ? emitString(emitter, row, out) : emitScalar(emitter, row, out);
      }
      emitter = emitter.next;
    }
    if (<i32>(lengthOf(out) - rowStart) === blankLength)
      out = copyCell(roomFor(out - blankLength, blankRowLength), blankRow, blankRowLength);
    out = copyCell(roomFor(out, rowEndLength), rowEnd, rowEndLength);
  }
  addToReport(Report.Guarded, <u32>guardCounts);
  addToReport(Report.GuardQuoted, <u32>(guardCounts >> 32));
  finishOutput(out);
}

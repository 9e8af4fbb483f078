// Integers and floats. Each parser reads the cell last read and leaves 64 bits at `Report.Value`.
import { Kind, SPACE, Status } from "../abi";
import { byteAt, isDigit } from "../bytes";
import { toNumber } from "../host";
import { REPORT } from "../memory";
import { MAX_POWER, nearestDouble, needPower } from "../powers";
import { cellEnd, cellLength, cellStart } from "../scan/cell";
import { Column } from "./column";
import { reserveKey } from "./normalise";
import { MINUS, takeSignAndUnit } from "./signs";

const ZERO = 0x30;
const PLUS = 0x2b;
export const POINT = 0x2e;
const LOWER_E = 0x65;
const INFINITY_TEXT: u64 = 0x7974696e69666e69;
const MAX_SAFE: u64 = 0x1fffffffffffff;
/** Below this, one more digit still fits in 64 bits. */
const ROOM_FOR_A_DIGIT: u64 = 1000000000000000000;

/** The powers of ten that a double holds exactly. */
const EXACT_POWERS = 23;
export const POWERS: usize = memory.data(EXACT_POWERS * 8, 8);
for (let power = 0, value: f64 = 1; power < EXACT_POWERS; power++, value *= 10) store<f64>(POWERS + power * 8, value);

// The number last split is mantissa × 10^exponent, less any digits dropped.
let negative: bool = false;
let mantissa: u64 = 0;
let exponent: i32 = 0;
let droppedDigits: bool = false;

/** Takes a run of digits into the mantissa and returns its end. */
// @inline
function takeDigits(start: usize, end: usize): usize {
  let value = mantissa;
  let at = start;
  for (; at < end && isDigit(byteAt(at)); at++) {
    if (value < ROOM_FOR_A_DIGIT) {
      value = value * 10 + <u64>(byteAt(at) - ZERO);
    } else {
      exponent++;
      if (byteAt(at) !== ZERO) droppedDigits = true;
    }
  }
  mantissa = value;
  return at;
}

/** The length of the thousands mark at `at`, or 0. A space or an apostrophe stands for its typographic forms too. */
// @inline
function markLength(at: usize, end: usize, mark: i32): u32 {
  if (at >= end) return 0;
  return byteAt(at) < 0x80 ? <u32>(byteAt(at) === mark) : wideMarkLength(at, end, mark);
}

function wideMarkLength(at: usize, end: usize, mark: i32): u32 {
  const three = at + 3 <= end ? load<u32>(at) & 0xffffff : 0;
  if (mark === SPACE && at + 2 <= end && load<u16>(at) === 0xa0c2) return 2;
  if (mark === SPACE && (three === 0xaf80e2 || three === 0x8980e2)) return 3;
  return mark === 0x27 && three === 0x9980e2 ? 3 : 0;
}

/** Takes the groups after the first: threes, or twos and then a three as in India. Returns 0 if they are neither. */
function takeGroups(first: usize, firstEnd: usize, end: usize, mark: i32): usize {
  if (!markLength(firstEnd, end, mark)) return firstEnd;
  if (firstEnd === first || firstEnd - first > 3 || byteAt(first) === ZERO) return 0;
  let at = firstEnd;
  let innerSize: usize = 0;
  while (true) {
    const group = at + markLength(at, end, mark);
    at = takeDigits(group, end);
    const size = at - group;
    if (!markLength(at, end, mark)) return size === 3 ? at : 0;
    if (size < 2 || size > 3 || size < firstEnd - first || (innerSize && size !== innerSize)) return 0;
    innerSize = size;
  }
}

function takeExponent(start: usize, end: usize): bool {
  const sign = byteAt(start);
  let at = sign === PLUS || sign === MINUS ? start + 1 : start;
  if (at >= end) return false;
  let value: i64 = 0;
  for (; at < end; at++) {
    if (!isDigit(byteAt(at))) return false;
    value = min<i64>(value * 10 + <i64>(byteAt(at) - ZERO), 1 << 30);
  }
  exponent += <i32>(sign === MINUS ? -value : value);
  return true;
}

function splitNumber(column: Column): bool {
  negative = takeSignAndUnit(column);
  const first = cellStart;
  const end = cellEnd;
  mantissa = exponent = 0;
  droppedDigits = false;

  let at = takeDigits(first, end);
  if (column.thousands >= 0) at = takeGroups(first, at, end, column.thousands);
  let hasDigits = at > first;
  if (at && at < end && byteAt(at) === column.decimal) {
    const fraction = at + 1;
    at = takeDigits(fraction, end);
    exponent -= <i32>(at - fraction);
    if (at > fraction) hasDigits = true;
  }
  return hasDigits && (at === end || ((byteAt(at) | 0x20) === LOWER_E && takeExponent(at + 1, end)));
}

/** Whether a whole number with three decimals could as well be one with a thousands point. */
function mayBeThousands(): bool {
  const first = cellStart;
  const point = cellEnd - 4;
  return point > first && point - first <= 3 && byteAt(first) !== ZERO && load<u32>(point) === 0x3030302e;
}

export function parseWhole(column: Column): Status {
  if (!splitNumber(column)) return Status.Malformed;
  let value = mantissa;
  exponent += column.scale;
  if (exponent !== 0 && value !== 0) {
    if (droppedDigits) return exponent > 0 ? Status.OutOfRange : Status.NotWhole;
    for (let power = exponent; power < 0; power++, value /= 10) if (value % 10) return Status.NotWhole;
    for (let power = exponent; power > 0; power--, value *= 10) if (value >= ROOM_FOR_A_DIGIT) return Status.OutOfRange;
    if (column.decimalIsAssumed && mayBeThousands()) return Status.MaybeThousands;
  } else if (droppedDigits) {
    return Status.NotWhole;
  }
  const isInt = column.kind === Kind.Int;
  if (value > (isInt ? MAX_SAFE : <u64>i64.MAX_VALUE + <u64>negative)) return Status.OutOfRange;
  const signed = negative ? -(<i64>value) : <i64>value;
  if (isInt) store<f64>(REPORT, <f64>signed);
  else store<i64>(REPORT, signed);
  return Status.Ok;
}

/** The number times 10^`places`, rounded down, as a double. It works on the digits, as a float's product may fall short. */
export function parseFloored(column: Column, places: i32): Status {
  if (!splitNumber(column)) return Status.Malformed;
  let value = mantissa;
  let hasRest = droppedDigits;
  let power = exponent + places;
  for (; power < 0 && value > 0; power++, value /= 10) if (value % 10) hasRest = true;
  for (; power > 0 && value > 0 && value <= MAX_SAFE; power--) value *= 10;
  if (value > MAX_SAFE) return Status.OutOfRange;
  store<f64>(REPORT, <f64>(negative ? -(<i64>value) - <i64>hasRest : <i64>value));
  return Status.Ok;
}

/** Hands the cell's magnitude to the host, in the form that `Number()` reads. */
function roundOnHost(column: Column): f64 {
  const text = reserveKey(cellLength());
  let out = text;
  for (let at = cellStart; at < cellEnd; at++) {
    const byte = byteAt(at);
    if (byte === column.decimal) store<u8>(out++, POINT);
    else if (isDigit(byte) || byte === MINUS || (byte | 0x20) === LOWER_E) store<u8>(out++, byte);
  }
  return toNumber(text, <u32>(out - text));
}

export function parseDouble(column: Column): Status {
  let value: f64 = Infinity;
  if (!splitNumber(column)) {
    // Inf or Infinity, in any case.
    const unlike = (load<u64>(cellStart) | 0x20202020_20202020) ^ INFINITY_TEXT;
    if (!(cellLength() === 8 && !unlike) && !(cellLength() === 3 && !(unlike << 40))) return Status.Malformed;
  } else if (mantissa > MAX_SAFE || abs(exponent) >= EXACT_POWERS) {
    const isInReach = !droppedDigits && mantissa !== 0 && abs(exponent) <= MAX_POWER;
    if (isInReach) needPower(exponent);
    const bits = isInReach ? nearestDouble(mantissa, exponent) : 0;
    value = bits ? reinterpret<f64>(bits) : roundOnHost(column);
  } else {
    // Both operands are exact, so the one rounding is the correct one.
    const power = load<f64>(POWERS + abs(exponent) * 8);
    value = exponent < 0 ? <f64>(<i64>mantissa) / power : <f64>(<i64>mantissa) * power;
  }
  store<f64>(REPORT, negative ? -value : value);
  return Status.Ok;
}

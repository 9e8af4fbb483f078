// Dates, as ISO 8601 or by a layout. The result is milliseconds since 1970 at `Report.Value`.
import { DateKind, DateToken, NONE, SHORT_YEAR_PIVOT, SPACE, Status } from "../abi";
import { byteAt, isDigit, toLower } from "../bytes";
import { cellEnd, cellStart } from "../scan/cell";
import { daysSince1970, isAtClockChange, settleDay, timeOf } from "./calendar";
import { Column } from "./column";
import { parseEpoch } from "./epoch";
import { Zone } from "./zone";

const PLUS = 0x2b;
const MINUS = 0x2d;
const COLON = 0x3a;
// Byte sequences packed into words, with the first byte lowest.
const UTC: u32 = 0x63_74_75;
const GMT: u32 = 0x74_6d_67;
const NARROW_SPACE: u32 = 0xaf_80_e2;
const NO_BREAK_SPACE: u32 = 0xa0_c2;

/** Some ISO date has had a time of day, since the caller last cleared this. */
export let sawTime: bool = false;

export function forgetTimes(): void {
  sawTime = false;
}

export function noteTime(): void {
  sawTime = true;
}

/** Where the digits of each part end, in yyyyMMddHHmmss. */
enum Digits {
  Year = 4,
  Month = 6,
  Day = 8,
  Hour = 10,
  Minute = 12,
  Second = 14,
}

export const PART_DIGITS: u32 = Digits.Second;
/** For the date last parsed, the address of each digit of its parts, or 0. */
export const DIGIT_ADDRESSES: usize = memory.data(PART_DIGITS * 4, 16);
export let fractionAt: usize = 0;
export let fractionEnd: usize = 0;
/** Whether the date last parsed varies only in its digits: it has no name, no two-digit year and no AM or PM. */
export let isPlainDate: bool = false;

/** Whether the time last parsed occurs twice in its zone, as the clocks go back. The earlier of the two was taken. */
export let isRepeatedHour: bool = false;

let at: usize = 0;
let malformed: bool = false;
let year = 0;
let month = 0;
let day = 0;
let hour = 0;
let minute = 0;
let second = 0;
let millisecond = 0;
export let zoneMinutes = 0;
export let hasZone: bool = false;
let hasClock: bool = false;
let weekday = NONE;

function peek(): i32 {
  return at < cellEnd ? byteAt(at) : -1;
}

function accept(byte: i32): bool {
  const found = peek() === byte;
  if (found) at++;
  return found;
}

function expect(byte: i32): void {
  if (!accept(byte)) malformed = true;
}

/** Consumes `bytes` if the text has them next. `bits` are ORed into the text first, which can put letters in lower case. */
function acceptBytes(bytes: u32, length: u32, bits: u32): bool {
  const found = at + length <= cellEnd && ((load<u32>(at) | bits) & ((1 << (length * 8)) - 1)) === bytes;
  if (found) at += length;
  return found;
}

function acceptSpace(): bool {
  return accept(SPACE) || acceptBytes(NARROW_SPACE, 3, 0) || acceptBytes(NO_BREAK_SPACE, 2, 0);
}

function acceptLetter(lower: i32): bool {
  return accept(lower) || accept(lower - 0x20);
}

function takeNumber(fewest: u32, most: u32): i32 {
  const stop = min(cellEnd, at + most);
  let value = 0;
  let next = at;
  for (; next < stop && isDigit(byteAt(next)); next++) value = value * 10 + byteAt(next) - 0x30;
  if (next < at + fewest) malformed = true;
  at = next;
  return value;
}

function takePart(part: Digits, fewest: u32, most: u32): i32 {
  const start = at;
  const value = takeNumber(fewest, most);
  for (let digit = start; digit < at; digit++) store<u32>(DIGIT_ADDRESSES + (part - <i32>(at - digit)) * 4, digit);
  return value;
}

/** A `Date` holds milliseconds, so later digits are passed over. */
function takeFraction(most: i32): void {
  const start = at;
  for (let scale = 100; <i32>(at - start) < most && isDigit(peek()); scale /= 10) {
    millisecond += (byteAt(at++) - 0x30) * scale;
  }
  if (at === start) malformed = true;
  if (at - start < 3 || fractionAt) isPlainDate = false;
  fractionAt = start;
  fractionEnd = at;
}

function takeZone(): void {
  hasZone = true;
  if (acceptLetter(0x7a)) return;
  const isNamed = acceptBytes(UTC, 3, 0x20_20_20) || acceptBytes(GMT, 3, 0x20_20_20);
  if (isNamed && peek() !== PLUS && peek() !== MINUS) return;
  const sign = accept(MINUS) ? -1 : 1;
  if (sign > 0) expect(PLUS);
  const hours = takeNumber(2, 2);
  const minutes = accept(COLON) || isDigit(peek()) ? takeNumber(2, 2) : 0;
  if (hours > 23 || minutes > 59) malformed = true;
  zoneMinutes = sign * (hours * 60 + minutes);
}

/** The list has a length, a value and the bytes of each name, longest first and with ASCII letters in lower case. */
function takeName(list: usize): i32 {
  for (let name = list; byteAt(name); name += byteAt(name) + 2) {
    const length = <usize>byteAt(name);
    let matched: usize = 0;
    while (matched < length && toLower(byteAt(at + matched)) === byteAt(name + 2 + matched)) matched++;
    if (matched < length || at + length > cellEnd) continue;
    at += length;
    return byteAt(name + 1);
  }
  malformed = true;
  return 1;
}

function takeIso(): void {
  if (accept(MINUS)) year = -takeNumber(6, 6);
  else year = accept(PLUS) ? takeNumber(6, 6) : takePart(Digits.Year, 4, 4);
  expect(MINUS);
  month = takePart(Digits.Month, 2, 2);
  expect(MINUS);
  day = takePart(Digits.Day, 2, 2);
  if (at === cellEnd || !(accept(SPACE) || acceptLetter(0x74))) return;
  hasClock = true;
  hour = takePart(Digits.Hour, 2, 2);
  expect(COLON);
  minute = takePart(Digits.Minute, 2, 2);
  if (accept(COLON)) {
    second = takePart(Digits.Second, 2, 2);
    if (accept(0x2e) || accept(0x2c)) takeFraction(i32.MAX_VALUE);
  }
  if (at === cellEnd) return;
  accept(SPACE);
  takeZone();
}

function takeLayout(column: Column, layout: usize): void {
  let afternoonHours = 0;
  for (let step = layout; byteAt(step) !== DateToken.End && !malformed; step += 2) {
    // A byte for a literal, the most digits of a fraction, and otherwise the fewest digits.
    const argument = byteAt(step + 1);
    const token = byteAt(step);
    if (token === DateToken.Hour || token === DateToken.ClockHour) hasClock = true;
    if (token === DateToken.Literal) {
      if (!accept(argument) && !(argument === SPACE && acceptSpace())) malformed = true;
    } else if (token === DateToken.Year) year = takePart(Digits.Year, 4, 4);
    else if (token === DateToken.Month) month = takePart(Digits.Month, argument, 2);
    else if (token === DateToken.Day) day = takePart(Digits.Day, argument, 2);
    else if (token === DateToken.Hour) hour = takePart(Digits.Hour, argument, 2);
    else if (token === DateToken.Minute) minute = takePart(Digits.Minute, argument, 2);
    else if (token === DateToken.Second) second = takePart(Digits.Second, argument, 2);
    else if (token === DateToken.Fraction) takeFraction(argument);
    else if (token === DateToken.Zone) takeZone();
    else afternoonHours |= takeRarePart(column, token, argument);
  }
  hour += afternoonHours;
}

/** Parses a name, AM or PM, a two-digit year or a 12-hour hour. Returns the hours to add, which is 12 for PM. */
function takeRarePart(column: Column, token: DateToken, fewest: u32): i32 {
  isPlainDate = false;
  if (token === DateToken.MonthName) month = takeName(column.months);
  else if (token === DateToken.Weekday) weekday = takeName(column.weekdays);
  else if (token === DateToken.Meridiem) {
    const isAfternoon = acceptLetter(0x70);
    if (!(isAfternoon || acceptLetter(0x61)) || !acceptLetter(0x6d)) malformed = true;
    return isAfternoon ? 12 : 0;
  } else {
    const value = takeNumber(fewest, 2);
    if (token === DateToken.ShortYear) year = value + (value < SHORT_YEAR_PIVOT ? 2000 : 1900);
    else hour = value < 1 || value > 12 ? 24 : value % 12;
  }
  return 0;
}

/** `layout` is 0 for ISO 8601. */
function parseWith(column: Column, layout: usize): Status {
  at = cellStart;
  malformed = hasZone = hasClock = false;
  month = day = 1;
  hour = minute = second = millisecond = zoneMinutes = 0;
  weekday = NONE;
  fractionAt = 0;
  // Only the first layout can use the fast path: a later one applies only if the first fails, which may depend on the digits.
  isPlainDate = layout === column.layout;
  for (let part: usize = 0; part < PART_DIGITS * 4; part += 8) store<u64>(DIGIT_ADDRESSES + part, 0);
  if (layout) takeLayout(column, layout);
  else takeIso();
  if (malformed || at !== cellEnd) return Status.Malformed;
  if (column.dateKind >= DateKind.Midnight) {
    if (hour > 23 || minute > 59 || second > 59) return Status.OutOfRange;
    if (column.dateKind === DateKind.Midnight && hour | minute | second | millisecond) return Status.WrongKind;
    hour = minute = second = millisecond = zoneMinutes = 0;
    // The fast path would keep the time.
    if (hasClock) isPlainDate = false;
  } else if (column.dateKind !== DateKind.Instant && (hasZone || (hasClock && column.dateKind === DateKind.Day)))
    return Status.WrongKind;

  if (!layout && hasClock && column.dateKind < DateKind.Midnight) sawTime = true;
  // With no day in the layout, the day defaults to 1. The fast path would make it 0, so it cannot be used.
  if (!load<u32>(DIGIT_ADDRESSES, (Digits.Day - 1) * 4)) isPlainDate = false;
  let status = timeOf(year, month, day, hour, minute, second, millisecond, zoneMinutes, hasZone ? null : column.zone);
  if (!hasClock && isAtClockChange(status)) status = settleDay(daysSince1970(year, month, day), column.zone as Zone);
  // 1970 began on a Thursday, and Sunday is 0.
  const isWrongDay = weekday !== NONE && (daysSince1970(year, month, day) + 4 - weekday) % 7 !== 0;
  return isWrongDay && (status === Status.Ok || status === Status.RepeatedHour) ? Status.WrongWeekday : status;
}

function parseInAnyLayout(column: Column): Status {
  let layout = column.layout;
  if (!layout) return parseWith(column, 0);
  // If every layout fails, a fault that says more than `Malformed` is the one to report.
  let fault = Status.Malformed;
  for (; byteAt(layout) !== DateToken.End; layout += 2) {
    isPlainDate = false;
    const status = byteAt(layout) >= DateToken.Unix ? parseEpoch(column, byteAt(layout)) : parseWith(column, layout);
    if (status === Status.Ok || isAtClockChange(status)) return status;
    if (fault === Status.Malformed) fault = status;
    while (byteAt(layout) !== DateToken.End) layout += 2;
  }
  return fault;
}

export function parseDate(column: Column): Status {
  const status = parseInAnyLayout(column);
  isRepeatedHour = status === Status.RepeatedHour;
  return isRepeatedHour ? Status.Ok : status;
}

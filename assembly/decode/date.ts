// Dates, as ISO 8601 or by a layout. The result is milliseconds since 1970 at `Report.Value`.
import { DateToken, SHORT_YEAR_PIVOT, SPACE, Status } from "../abi";
import { byteAt, isDigit } from "../bytes";
import { REPORT } from "../memory";
import { cellEnd, cellStart } from "../scan/cell";
import { Column } from "./column";

const PLUS = 0x2b;
const MINUS = 0x2d;
const COLON = 0x3a;
const MAX_TIME: i64 = 8640000000000000;
const MONTH_NAMES = "january february march april may june july august september october november december ";

let at: usize = 0;
let malformed: bool = false;
let year = 0;
let month = 0;
let day = 0;
let hour = 0;
let minute = 0;
let second = 0;
let millisecond = 0;
let zoneMinutes = 0;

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

/** A `Date` holds milliseconds, so later digits are passed over. */
function takeFraction(most: i32): void {
  const start = at;
  for (let scale = 100; <i32>(at - start) < most && isDigit(peek()); scale /= 10) {
    millisecond += (byteAt(at++) - 0x30) * scale;
  }
  if (at === start) malformed = true;
}

function takeZone(): void {
  if (acceptLetter(0x7a)) return;
  const sign = accept(MINUS) ? -1 : 1;
  if (sign > 0) expect(PLUS);
  const hours = takeNumber(2, 2);
  const minutes = accept(COLON) || isDigit(peek()) ? takeNumber(2, 2) : 0;
  if (hours > 23 || minutes > 59) malformed = true;
  zoneMinutes = sign * (hours * 60 + minutes);
}

/** An English month in any case: its name, its first three letters, or "Sept". */
function takeMonthName(): i32 {
  let name = changetype<usize>(MONTH_NAMES);
  for (let number = 1; number <= 12; number++) {
    let length: usize = 0;
    let matched: usize = 0;
    for (; <i32>load<u16>(name + length * 2) !== SPACE; length++) {
      const isSame = at + length < cellEnd && (byteAt(at + length) | 0x20) === <i32>load<u16>(name + length * 2);
      if (isSame && matched === length) matched++;
    }
    if (matched >= 3) {
      at += matched === length || (number === 9 && matched === 4) ? matched : 3;
      return number;
    }
    name += (length + 1) * 2;
  }
  malformed = true;
  return 1;
}

function takeIso(): void {
  if (accept(MINUS)) year = -takeNumber(6, 6);
  else year = accept(PLUS) ? takeNumber(6, 6) : takeNumber(4, 4);
  expect(MINUS);
  month = takeNumber(2, 2);
  expect(MINUS);
  day = takeNumber(2, 2);
  if (at === cellEnd || !(accept(SPACE) || acceptLetter(0x74))) return;
  hour = takeNumber(2, 2);
  expect(COLON);
  minute = takeNumber(2, 2);
  if (accept(COLON)) {
    second = takeNumber(2, 2);
    if (accept(0x2e) || accept(0x2c)) takeFraction(i32.MAX_VALUE);
  }
  if (at === cellEnd) return;
  accept(SPACE);
  takeZone();
}

function takeLayout(layout: usize): void {
  let afternoonHours = 0;
  for (let step = layout; byteAt(step) !== DateToken.End && !malformed; step += 2) {
    // A byte for a literal, the most digits of a fraction, and otherwise the fewest digits.
    const argument = byteAt(step + 1);
    const token = byteAt(step);
    if (token === DateToken.Literal) expect(argument);
    else if (token === DateToken.Year) year = takeNumber(4, 4);
    else if (token === DateToken.MonthName) month = takeMonthName();
    else if (token === DateToken.Fraction) takeFraction(argument);
    else if (token === DateToken.Zone) takeZone();
    else if (token === DateToken.Meridiem) {
      if (acceptLetter(0x70)) afternoonHours = 12;
      else if (!acceptLetter(0x61)) malformed = true;
      if (!acceptLetter(0x6d)) malformed = true;
    } else setShortPart(token, takeNumber(argument, 2));
  }
  hour += afternoonHours;
}

function setShortPart(token: i32, value: i32): void {
  if (token === DateToken.ShortYear) year = value + (value < SHORT_YEAR_PIVOT ? 2000 : 1900);
  else if (token === DateToken.Month) month = value;
  else if (token === DateToken.Day) day = value;
  else if (token === DateToken.Hour) hour = value;
  else if (token === DateToken.ClockHour) hour = value < 1 || value > 12 ? 24 : value % 12;
  else if (token === DateToken.Minute) minute = value;
  else second = value;
}

function daysInMonth(): i32 {
  if (month !== 2) return 30 + ((month + (month >> 3)) & 1);
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

function daysSince1970(): i32 {
  // Years start in March, which puts the leap day last, and move up by whole 400-year cycles to stay positive.
  const cycles = 2501;
  const years = <u32>(year + cycles * 400 - (month <= 2 ? 1 : 0));
  const daysBeforeMonth = (153 * (<u32>(month + 9) % 12) + 2) / 5;
  const days = years * 365 + years / 4 - years / 100 + years / 400 + daysBeforeMonth + day - 1;
  return <i32>days - cycles * 146097 - 719468;
}

export function parseDate(column: Column): Status {
  at = cellStart;
  malformed = false;
  month = day = 1;
  hour = minute = second = millisecond = zoneMinutes = 0;
  if (column.layout) takeLayout(column.layout);
  else takeIso();
  if (malformed || at !== cellEnd) return Status.Malformed;

  if (month < 1 || month > 12 || day < 1 || day > daysInMonth()) return Status.OutOfRange;
  if (hour > 23 || minute > 59 || second > 59) return Status.OutOfRange;
  const seconds = <i64>daysSince1970() * 86400 + <i64>(hour * 3600 + (minute - zoneMinutes) * 60 + second);
  const time = seconds * 1000 + <i64>millisecond;
  store<f64>(REPORT, <f64>time);
  return abs(time) > MAX_TIME ? Status.OutOfRange : Status.Ok;
}

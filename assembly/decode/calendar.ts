// From the parts of a date to milliseconds since 1970, at `Report.Value`.
import { Status } from "../abi";
import { REPORT } from "../memory";
import { NO_SUCH_TIME, Zone } from "./zone";

const MAX_TIME: f64 = 8.64e15;

// @inline
function daysInMonth(year: i32, month: i32): i32 {
  if (month !== 2) return 30 + ((month + (month >> 3)) & 1);
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

// @inline
export function daysSince1970(year: i32, month: i32, day: i32): i32 {
  // Years start in March, which puts the leap day last, and move up by whole 400-year cycles to stay positive.
  const cycles = 2501;
  const years = <u32>(year + cycles * 400 - <i32>(month <= 2));
  const daysBeforeMonth = (153 * (<u32>(month + 9) % 12) + 2) / 5;
  const days = years * 365 + years / 4 - years / 100 + years / 400 + daysBeforeMonth + day - 1;
  return <i32>days - cycles * 146097 - 719468;
}

// @inline
export function timeOf(
  year: i32,
  month: i32,
  day: i32,
  hour: i32,
  minute: i32,
  second: i32,
  millisecond: i32,
  zoneMinutes: i32,
  zone: Zone | null,
): Status {
  if (month < 1 || month > 12 || day < 1 || (day > 28 && day > daysInMonth(year, month))) return Status.OutOfRange;
  if (hour > 23 || minute > 59 || second > 59) return Status.OutOfRange;
  const seconds =
    <i64>daysSince1970(year, month, day) * 86400 + <i64>(hour * 3600 + (minute - zoneMinutes) * 60 + second);
  return settleTime(seconds, millisecond, zone);
}

// @inline
function storeTime(seconds: i64, milliseconds: i32): Status {
  const time = <f64>(seconds * 1000 + <i64>milliseconds);
  store<f64>(REPORT, time);
  return abs(time) > MAX_TIME ? Status.OutOfRange : Status.Ok;
}

function settleInZone(local: i64, milliseconds: i32, zone: Zone): Status {
  const utc = zone.timeOf(local);
  if (utc === NO_SUCH_TIME) return Status.SkippedHour;
  const status = storeTime(utc, milliseconds);
  return status === Status.Ok && zone.showsAgain(local, utc) ? Status.RepeatedHour : status;
}

/** With a zone, `seconds` are what its clocks show. */
// @inline
export function settleTime(seconds: i64, milliseconds: i32, zone: Zone | null): Status {
  return zone ? settleInZone(seconds, milliseconds, zone) : storeTime(seconds, milliseconds);
}

/** A day with no time is its first instant, also where the clocks skip or repeat its midnight. */
export function settleDay(days: i32, zone: Zone): Status {
  const midnight = <i64>days * 86400;
  let utc = zone.timeOf(midnight);
  if (utc === NO_SUCH_TIME) utc = zone.jumpOver(midnight);
  return utc === NO_SUCH_TIME ? Status.SkippedHour : storeTime(utc, 0);
}

// @inline
export function isAtClockChange(status: Status): bool {
  return status === Status.SkippedHour || status === Status.RepeatedHour;
}

// Writes a date by a layout whose arguments are widths. `src/write/format-date.ts` must agree with it, and does the rest.
import { DateToken, NAME_BYTES, SHORT_YEAR_PIVOT } from "../abi";
import { byteAt, copyCell } from "../bytes";
import { Emitter } from "./emitter";

const DAY_MS: i64 = 86400000;
/** From 1 March of the year 0, with which the calendar's 400-year cycle starts. */
const DAYS_TO_1970: i64 = 719468;

// @inline
function writeTwo(out: usize, value: u32, width: i32): usize {
  const isShort = <u32>(value < 10) & <u32>(width < 2);
  store<u16>(out, (0x3030 | (value / 10) | ((value % 10) << 8)) >> (isShort * 8));
  return out + 2 - isShort;
}

/** Returns 0 for a date that is left to the host. */
export function writeDate(first: usize, utc: i64, emitter: Emitter): usize {
  const zone = emitter.zone;
  const sinceYear0 = utc + DAYS_TO_1970 * DAY_MS;
  if (sinceYear0 < DAY_MS) return 0;
  let time = <u64>sinceYear0;
  if (zone) {
    const seconds = <i64>(time / 1000) - DAYS_TO_1970 * 86400;
    const offset = zone.offsetAt(seconds);
    if (zone.timeOf(seconds + offset) !== seconds) return 0;
    time += offset * 1000;
  }
  const days = <u32>(time / <u64>DAY_MS);
  const clock = <u32>(time - <u64>days * <u64>DAY_MS);
  const hour = clock / 3600000;
  // Years start in March, which puts the leap day last.
  const dayOfCycle = days % 146097;
  const yearOfCycle = (dayOfCycle - dayOfCycle / 1460 + dayOfCycle / 36524 - dayOfCycle / 146096) / 365;
  const dayOfYear = dayOfCycle - (yearOfCycle * 365 + yearOfCycle / 4 - yearOfCycle / 100);
  const sinceMarch = (dayOfYear * 5 + 2) / 153;
  const month = (sinceMarch + 2) % 12;
  const year = (days / 146097) * 400 + yearOfCycle + <u32>(month < 2);
  const day = dayOfYear - (sinceMarch * 153 + 2) / 5;
  if (year > 9999) return 0;
  if (emitter.grain > 1 && (<u64>(month * 31 + day) * <u64>DAY_MS + <u64>clock) % emitter.grain !== 0) return 0;

  let out = first;
  for (let step = emitter.layout; byteAt(step) !== DateToken.End; step += 2) {
    const token = byteAt(step);
    const argument = byteAt(step + 1);
    if (token === DateToken.Literal) store<u8>(out++, argument);
    else if (token === DateToken.Year) out = writeTwo(writeTwo(out, year / 100, 2), year % 100, 2);
    else if (token === DateToken.MonthName) {
      const name = emitter.names + month * NAME_BYTES;
      out = copyCell(out, name + 1, byteAt(name));
    } else if (token === DateToken.Fraction) {
      store<u64>(writeTwo(out, (clock % 1000) / 10, 2), 0x30303030_30303030 + <u64>(clock % 10));
      out += argument;
    } else if (token === DateToken.Meridiem) {
      store<u16>(out, hour < 12 ? 0x4d41 : 0x4d50);
      out += 2;
    } else {
      let value = (clock / 1000) % 60;
      if (token === DateToken.Month) value = month + 1;
      else if (token === DateToken.Day) value = day + 1;
      else if (token === DateToken.Hour) value = hour;
      else if (token === DateToken.Minute) value = (clock / 60000) % 60;
      else if (token === DateToken.ClockHour) value = ((hour + 11) % 12) + 1;
      else if (token === DateToken.ShortYear) {
        if (year - 1900 - SHORT_YEAR_PIVOT >= 100) return 0;
        value = year % 100;
      }
      out = writeTwo(out, value, argument);
    }
  }
  return out;
}

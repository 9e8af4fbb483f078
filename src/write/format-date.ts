// Writes any date in any layout. The kernel's `writeDate` does the common cases faster, and must agree with it.
import { DateToken, SHORT_YEAR_PIVOT, YEAR_0, YEAR_10000 } from "../../assembly/abi.js";
import { type CellFormat, DAY_MS, layoutsOf } from "../column/cell-format.js";
import { type LayoutPart, MONTHS, parseLayout, WEEKDAYS } from "../column/date-layout.js";
import { TimeZone } from "../column/time-zone.js";
import { valueParser } from "../kernel/single-value.js";

const MINUTE_MS = 60_000;
const EXCEL_1970 = 25569;
const FIRST_EXCEL_DAY = 61;

export type DateFormatter = (time: number) => string | undefined;

export function monthNames({ months }: CellFormat, { text }: LayoutPart): readonly string[] {
  return months ?? (text.length === 3 ? MONTHS.map((name) => name.slice(0, 3)) : MONTHS);
}

function formatOffset(offset: number, { text }: LayoutPart): string {
  const minutes = Math.abs(offset) / MINUTE_MS;
  const two = (value: number): string => String(value).padStart(2, "0");
  const rest = text === "X" && minutes % 60 === 0 ? "" : (text === "XXX" ? ":" : "") + two(minutes % 60);
  return (offset < 0 ? "-" : "+") + two(Math.floor(minutes / 60)) + rest;
}

/** `date` holds the local time as if it were UTC. */
function partFormatter(part: LayoutPart, format: CellFormat): (date: Date, offset: number) => string {
  const { token, text } = part;
  const digits = (value: number): string => String(value).padStart(text.length, "0");
  const months = monthNames(format, part);
  const formatters: Partial<Record<DateToken, (date: Date, offset: number) => string>> = {
    [DateToken.Year]: (date) => digits(date.getUTCFullYear()),
    [DateToken.ShortYear]: (date) => digits(date.getUTCFullYear() % 100),
    [DateToken.Month]: (date) => digits(date.getUTCMonth() + 1),
    [DateToken.MonthName]: (date) => months[date.getUTCMonth()],
    [DateToken.Day]: (date) => digits(date.getUTCDate()),
    [DateToken.Weekday]: (date) => WEEKDAYS[date.getUTCDay()].slice(0, text.length === 3 ? 3 : undefined),
    [DateToken.Hour]: (date) => digits(date.getUTCHours()),
    [DateToken.ClockHour]: (date) => digits(date.getUTCHours() % 12 || 12),
    [DateToken.Minute]: (date) => digits(date.getUTCMinutes()),
    [DateToken.Second]: (date) => digits(date.getUTCSeconds()),
    [DateToken.Fraction]: (date) =>
      String(date.getUTCMilliseconds()).padStart(3, "0").padEnd(text.length, "0").slice(0, text.length),
    [DateToken.Meridiem]: (date) => (date.getUTCHours() < 12 ? "AM" : "PM"),
    [DateToken.Zone]: (_, offset) => (offset === 0 && !format.timeZone ? "Z" : formatOffset(offset, part)),
  };
  return formatters[token] ?? (() => text);
}

/** The offset at which a time is midnight, for a layout that has a zone but no hour. */
function offsetOfMidnight(time: number): number {
  const ahead = ((-time % DAY_MS) + DAY_MS) % DAY_MS;
  if (ahead % (15 * MINUTE_MS) !== 0) return 0;
  return ahead <= 13 * 60 * MINUTE_MS ? ahead : ahead - DAY_MS;
}

/** Gives the offset to write a time at, or undefined if what is written would be read as another time. */
function offsetFinder(
  parts: readonly LayoutPart[],
  timeZone: string | undefined,
): (time: number) => number | undefined {
  const has = (...tokens: DateToken[]): boolean => parts.some(({ token }) => tokens.includes(token));
  const zone = timeZone === undefined ? undefined : TimeZone.named(timeZone);
  const offsetAt = (time: number): number => (zone?.offsetAt(Math.floor(time / 1000)) ?? 0) * 1000;
  const hasClock = has(DateToken.Hour, DateToken.ClockHour, DateToken.Excel);
  if (has(DateToken.Zone) && !hasClock)
    return (time) => ((time + offsetAt(time)) % DAY_MS === 0 ? offsetAt(time) : offsetOfMidnight(time));
  if (has(DateToken.Zone)) return (time) => (offsetAt(time) % MINUTE_MS === 0 ? offsetAt(time) : 0);
  const isCount = has(DateToken.Excel);
  return (time) => {
    const offset = offsetAt(time);
    // Where the clocks jump forward at midnight, the day's first instant is still its whole number.
    const beforeJump = isCount ? offsetAt(time - 1) : offset;
    if (beforeJump < offset && offset - beforeJump < DAY_MS && (time + beforeJump) % DAY_MS === 0) return beforeJump;
    const earlier = offsetAt(time + offset - DAY_MS);
    const isSecondOfTwo = earlier > offset && offsetAt(time + offset - earlier) === earlier;
    return hasClock && isSecondOfTwo ? undefined : offset;
  };
}

/** Leaves out the parts that the layout lacks. Gives undefined for a date that it would read back as another year or hour. */
function layoutFormatter(layout: string, format: CellFormat): DateFormatter {
  const parts = parseLayout(layout);
  const [{ token: first }] = parts;
  if (first === DateToken.Unix || first === DateToken.UnixMs) {
    const unit = first === DateToken.Unix ? 1000 : 1;
    return (time) => (time >= YEAR_0 && time < YEAR_10000 ? String(time / unit) : undefined);
  }
  const formatters = parts.map((part) => partFormatter(part, format));
  const findOffset = offsetFinder(parts, format.timeZone);
  const isShort = parts.some(({ token }) => token === DateToken.ShortYear);
  const [firstYear, lastYear] = isShort ? [1900 + SHORT_YEAR_PIVOT, 1999 + SHORT_YEAR_PIVOT] : [0, 9999];
  return (time) => {
    const offset = findOffset(time);
    if (offset === undefined) return undefined;
    const date = new Date(time + offset);
    if (!(date.getUTCFullYear() >= firstYear && date.getUTCFullYear() <= lastYear)) return undefined;
    if (first === DateToken.Excel) {
      const days = (time + offset) / DAY_MS + EXCEL_1970;
      return days < FIRST_EXCEL_DAY ? undefined : String(days);
    }
    let text = "";
    for (const formatPart of formatters) text += formatPart(date, offset);
    return text;
  };
}

/**
 * Of several layouts, formats in the first that the column reads back as the same date. A single layout is the shape
 * that was asked for, and `onLoss` hears of each date that it does not keep.
 */
export function dateFormatter(format: CellFormat, onLoss?: (time: number) => void): DateFormatter {
  const { layout, timeZone, months } = format;
  const formatters = layoutsOf(format).map((one) => layoutFormatter(one, format));
  const read = valueParser({ type: "date", layout, timeZone, months });
  if (formatters.length === 1)
    return (time) => {
      const text = formatters[0](time);
      if (onLoss && text !== undefined && read(text) !== time) onLoss(time);
      return text;
    };
  return (time) => {
    for (const formatIn of formatters) {
      const text = formatIn(time);
      if (text !== undefined && read(text) === time) return text;
    }
    return undefined;
  };
}

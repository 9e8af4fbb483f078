// The spellings of numbers and dates that error messages suggest and `inferSchema` chooses from.

import type { CellFormat } from "../column/cell-format.js";
import { valueParser } from "../kernel/single-value.js";

export type NumberFormat = Pick<CellFormat, "decimal" | "thousands">;

/** Simplest first. */
export const NUMBER_FORMATS: readonly NumberFormat[] = [
  { decimal: "." },
  { decimal: "," },
  { thousands: "," },
  { decimal: ",", thousands: "." },
  { thousands: " " },
  { decimal: ",", thousands: " " },
  { thousands: "'" },
];

/** The units that are taken off numbers. Another, such as `CR` or `<`, may change what its number means. */
export const CURRENCY: RegExp =
  /^(?:(?:US|[ACRS]|NZ|HK)?\$|[€£¥₹₩₽₺₪₫฿₴₦₱]|USD|EUR|GBP|CHF|JPY|CAD|AUD|SEK|NOK|DKK|PLN|kr|zł|Kč)$/;
/** Not a lone letter such as `m` or `k`, which may mean a million or a thousand, or be part of a code. */
export const MEASURE: RegExp = /^(?:[%‰]|°[CF]?|[mk]g|[mck]m|ml|kWh?|ms|km\/h|mph|lbs?|[KMGT]B)$/;

const TOTAL_WORDS =
  "(?:grand |sub-? ?|sous-)?tota(?:ls?|les?|al|ux|lt)|sum|(?:zwischen|gesamt)?summe|(?:ins)?gesamt|summa|razem|итого|всего|[合小總总][計计]";
/** The label of a row of totals, and a label that may be one: `Totals for north`, but also `Total Wine`. */
export const TOTAL: RegExp = new RegExp(`^(?:${TOTAL_WORDS}) ?:?$`, "i");
export const TOTAL_AMONG_WORDS: RegExp = new RegExp(`(?:^|[ (_-])(?:${TOTAL_WORDS})(?:$|[ ):_-])`, "i");

const TIME = /^(.*?\d)(,? |T)\d\d?:\d\d(:\d\d)?([.,]\d{1,9})?(\s?[ap]m)?( ?(?:Z|UTC|GMT|[+-]\d\d(?::?\d\d)?))?$/i;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)([a-z]*)(,? )/i;
const MAX_PARSERS = 1024;

const DATES: readonly (readonly [RegExp, (...parts: string[]) => string[]])[] = [
  [/^\d{4}([-/.])\d\d?\1\d\d?$/, (mark) => [`yyyy${mark}MM${mark}dd`]],
  [
    /^\d\d?([-/.])\d\d?\1(\d\d|\d{4})$/,
    (mark, year) => [`dd${mark}MM${mark}${yearOf(year)}`, `MM${mark}dd${mark}${yearOf(year)}`],
  ],
  [
    /^\d\d?(\.? |[-/]?)([a-z]{3,9})(\.?,? |[-/]?)(\d\d|\d{4})$/i,
    (before, month, after, year) => [`dd${before}${monthOf(month)}${after}${yearOf(year)}`],
  ],
  [
    /^([a-z]{3,9})(\.? |[-/])\d\d?(, |[-/ ])\d{4}$/i,
    (month, before, after) => [`${monthOf(month)}${before}d${after}yyyy`],
  ],
  [/^([a-z]{3,9})([-/ ])\d{4}$/i, (month, mark) => [`${monthOf(month)}${mark}yyyy`]],
  [/^\d{4}([-/])\d\d$/, (mark) => [`yyyy${mark}MM`]],
  [/^\d{8}$/, () => ["yyyyMMdd"]],
];

function yearOf(digits: string): string {
  return "y".repeat(digits.length);
}

function monthOf(name: string): string {
  return name.length > 3 ? "MMMM" : "MMM";
}

const parsers = new Map<string, ReturnType<typeof valueParser>>();

/** Parsers are cached, because each new one takes memory in the kernel. */
export function parserOf(format: CellFormat): ReturnType<typeof valueParser> {
  const id = JSON.stringify(format);
  if (parsers.size > MAX_PARSERS) parsers.clear();
  const parser = parsers.get(id) ?? valueParser(format);
  parsers.set(id, parser);
  return parser;
}

/** For a column of numbers, dates or booleans, without its rules for empty and bad cells. */
export function parserOfValues(column: CellFormat): ReturnType<typeof valueParser> {
  const { type, decimal, thousands, unit, accounting, scale, trueValues, falseValues } = column;
  const { layout, kind, time, timeZone, months } = column;
  const dateFormat = { layout, kind, time, timeZone, months };
  return parserOf({ type, decimal, thousands, unit, accounting, scale, trueValues, falseValues, ...dateFormat });
}

/** The layouts that read a text: two where it could be day first or month first. */
export function layoutsReading(text: string): string[] {
  if (text.length > 64) return [];
  const [weekday = "", , restOfName, afterName] = WEEKDAY.exec(text) ?? [];
  const [, date = text.slice(weekday.length), gap, seconds, fraction, meridiem, zone] =
    TIME.exec(text.slice(weekday.length)) ?? [];
  const spaced = (part: string | undefined, token: string): string =>
    part ? (/^\s/.test(part) ? " " : "") + token : "";
  const clock = `${meridiem ? "h" : "HH"}:mm${seconds ? ":ss" : ""}${fraction?.replace(/\d/g, "S") ?? ""}`;
  const zoneToken = /\d{4}/.test(zone) ? "XX" : /[+-]\d\d$/.test(zone) ? "X" : "XXX";
  const time = gap ? gap.toUpperCase() + clock + spaced(meridiem, "a") + spaced(zone, zoneToken) : "";
  const day = weekday && (restOfName ? "EEEE" : "EEE") + afterName;
  return DATES.flatMap(([pattern, layouts]) => {
    const found = pattern.exec(date);
    return found ? layouts(...found.slice(1)).map((layout) => day + layout + time) : [];
  }).filter((layout) => parserOf({ type: "date", layout })(text) !== undefined);
}

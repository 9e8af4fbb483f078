import { DateToken, SHORT_YEAR_PIVOT } from "../../assembly/abi.js";
import { type LayoutPart, parseLayout } from "../kernel/date-layout.js";

const MONTHS = "January February March April May June July August September October November December".split(" ");
const DAY_MS = 86_400_000;

function formatPart({ token, text }: LayoutPart, date: Date): string {
  const digits = (value: number): string => String(value).padStart(text.length, "0");
  switch (token) {
    case DateToken.Year:
      return digits(date.getUTCFullYear());
    case DateToken.ShortYear:
      return digits(date.getUTCFullYear() % 100);
    case DateToken.Month:
      return digits(date.getUTCMonth() + 1);
    case DateToken.MonthName:
      return MONTHS[date.getUTCMonth()].slice(0, text.length === 3 ? 3 : undefined);
    case DateToken.Day:
      return digits(date.getUTCDate());
    case DateToken.Hour:
      return digits(date.getUTCHours());
    case DateToken.ClockHour:
      return digits(date.getUTCHours() % 12 || 12);
    case DateToken.Minute:
      return digits(date.getUTCMinutes());
    case DateToken.Second:
      return digits(date.getUTCSeconds());
    case DateToken.Fraction:
      return String(date.getUTCMilliseconds()).padStart(3, "0").padEnd(text.length, "0").slice(0, text.length);
    case DateToken.Meridiem:
      return date.getUTCHours() < 12 ? "AM" : "PM";
    case DateToken.Zone:
      return "Z";
    default:
      return text;
  }
}

/** Formats in UTC. Gives undefined for a year that the layout would read back as another. */
export function dateFormatter(layout: string | undefined): (date: Date) => string | undefined {
  if (layout === undefined) {
    const formatDay = dateFormatter("yyyy-MM-dd");
    return (date) => (date.getTime() % DAY_MS === 0 ? formatDay(date) : undefined) ?? date.toISOString();
  }
  const parts = parseLayout(layout);
  const isShort = parts.some(({ token }) => token === DateToken.ShortYear);
  const [firstYear, lastYear] = isShort ? [1900 + SHORT_YEAR_PIVOT, 1999 + SHORT_YEAR_PIVOT] : [0, 9999];
  return (date) => {
    if (date.getUTCFullYear() < firstYear || date.getUTCFullYear() > lastYear) return undefined;
    let text = "";
    for (const part of parts) text += formatPart(part, date);
    return text;
  };
}

// The layouts that may read a text, once a target has said that it is a date. They include some that `infer` would not try.
import { layoutsReading } from "../../schema/formats.js";
import { type Format, type Parser, parserFor } from "./format.js";

/** Which part comes first. With `"any"`, a year of four digits or a month's name leaves no doubt. */
export type Order = "d" | "M" | "y" | "any";

const THREE_NUMBERS = /^(\d{1,4})([^\d:]{1,2})\d\d?([^\d:]{1,2})(\d{1,4})([^\d\s,T]?)(.*)$/u;
const ONE_NUMBER = /^(\d{8}|\d{6})(\d{6}|\d{4})?()$|^(\d{8})()([ T].*)$/;
const NAMED_MONTH = /^\d\d?([^\p{L}\d]{1,2}|\sde\s)(\p{L}{3,12}\.?)([^\p{L}\d]{1,2}|\sde\s)(\d{4}|\d\d)(.*)$/u;
const LOCALES = ["de", "fr", "es", "it", "pt", "nl", "sv", "da", "nb", "pl", "cs", "fi", "tr", "ru"];
/** Digits with no marks between them are a date only in these years. */
const PLAUSIBLE = [Date.UTC(1900, 0), Date.UTC(2100, 0)];

export function orderOf(layout: string): Order {
  const day = layout.replace(/^E+,? /, "");
  return /MMM|^yyyy/.test(day) || !/^[dMy]/.test(day) ? "any" : (day[0] as Order);
}

export function orderOfFormat({ layout = [] }: Format): Order {
  return (
    [layout]
      .flat()
      .map(orderOf)
      .find((order) => order !== "any") ?? "any"
  );
}

export function asTimes({ layout, months }: Format): Parser {
  const parse = parserFor({ type: "date", layout, months });
  return (text) => {
    const time = parse(text);
    return time !== undefined && /^\d+$/.test(text) && (time < PLAUSIBLE[0] || time > PLAUSIBLE[1]) ? undefined : time;
  };
}

const literal = (text: string): string => (/\p{L}|'/u.test(text) ? `'${text.replaceAll("'", "''")}'` : text);

/** The layout of the text after the date, or undefined if that text is not a time. */
function timeAfter(rest: string): string | undefined {
  return layoutsReading(`2001-01-01${rest}`)[0]?.slice("yyyy-MM-dd".length);
}

function numericLayouts(text: string): string[] {
  const [, first, one, two, last, end, rest] = THREE_NUMBERS.exec(text) ?? [];
  if (first) {
    const year = last.length === 4 ? "yyyy" : "yy";
    const [days, time] = [
      [
        ["dd", "MM", year],
        ["MM", "dd", year],
        ["y".repeat(first.length > 2 ? 4 : 2), "MM", "dd"],
      ],
      timeAfter(rest),
    ];
    return time === undefined
      ? []
      : days.map(([a, b, c]) => a + literal(one) + b + literal(two) + c + literal(end) + time);
  }
  const [digits, clock, after = ""] =
    ONE_NUMBER.exec(text)
      ?.slice(1)
      .filter((part) => part !== undefined) ?? [];
  const time = clock ? "HHmmss".slice(0, clock.length) : timeAfter(after);
  const year = digits?.length === 8 ? "yyyy" : "yy";
  return digits && time !== undefined ? [`${year}MMdd`, `ddMM${year}`, `MMdd${year}`].map((day) => day + time) : [];
}

export function layoutsFor(text: string): string[] {
  const layouts = text.length > 64 ? [] : [...new Set([...layoutsReading(text), ...numericLayouts(text)])];
  return layouts.filter((layout) => asTimes({ layout })(text) !== undefined);
}

let monthLists: string[][] | undefined;

/** The host's names of the months, as they stand in a date: in full and short, with their dots and without. */
function listMonths(): string[][] {
  const lists = LOCALES.flatMap((locale) =>
    (["long", "short"] as const).map((month) => {
      const format = new Intl.DateTimeFormat(locale, { day: "numeric", month, timeZone: "UTC" });
      const nameOf = (at: number): string =>
        format.formatToParts(Date.UTC(2001, at)).find(({ type }) => type === "month")?.value ?? "";
      return Array.from({ length: 12 }, (_, at) => nameOf(at));
    }),
  );
  const all = [...lists, ...lists.map((names) => names.map((name) => name.replace(/\.$/, "")))];
  return [...new Map(all.map((names) => [names.join(), names])).values()].filter((names) => !/\d/.test(names.join()));
}

/** `13. März 2031`. A mapping stores the names, so that it reads the same on every host. */
export function foreignFormatsFor(text: string): Format[] {
  const [, one, name, two, year, rest] = NAMED_MONTH.exec(text) ?? [];
  const time = name && timeAfter(rest);
  if (time === undefined) return [];
  monthLists ??= listMonths();
  const layout = `d${literal(one)}MMMM${literal(two)}${"y".repeat(year.length)}${time}`;
  return monthLists.map((months) => ({ layout, months })).filter((format) => asTimes(format)(text) !== undefined);
}

/** Whether some layout reads the text. Six or ten bare digits do not count, as they are too often something else. */
export function readsAsDate(text: string): boolean {
  if (!/\d/.test(text) || /^\d{6}$|^\d{10}$/.test(text)) return false;
  return asTimes({})(text) !== undefined || layoutsFor(text).length > 0 || foreignFormatsFor(text).length > 0;
}

import { SHORT_YEAR_PIVOT } from "../../../assembly/abi.js";
import { show } from "../../base/text.js";
import { type CellFormat, type DateKind, layoutsOf } from "../../column/cell-format.js";
import { layoutsReading, parserOf } from "../../schema/formats.js";
import type { SchemaColumn } from "../../schema/load-schema.js";
import { dateFormatter } from "../../write/format-date.js";
import { bestReaders, cellsIn, type Fit, misfitsOf, type Sample, spotChecksOf } from "../profile/samples.js";

const ISO: SchemaColumn = { type: "date" };
const MOST_PATTERNS_TRIED = 24;
/** A pattern's key in the kernel has one bit for each candidate. */
const MAX_CANDIDATES = 12;
const MAX_COMPARED = 2000;
const OFFSET = /:\d\d(?:[.,]\d+)? ?([+-]\d\d):?(\d\d)?$/;
export const FINER_THAN_MS: RegExp = /:\d\d[.,]\d{3}0*[1-9]/;
const NAMED_ZONE = /(?:UTC|GMT)$/;
/** The layouts that give the same text as a date column with no layout. */
const ISO_LAYOUTS = ["yyyy-MM-dd", "yyyy-MM-ddTHH:mm:ss.SSSXXX"];

function readerOf(format: SchemaColumn): (text: string) => boolean {
  const parse = parserOf(format as CellFormat);
  return (text) => parse(text) !== undefined;
}

export function dayPartOf(layout: string): string {
  return layout
    .replace(/(,? |T)(HH?|hh?):.*/, "")
    .replace(/M{3,}/, "MMM")
    .replace(/\bd+\b/, "d")
    .replace(/\bMM?\b/, "M");
}

/** For `2031-04-09 10:00+02:00`: a layout with the offset as a literal, so that it reads only cells with this same offset. */
function withOwnZone(layout: string, text: string): SchemaColumn[] {
  const [named] = NAMED_ZONE.exec(text) ?? [];
  const offset = OFFSET.test(text) ? /[+-][\d:]+$/.exec(text)?.[0] : undefined;
  return named || offset ? [{ type: "date", layout: layout.replace(/X+$/, `'${named ?? offset}'`) }] : [];
}

/** The formats that read at least half of the cells. Layouts that share their date part are also tried together, as a list. */
export function dateCandidates(values: readonly Sample[]): SchemaColumn[] {
  if (!spotChecksOf(values).some(({ text }) => readerOf(ISO)(text) || layoutsReading(text).length > 0)) return [];
  const byPattern = new Map<string, string>();
  const withDigits = values.filter(({ text }) => text.length <= 64 && /\d\D+\d|^\D+[-/ ]\d{4}$/.test(text));
  for (const { text } of cellsIn(withDigits) * 2 >= cellsIn(values) ? withDigits : []) {
    const pattern = text.replace(/\b\d\d?\b|[a-z]{3,}/gi, "0").replace(/\d/g, "0");
    if (!byPattern.has(pattern) && layoutsReading(text).length > 0) byPattern.set(pattern, text);
    if (byPattern.size === MOST_PATTERNS_TRIED) break;
  }
  const found = [...byPattern.values()].flatMap((text) => layoutsReading(text).map((layout) => ({ text, layout })));
  const layouts = [...new Set(found.map(({ layout }) => layout))].sort((left, right) => right.length - left.length);
  const lists = [...new Set(layouts.map(dayPartOf))]
    .map((day) => layouts.filter((layout) => dayPartOf(layout) === day))
    .filter((list) => list.length > 1 && new Set(list.map((layout) => layout.endsWith("X"))).size === 1);
  const all = [
    ISO,
    ...found.slice(0, 2).flatMap(({ layout, text }) => withOwnZone(layout, text)),
    ...[...layouts, ...lists].map((layout): SchemaColumn => ({ type: "date", layout })),
  ];
  const half = cellsIn(values) / 2;
  return all
    .filter((format) => values.length > 0 && misfitsOf(values, readerOf(format), half))
    .slice(0, MAX_CANDIDATES);
}

/** The layout with and without its leading zeros, and with its month short and in full. All of them read the same. */
function variantsOfLayout(layout: string): string[] {
  const choices = [
    ["d", "dd"],
    ["M", "MM"],
    ["MMM", "MMMM"],
    ["H", "HH"],
    ["h", "hh"],
  ];
  return choices.reduce(
    (layouts, forms) => {
      const part = new RegExp(`(?<![a-zA-SU-Z])(${forms.join("|")})(?![a-zA-SU-Z])`);
      return [...new Set(layouts.flatMap((spelled) => [spelled, ...forms.map((form) => spelled.replace(part, form))]))];
    },
    [layout],
  );
}

/** Picks the variant of the first layout that writes the most cells back unchanged. */
function asItCame(format: SchemaColumn, values: readonly Sample[]): SchemaColumn {
  const [first, ...others] = layoutsOf(format as CellFormat);
  const parse = parserOf(format as CellFormat);
  const step = Math.ceil(values.length / MAX_COMPARED);
  const dates = values.filter((_, at) => at % step === 0);
  let layout = first;
  let fewest = Infinity;
  for (const spelled of variantsOfLayout(first)) {
    const write = dateFormatter({ ...(format as CellFormat), layout: spelled });
    const changed = fewest > 0 && misfitsOf(dates, (text) => write(parse(text) as number) === text, fewest - 1);
    if (changed) [layout, fewest] = [spelled, cellsIn(changed)];
  }
  if (others.length > 0) return { ...format, layout: [layout, ...others] };
  return ISO_LAYOUTS.includes(layout) && !format.timeZone ? ISO : { ...format, layout };
}

/** An example, if all values look like seasons such as `2001-02` and `2002-03`, where the "month" is the next year. */
function seasonAmong(values: readonly Sample[]): string | undefined {
  const isSeason = ({ text }: Sample): boolean =>
    /^(1[89]|20)\d\d[-/]\d\d$/.test(text) && (Number(text.slice(2, 4)) + 1) % 100 === Number(text.slice(5));
  return values.every(isSeason) ? values[0].text : undefined;
}

/** Turns a literal offset back into a zone, in which the times are also written. */
function withTimeZone(format: SchemaColumn, example: string): SchemaColumn | undefined {
  const [, hours, minutes = "00"] = OFFSET.exec(example) ?? [];
  if (!hours || typeof format.layout !== "string" || !format.layout.endsWith("'")) return undefined;
  return {
    type: "date",
    layout: layoutsReading(example).find((layout) => format.layout?.includes(layout.replace(/X+$/, ""))),
    timeZone: `${hours}:${minutes}`,
  };
}

/** The narrowest kind that reads every value. A zone that is written out in the layout makes instants. */
function withKind({ type, ...format }: SchemaColumn, values: readonly Sample[]): SchemaColumn {
  const hasZone = format.timeZone !== undefined || [format.layout ?? []].flat().some((layout) => /['X]$/.test(layout));
  const readsAll = (kind: DateKind): boolean => misfitsOf(values, readerOf({ type, ...format, kind }), 0) !== undefined;
  return { type, kind: hasZone ? "instant" : ((["day", "local"] as const).find(readsAll) ?? "instant"), ...format };
}

export function fitDates(values: readonly Sample[], probes: readonly SchemaColumn[] | undefined): Fit | undefined {
  const { best, misfits, fitting } = bestReaders(values, probes ?? dateCandidates(values), readerOf);
  if (best.length === 0) return undefined;
  const laidOut = best.filter(({ layout }) => layout !== undefined);
  const [{ text: example }] = fitting;
  const zoned = laidOut.map((format) => withTimeZone(format, example)).find(Boolean);
  const chosen = zoned ?? laidOut[0];
  const column = withKind(chosen ? asItCame(chosen, fitting) : ISO, fitting);
  const fit = { kind: "a date", column, misfits };

  const readings = [
    ...new Map(
      laidOut
        .toReversed()
        .map((format) => layoutsOf(format as CellFormat)[0])
        .map((layout) => [dayPartOf(layout), layout]),
    ).values(),
  ].reverse();
  const choice = `Give it the type "date" with the layout ${readings.map(show).join(" or ")}`;
  const century = `the layout reads years from ${1900 + SHORT_YEAR_PIVOT} to ${1999 + SHORT_YEAR_PIVOT}`;
  const hasShortYear = readings.some((layout) => !layout.includes("yyyy"));
  const season = seasonAmong(values);
  const offset = zoned ? undefined : fitting.find(({ text }) => /[1-9]/.test(OFFSET.exec(text)?.slice(1).join() ?? ""));
  const doubts = [
    season && `${show(season)} looks like a season of two years, not a month`,
    fitting.some(({ text }) => FINER_THAN_MS.test(text)) && "its times are finer than the milliseconds of a Date",
    readings.length > 1 &&
      `${show(example)} could be day-first or month-first. ${choice}${hasShortYear ? `; ${century}` : ""}`,
    hasShortYear && `${show(example)} does not tell its century. ${choice}; ${century}`,
    offset &&
      `its times have several offsets, as in ${show(offset.text)}, and a Date keeps none. To read them as UTC, give it ${JSON.stringify(column)}`,
  ];
  return { ...fit, doubt: doubts.find((doubt) => typeof doubt === "string") };
}

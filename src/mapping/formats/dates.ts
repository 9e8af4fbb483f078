// Finds how a file writes its dates. They are read as instants, so that no reading wins because it suits the target.
import { CsvError } from "../../base/errors.js";
import { show, showList } from "../../base/text.js";
import { MONTHS } from "../../column/date-layout.js";
import { bestReaders, groupBy, type Sample, spotChecksOf } from "../../infer/profile/samples.js";
import { dayPartOf, FINER_THAN_MS } from "../../infer/types/dates.js";
import { layoutsReading } from "../../schema/formats.js";
import type { Answer, Choice, Effect } from "../questions.js";
import {
  asTimes,
  foreignFormatsFor,
  layoutsFor,
  type Order,
  orderOf,
  orderOfFormat,
  readsAsDate,
} from "./date-layouts.js";
import {
  confirmation,
  EXAMPLES_SHOWN,
  type Format,
  type FormatContext,
  type FormatDoubt,
  type FormatVerdict,
  parserFor,
  readOtherwise,
  withoutUndefined,
} from "./format.js";

export interface DateContext extends FormatContext {
  /** The header, and the zones that it may name. */
  readonly header: string;
  readonly zones: readonly string[];
}

const MAX_SHAPES = 24;
/** A two-digit year that is read as later than this is just as likely to be in the last century. */
const LAST_LIKELY_YEAR = Date.UTC(2040, 0);
const LAYOUT_SEPARATOR = " | ";

const layoutsIn = ({ layout = [] }: Format): string[] => [layout].flat();
const readingOf = ({ layout, months }: Format): Format => withoutUndefined({ layout, months });

function refused(values: readonly Sample[], format: Format): Sample[] {
  const parse = asTimes(format);
  return values.filter(({ text }) => parse(text) === undefined);
}

/** For each order of day, month and year: as few layouts as read all that can be read in that order. */
function readingsOf(values: readonly Sample[], { spec }: DateContext): Format[] {
  const shapes = groupBy(values, ({ text }) => text.replace(/\p{L}+/gu, "a").replace(/\d/g, "0")).slice(0, MAX_SHAPES);
  const texts = [...spotChecksOf(values), ...shapes.map(([first]) => first)].map(({ text }) => text);
  const layouts = [...new Set(texts.flatMap(layoutsFor))].sort((left, right) => right.length - left.length);
  const covers = (["d", "M", "y"] as Order[]).flatMap((order): Format[] => {
    let left = values;
    const needed = layouts.filter((layout) => {
      const before = left.length;
      if (orderOf(layout) === order || orderOf(layout) === "any") left = refused(left, { layout });
      return left.length < before;
    });
    return needed.length > 0 ? [{ layout: needed.length > 1 ? needed : needed[0] }] : [];
  });
  const foreign = texts
    .filter((text) => layoutsFor(text).length === 0)
    .slice(0, 1)
    .flatMap(foreignFormatsFor);
  const counts = [
    /^\d{5}(?:\.\d+)?$/.test(texts[0]) && "excel",
    (spec.kind ?? "instant") === "instant" &&
      /^1\d{9}$|^1\d{12}$/.test(texts[0]) &&
      (texts[0].length > 10 ? "unix-ms" : "unix"),
  ];
  return [...covers, ...foreign, ...counts.flatMap((layout) => (layout ? [{ layout }] : []))];
}

function inWords(time: number | bigint | undefined): string {
  if (time === undefined) return "refused";
  const date = new Date(Number(time));
  return `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()}`;
}

/**
 * A "day" column reads cells with a time only if `time` is set. This sets "midnight"; `doubtOfTime` asks about dropping other
 * times.
 */
function withTime(format: Format, { spec, settled, values }: DateContext): Format {
  const hasClock = (layout: string): boolean => /[HhXZ]/.test(layout.replace(/'[^']*'/g, ""));
  const [parse, asDay] = [asTimes(format), parserFor({ type: "date", kind: "day", ...format })];
  const hasTimes = (): boolean =>
    layoutsIn(format).some(hasClock) ||
    values.some(({ text }) => parse(text) !== undefined && asDay(text) === undefined);
  return spec.kind === "day" && (settled.time || hasTimes()) ? { ...format, time: settled.time ?? "midnight" } : format;
}

function effectOf(format: Format, context: DateContext): Effect {
  return { settings: { layout: undefined, months: undefined, ...withTime(format, context) }, isConfirmation: true };
}

/** Whether each layout reads some value that it would refuse with day and month swapped. */
function isEachProved(format: Format, values: readonly Sample[]): boolean {
  const ordered = layoutsIn(format).filter((layout) => /^[dM]$/.test(orderOf(layout)));
  return groupBy(ordered, dayPartOf).every((layouts) => {
    const twins = layouts.map((layout) => layout.replace(/d+|M+/g, (part) => (part[0] === "d" ? "MM" : "dd")));
    return (
      refused(refused(values, { layout: twins }), { layout: layouts }).length <
      refused(values, { layout: twins }).length
    );
  });
}

function doubtOfLayout(context: DateContext): { format: Format; doubt: FormatDoubt } {
  const { key, spec, settled, values } = context;
  const [earlier, own] = [readingOf(settled), readingOf(spec)];
  const readings = context.isInsistedOn ? [] : readingsOf(values, context);
  const given = context.isInsistedOn
    ? [earlier]
    : [earlier, {}, own].filter((format, at) => at === 1 || format.layout !== undefined);
  const { best, misfits, fitting } = bestReaders(values, [...given, ...readings], (format) => {
    const parse = asTimes(format);
    return (text) => parse(text) !== undefined;
  });
  // Only dates with hyphens, or with no marks, are often written with a short year first.
  const isRare = (format: Format): boolean => orderOfFormat(format) === "y" && /[./]/.test(String(format.layout));
  const byOrder = groupBy(best, orderOfFormat).map(([format]) => format);
  const likely = byOrder.some((format) => !isRare(format)) ? byOrder.filter((format) => !isRare(format)) : byOrder;
  const order = orderOfFormat(earlier);
  const kept = best.includes(earlier)
    ? earlier
    : likely.find((format) => order !== "any" && orderOfFormat(format) === order);
  const first = kept ?? likely[0] ?? earlier;
  // A cell that only the other order reads is evidence too.
  const rivals = readings.filter((format) => orderOfFormat(format) !== orderOfFormat(first));
  const contrary = rivals.filter((format) => !isRare(format) && refused(misfits, format).length < misfits.length);
  const others = [
    ...(kept ? [] : likely.slice(1)),
    ...(first === earlier && context.isConfirmed("format") ? [] : contrary),
  ];
  const changed = kept || !earlier.layout ? [] : readOtherwise(values, asTimes(earlier), asTimes(first));

  const layouts = layoutsIn(first);
  const isUsual =
    first === own || layouts.every((layout) => fitting.some(({ text }) => layoutsReading(text).includes(layout)));
  const hasShortYear = layouts.some((layout) => /yy/.test(layout) && !/yyyy/.test(layout));
  const isMixed = new Set(layouts.map(dayPartOf)).size > 1;
  const isUnread = best.length === 0 && values.length > 0 && !(context.isConfirmed("format") && !earlier.layout);
  // A change in the order of day and month needs confirming, as it is stored and decides how later files are read.
  const isSwapped = /^(?:dM|Md)$/.test(order + orderOfFormat(first));
  const isGuess = first !== earlier && (!isUsual || isSwapped || isMixed || (hasShortYear && !kept));
  const isSplit =
    others.length > 0 || changed.length > 0 || (first !== earlier && isMixed && !isEachProved(first, fitting));
  const isFar = hasShortYear && fitting.some(({ text }) => Number(asTimes(first)(text)) >= LAST_LIKELY_YEAR);
  const isOwn = context.isOwnForm && best.includes(own) && changed.length === 0;

  const twoWays = others.flatMap((other) => readOtherwise(fitting, asTimes(first), asTimes(other)));
  const examples = [changed, twoWays, values.map(({ text }) => text)].find(({ length }) => length > 0) ?? [];
  // The cell that has put the earlier layout in doubt must be among those shown.
  const cause = changed.length > 0 ? refused(fitting, earlier).slice(0, 1) : [];
  const texts = [...new Set([...cause.map(({ text }) => text), ...examples])].slice(0, EXAMPLES_SHOWN);
  const offered = [
    ...(isOwn ? [own] : []),
    ...(best.length > 0 ? [first] : []),
    ...others,
    ...byOrder,
    ...(changed.length > 0 ? [earlier] : []),
  ];
  const choices = groupBy(offered, orderOfFormat).map(
    ([format]): Choice => ({
      answer: layoutsIn(format).join(LAYOUT_SEPARATOR) || "iso",
      label: texts.map((text) => inWords(withoutZone(format)(text))).join(", "),
      effect: effectOf(format, context),
    }),
  );
  const why = isUnread
    ? "which no known layout reads. Which layout is it, such as dd/MM/yyyy?"
    : isSplit
      ? `which could be read in two ways${changed.length > 0 ? ", as earlier files had another layout" : ""}. Which is right?`
      : `${isSwapped ? "but earlier files had day and month the other way round" : hasShortYear ? "which does not tell its century" : "in an unusual form"}. Is this how to read it?`;
  const isOpen = !context.isInsistedOn && (isUnread || isSplit || isGuess);
  const doubt: FormatDoubt = {
    topic: "format",
    text: `${show(key)} has ${showList(texts)}, ${why}`,
    choices: isUnread
      ? [{ answer: null, label: "none: these cells are not dates", effect: effectOf({}, context) }]
      : choices,
    suggested: isOwn || !(isUnread || isSplit || isFar),
    isOpen,
    effectOf(answer: Answer): Effect {
      if (typeof answer !== "string")
        throw new CsvError("bad_option", `The format of ${show(key)} is a layout, such as "dd/MM/yyyy".`);
      const list = answer.split(LAYOUT_SEPARATOR);
      return effectOf(
        answer === "iso" ? {} : { layout: list.length > 1 ? list : answer, months: settled.months },
        context,
      );
    },
  };
  return { format: isOpen ? settled : withTime(first, context), doubt };
}

/** Reads the day that is written, whatever zone stands after it. */
function withoutZone(format: Format): ReturnType<typeof asTimes> {
  return /^unix/.test(String(format.layout))
    ? asTimes(format)
    : parserFor({ type: "date", kind: "day", time: "drop", ...readingOf(format) });
}

function doubtOfTime(format: Format, { key, values, hasEveryText }: DateContext): FormatDoubt | undefined {
  if (format.time !== "midnight") return undefined;
  const [parse, asDay] = [parserFor({ type: "date", kind: "day", ...format }), withoutZone(format)];
  const timed = values.find(({ text }) => parse(text) === undefined && asDay(text) !== undefined);
  // If cells were counted by pattern, a sample at midnight may stand for cells with other times.
  const { text } = timed ?? (hasEveryText ? undefined : values.find((value) => value.text.includes(":"))) ?? {};
  if (text === undefined) return undefined;
  const question = `${show(key)} is a day, but has ${show(text)}. Is the time to be dropped?`;
  return confirmation("time", question, inWords(asDay(text)), true, { time: "drop" });
}

function doubtOfZone(format: Format, context: DateContext): FormatDoubt | undefined {
  const { key, spec, values, header, zones } = context;
  const usual = spec.timeZone ?? "UTC";
  const asLocal = parserFor({ type: "date", kind: "local", ...format });
  const text = values.find((value) => asLocal(value.text) !== undefined)?.text;
  if ((spec.kind ?? "instant") !== "instant" || text === undefined) return undefined;
  const zoneEffect = (timeZone: Answer): Effect => ({
    settings: { timeZone: timeZone as string },
    isConfirmation: true,
  });
  const choices = [...new Set([...zones, usual])].map((timeZone): Choice => {
    const time = parserFor({ type: "date", ...format, timeZone })(text);
    const clock = time === undefined ? "" : `, ${new Date(Number(time)).toISOString().slice(11, 16)} UTC`;
    return { answer: timeZone, label: `${timeZone}: ${inWords(time)}${clock}`, effect: zoneEffect(timeZone) };
  });
  return {
    topic: "zone",
    text: `${show(key)} has ${show(text)} under the header ${show(header)}. In which zone is that?`,
    choices,
    suggested: zones.length === 1,
    isOpen: zones.length > 0 && zones[0] !== usual && !context.isConfirmed("zone"),
    effectOf: zoneEffect,
  };
}

export function judgeDates(context: DateContext): FormatVerdict {
  const { key, spec, values } = context;
  const { format, doubt } = doubtOfLayout(context);
  if (doubt.isOpen) return { format, doubts: [doubt] };
  const fine =
    spec.kind === "day" || context.isConfirmed("loss")
      ? undefined
      : values.find(({ text }) => FINER_THAN_MS.test(text));
  const loss =
    fine &&
    confirmation("loss", `${show(key)} has ${show(fine.text)}. Is it to be cut to the millisecond?`, "yes", true);
  const doubts = [doubt, doubtOfTime(format, context), doubtOfZone(format, context), loss];
  return { format, doubts: doubts.filter((one) => one !== undefined), isValue: readsAsDate };
}

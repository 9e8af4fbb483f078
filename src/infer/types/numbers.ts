import { type Notice, notice } from "../../base/notice.js";
import { show } from "../../base/text.js";
import { type CellFormat, decimalOf } from "../../column/cell-format.js";
import { NUMBER_FORMATS, parserOf } from "../../schema/formats.js";
import type { SchemaColumn } from "../../schema/load-schema.js";
import {
  bestReaders,
  type ColumnContext,
  cellsIn,
  type Fit,
  highest,
  type Sample,
  spotChecksOf,
} from "../profile/samples.js";
import { cautionsAbout, doubtAbout, hasTwoReadings } from "./number-doubts.js";
import { takeUnitOff } from "./units.js";

const SHORT_INTEGER = /^-?\d{1,15}$/;
const SHORT_DECIMAL = /^-?\d{1,15}(?:\.\d{1,30})?$/;
/** The digits that survive the trip through a double. */
const MAX_FLOAT_DIGITS = 17;
const MAX_SCALE = 30;
const NAMES_MONEY = /price|cost|amount|balance|salary|revenue|debit|credit/i;

/** The number formats worth trying: those with no thousands mark, or with one that occurs in the values. */
function formatsFor(values: readonly Sample[]): CellFormat[] {
  const marks = values.map(({ text }) => text).join("");
  const isUsed = (mark: string | undefined): boolean =>
    mark === undefined || (mark === " " ? /\s/ : mark === "'" ? /['\u2019]/ : new RegExp(`[${mark}]`)).test(marks);
  return NUMBER_FORMATS.filter(({ thousands }) => isUsed(thousands)).map((format) => ({ type: "float", ...format }));
}

function readerOf(format: CellFormat): (text: string) => boolean {
  const parse = parserOf(format);
  // Most numbers are plain, and a pattern takes less time than a call to the kernel.
  const plain = decimalOf(format) === "." ? SHORT_DECIMAL : SHORT_INTEGER;
  return (text) => plain.test(text) || parse(text) !== undefined;
}

function readNumbers(values: readonly Sample[]): ReturnType<typeof bestReaders<CellFormat>> {
  return bestReaders(values, formatsFor(values), readerOf);
}

export function looksNumeric(values: readonly Sample[]): boolean {
  const readsMost = (some: readonly Sample[]): ReturnType<typeof readNumbers> =>
    readNumbers(takeUnitOff(some)?.values ?? some);
  const spotChecked = readsMost(spotChecksOf(values));
  return (spotChecked.best.length > 0 && spotChecked.misfits.length === 0) || readsMost(values).best.length > 0;
}

/** Why the numbers of one file have two readings, if they have. */
export function doubtOfMark(given: readonly Sample[], delimiter: string): string | undefined {
  if (!given.some(({ text }) => /^\D*\d{1,3}[.,]\d{3}\D*$/.test(text))) return undefined;
  const { values = given, isMoney } = takeUnitOff(given) ?? {};
  const { best: formats, fitting } = readNumbers(values);
  const context = { name: "", delimiter, isMoney, hasDecimalPoints: false, hasEveryText: true };
  return formats.length > 0 ? hasTwoReadings({ ...context, values: fitting, formats }) : undefined;
}

/** A float format that reads most of the values. Doubts about the column are ignored. */
export function numberFormatOf(values: readonly Sample[]): CellFormat | undefined {
  const plain = readNumbers(values);
  const bareNumbers = plain.best.length > 0 && plain.misfits.length === 0 ? undefined : takeUnitOff(values);
  const [format] = bareNumbers ? readNumbers(bareNumbers.values).best : [];
  return format ? { ...format, ...bareNumbers?.settings } : plain.best[0];
}

/** Whether all the values are numbers, and some have a decimal point that could be nothing else. */
export function hasDecimalPoints(values: readonly Sample[]): boolean {
  return values.every(({ text }) => /^-?\d*\.?\d+$/.test(text)) && values.some(({ text }) => /\.(?!\d{3}$)/.test(text));
}

function significantDigits(text: string): number {
  return /[1-9](\d*[1-9])?/.exec(text.replace(/\de.*/i, (exponent) => exponent[0]).replace(/\D/g, ""))?.[0].length ?? 0;
}

const digitsIn = (text: string): string => (/\D/.test(text) ? text.replace(/\D/g, "") : text);

/** The scale that writes the most cells back unchanged, or undefined if having no scale does best. */
function chooseScale(values: readonly Sample[], decimal: string): number | undefined {
  /** For each number of decimal places: how many cells end in a zero (`padded`), and how many do not (`bare`). */
  const byPlaces = new Map<number, { padded: number; bare: number }>();
  let keptByNone = 0;
  for (const { text, count } of values) {
    if (/\de|inf/i.test(text)) {
      keptByNone += count;
      continue;
    }
    const mark = text.indexOf(decimal);
    const whole = digitsIn(mark < 0 ? text : text.slice(0, mark));
    const fraction = mark < 0 ? "" : digitsIn(text.slice(mark + 1));
    const isPadded = fraction.endsWith("0");
    const needsScale =
      whole.length > 21 || (fraction.startsWith("000000") && /^0*$/.test(whole) && /[1-9]/.test(fraction));
    if (!isPadded && !needsScale) keptByNone += count;
    const cells = byPlaces.get(fraction.length) ?? { padded: 0, bare: 0 };
    if (isPadded) cells.padded += count;
    else cells.bare += count;
    byPlaces.set(fraction.length, cells);
  }
  const keptBy = (scale: number | undefined): number =>
    scale === undefined
      ? keptByNone
      : [...byPlaces].reduce(
          (kept, [places, { padded, bare }]) => kept + (places === scale ? padded : 0) + (places >= scale ? bare : 0),
          0,
        );
  const scales = [...byPlaces.keys()].filter((places) => places <= MAX_SCALE);
  scales.sort((left, right) => right - left);
  // In a tie, adding a zero is better than dropping one.
  return highest(
    [...byPlaces.values()].some(({ padded }) => padded > 0) ? [...scales, undefined] : [undefined, ...scales],
    keptBy,
  );
}

function fitBareNumbers(values: readonly Sample[], context: ColumnContext, hasEveryText: boolean): Fit | undefined {
  const { best: formats, misfits, fitting } = readNumbers(values);
  // A column whose only number is INF holds a code, not infinity.
  if (formats.length === 0 || fitting.every(({ text }) => /^inf$/i.test(text))) return undefined;
  const [format] = formats;
  const decimal = decimalOf(format);
  const marks = { ...(decimal === "," && { decimal }), ...(format.thousands && { thousands: format.thousands }) };
  const isWhole = ({ text }: Sample): boolean => !text.includes(decimal) && !/\de|inf/i.test(text);
  const long = fitting.filter(({ text }) => text.length > 15);
  const wholesFit = (type: "int" | "bigint"): boolean =>
    long.filter(isWhole).every(({ text }) => parserOf({ ...format, type })(text) !== undefined);

  let column: SchemaColumn = { type: wholesFit("int") ? "int" : "bigint", ...marks };
  let loss = wholesFit("bigint") ? undefined : "some of its numbers do not fit in 64 bits";
  if (!fitting.every(isWhole)) {
    const scale = chooseScale(fitting, decimal);
    const isExact = wholesFit("int") && long.every(({ text }) => significantDigits(text) <= MAX_FLOAT_DIGITS);
    column = { type: "float", ...marks, ...(scale !== undefined && { scale }) };
    loss = isExact ? undefined : 'a float would round some of its numbers. The type "decimal" is exact up to 18 digits';
  }
  const numbers = { ...context, values: fitting, formats, hasEveryText };
  return { kind: "a number", column, misfits, doubt: doubtAbout(numbers) ?? loss, notes: cautionsAbout(numbers) };
}

/** A column of money stays a float, as programs rely on getting numbers from it. The note advises a decimal. */
function adviseDecimal({ type, scale }: SchemaColumn): Notice[] {
  return type === "float" && scale
    ? [notice("money", "looks like money.", `For exact sums, give it the type "decimal" with scale ${scale}.`)]
    : [];
}

export function fitNumbers(values: readonly Sample[], context: ColumnContext, hasEveryText: boolean): Fit | undefined {
  const plain = fitBareNumbers(values, context, hasEveryText);
  const bareNumbers = plain?.misfits.length === 0 ? undefined : takeUnitOff(values);
  const fit =
    bareNumbers &&
    fitBareNumbers(bareNumbers.values, { ...context, name: "amount", isMoney: bareNumbers.isMoney }, hasEveryText);
  if (!fit || (plain && cellsIn(plain.misfits) <= cellsIn(fit.misfits)))
    return plain?.column.scale === 2 && NAMES_MONEY.test(context.name)
      ? { ...plain, schemaNotes: adviseDecimal(plain.column) }
      : plain;
  const { settings, isMoney } = bareNumbers;
  const column = { ...fit.column, ...settings };
  const [refused, parse] = [new Set(fit.misfits), parserOf(column as CellFormat)];
  const brackets = settings.accounting ? ", and brackets or a last minus make a number negative" : "";
  return {
    ...fit,
    column,
    misfits: values.filter(({ text }, at) => refused.has(bareNumbers.values[at]) || parse(text) === undefined),
    notes: [
      {
        code: "unit",
        text: `has the unit ${show(settings.unit)}, which is no part of its values${brackets}.`,
        values: [settings.unit ?? []].flat(),
      },
    ],
    schemaNotes: isMoney ? adviseDecimal(column) : [],
  };
}

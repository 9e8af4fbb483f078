// Finds how a file writes its numbers. They are read as floats, so that no reading wins because it suits the target.
import { show, showList } from "../../base/text.js";
import { type CellFormat, decimalOf } from "../../column/cell-format.js";
import { bestReaders, type Sample } from "../../infer/profile/samples.js";
import { losesItsFirstCharacter, mayBeCodeWithE } from "../../infer/types/number-doubts.js";
import { doubtOfMark } from "../../infer/types/numbers.js";
import { takeUnitOff } from "../../infer/types/units.js";
import { NUMBER_FORMATS } from "../../schema/formats.js";
import { unitsDiffer, unitsWritten } from "../columns/units.js";
import type { Choice } from "../questions.js";
import {
  confirmation,
  EXAMPLES_SHOWN,
  type Format,
  type FormatContext,
  type FormatDoubt,
  type FormatVerdict,
  formatOf,
  type Parser,
  parserFor,
  readOtherwise,
  withFormat,
  withoutUndefined,
} from "./format.js";

export interface NumberContext extends FormatContext {
  readonly delimiter: string;
  /** The units that the target's column is in, if it says. */
  readonly units: readonly string[];
  readonly doubtOfFile: string | undefined;
  /** Whether another column of the file has decimal commas. */
  hasDecimalCommas(): boolean;
}

const asFloats = (format: Format): Parser => parserFor({ type: "float", ...format });
const markOf = (format: Format): string => decimalOf(format as CellFormat);
const dressOf = ({ unit, accounting }: Format): Format => withoutUndefined({ unit, accounting });

/** The possible "dresses" of the numbers: their unit and accounting signs. `likely` has those that `infer` would not accept. */
function dressesFor({ values, settled, spec }: NumberContext): { sure: Format[]; likely: Format[] } {
  const found = takeUnitOff(values)?.settings;
  const [, before, after] = /^(?:-?([A-Z]{3}) ?[-\d]|.*\d ?([A-Z]{3})$)/.exec(values[0]?.text ?? "") ?? [];
  const units = [found?.unit ?? before ?? after ?? settled.unit].map((unit) => withoutUndefined({ unit }));
  return {
    sure: [dressOf(settled), ...(found ? [{ ...dressOf(settled), ...found }] : []), dressOf(spec)],
    likely: [...units, ...units.map((unit) => ({ ...unit, accounting: true }))],
  };
}

function doubtOfDress(
  dress: Format,
  isLikely: boolean,
  { key, values, settled, units }: NumberContext,
): FormatDoubt | undefined {
  const isNewUnit = dress.unit !== undefined && String(dress.unit) !== String(settled.unit);
  const earlier = settled.unit === undefined ? undefined : `earlier files had ${show(settled.unit)}`;
  const clash =
    isNewUnit && (earlier ?? (unitsDiffer(units, unitsWritten(dress.unit)) && `the target has ${show(units[0])}`));
  if (!clash && !isLikely) return undefined;
  const { text } = values.find((value) => /[^\d.,\s+-]|-$/.test(value.text)) ?? values[0];
  const reading = [
    dress.unit && `${show(dress.unit)} is dropped`,
    dress.accounting && "brackets or a last minus make it negative",
  ];
  return confirmation(
    "unit",
    `${show(key)} has ${show(text)}${clash ? `, but ${clash}` : ""}. Is the number to be taken as it stands?`,
    `yes: ${reading.filter(Boolean).join(", and ")}, and nothing is converted`,
    !clash,
    dress,
  );
}

function choiceOf(format: Format, texts: readonly string[]): Choice {
  const [decimal, parse] = [markOf(format), asFloats(format)];
  return {
    answer: decimal === "," ? "decimal-comma" : "decimal-point",
    label: texts.map((text) => `${show(text)} is ${parse(text) ?? "refused"}`).join(", "),
    effect: { settings: { decimal, thousands: format.thousands } },
  };
}

function readsAsTarget({ spec }: NumberContext, format: Format, values: readonly Sample[]): boolean {
  const parse = parserFor(withFormat(spec, format));
  return values.every(({ text }) => parse(text) !== undefined);
}

export function judgeNumbers(context: NumberContext): FormatVerdict {
  const { key, spec, settled, values, delimiter } = context;
  const { sure, likely } = dressesFor(context);
  const dresses = [...new Map([...sure, ...likely].map((dress) => [JSON.stringify(dress), dress])).values()];
  const marks = [{ decimal: settled.decimal, thousands: settled.thousands }, ...NUMBER_FORMATS]
    .map(withoutUndefined)
    .filter((mark) => !context.isInsistedOn || markOf(mark) === markOf(settled));
  const formats = dresses.flatMap((dress) => marks.map((mark): Format => ({ ...mark, ...dress })));
  const { best, fitting } = bestReaders(values, formats, (format) => {
    const parse = asFloats(format);
    return (text) => parse(text) !== undefined;
  });
  const isValue = (text: string): boolean => formats.some((format) => asFloats(format)(text) !== undefined);
  if (best.length === 0) return { format: settled, doubts: [], isValue };

  const dress = dressOf(best[0]);
  const isLikely = !sure.some((one) => JSON.stringify(one) === JSON.stringify(dress));
  const ofDress = doubtOfDress(dress, isLikely, context);
  if (ofDress) return { format: settled, doubts: [ofDress] };

  const [point, comma] = [".", ","].map((mark) => best.find((format) => markOf(format) === mark));
  const isDecided = settled.decimal !== undefined || /^[.,]$/.test(settled.thousands ?? "");
  const kept = isDecided ? (markOf(settled) === "." ? point : comma) : undefined;
  const first = kept ?? point ?? (comma as Format);
  const rival = (first === point ? comma : point) ?? { ...dress, decimal: first === point ? "," : "." };
  const twoWays = point && comma ? readOtherwise(fitting, asFloats(point), asFloats(comma)) : [];
  const changed = isDecided && !kept ? readOtherwise(values, asFloats({ ...settled, ...dress }), asFloats(first)) : [];
  const isDoubted = (): boolean =>
    Boolean(doubtOfMark(fitting, delimiter) ?? context.doubtOfFile) ||
    context.hasDecimalCommas() ||
    (!readsAsTarget(context, first, fitting) && readsAsTarget(context, rival, fitting));
  const isInDoubt =
    changed.length > 0 ||
    (!kept && (twoWays.length > 0 ? isDoubted() : first === point && Boolean(context.doubtOfFile)));
  // Exact decimals are mostly money, where `1.250` is as often thousands as not, so the point is only likely.
  const isMoney = twoWays.length > 0 && spec.type === "decimal";
  // A change of decimal mark needs confirming, as it is stored and decides how later files are read.
  const isNewMark = isDecided && !kept;
  const isOnlyLikely = !isInDoubt && !kept && (isMoney || isNewMark);
  const isOpen = isInDoubt || isOnlyLikely;

  const own = formatOf(spec);
  const isOwn = context.isOwnForm && Boolean(own.decimal ?? own.thousands) && changed.length === 0;
  const prefersComma = isOwn ? markOf(own) === "," : delimiter === ";" || (isOpen && context.hasDecimalCommas());
  const readings = isOpen && twoWays.length > 0 && prefersComma ? [rival, first] : [first, rival];
  const marked = fitting.flatMap(({ text }) => (/[.,]/.test(text) ? [text] : []));
  const texts = ([changed, twoWays, marked].find(({ length }) => length > 0) ?? []).slice(0, EXAMPLES_SHOWN);
  const why = isNewMark ? "but earlier files had the other decimal mark" : "which could be read in two ways";
  const ofMarks: FormatDoubt = {
    topic: "format",
    text: `${show(key)} has ${context.doubtOfFile && twoWays.length === 0 ? `numbers that differ between the files (${context.doubtOfFile})` : `${showList(texts)}, ${why}`}. Which is right?`,
    choices: readings.map((format) => choiceOf(format, texts)),
    suggested: isOwn || isOnlyLikely,
    isOpen,
  };
  if (isOpen) return { format: { ...settled, ...dress }, doubts: [ofMarks] };

  const loss = context.isConfirmed("loss")
    ? undefined
    : (losesItsFirstCharacter({ values }) ?? mayBeCodeWithE({ values }));
  // The mark is stored only where a value has ruled the other one out.
  const decimal = kept || !(point && comma) ? markOf(first) : undefined;
  return {
    format: withoutUndefined({ ...first, decimal }),
    doubts: [
      ofMarks,
      ...(loss ? [confirmation("loss", `In ${show(key)}, ${loss}. Is it a number?`, "yes", true)] : []),
    ],
    isValue,
  };
}

// Says why a cell cannot be read, and which setting would read it.

import { Status } from "../../../assembly/abi.js";
import type { Fault } from "../../base/errors.js";
import { type CsvError, faultOf, toError } from "../../base/errors.js";
import type { ColumnChange, Hint, HintList } from "../../base/notice.js";
import { hint, raise, toHints } from "../../base/notice.js";
import { plural, printable, show, showList, visible } from "../../base/text.js";
import type { CellFormat } from "../../column/cell-format.js";
import { booleanWords, decimalOf } from "../../column/cell-format.js";
import { isMember, splitItems } from "../../column/list-items.js";
import { unknownMember } from "../../enum/members.js";
import { NULL_WORD } from "../../same/no-value.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import { CURRENCY, layoutsReading, MEASURE, NUMBER_FORMATS, parserOf, parserOfValues } from "../../schema/formats.js";

/** The settings of a format that the column lacks. */
function changeTo(format: Partial<CellFormat>, plan: ColumnPlan): ColumnChange {
  const isNew = ([name, setting]: [string, unknown]): unknown =>
    setting &&
    setting !== plan[name as keyof CellFormat] &&
    (setting !== "." || name !== "decimal" || decimalOf(plan) !== ".");
  const found = Object.entries(format).filter(isNew);
  const entries = found.length > 0 ? found : [["decimal", format.decimal] as const];
  return {
    words: entries.map(([name, setting]) => `${name} ${show(setting)}`).join(" and "),
    settings: Object.fromEntries(entries),
  };
}

/** `opening`, and then the choices with `or` between them. */
function offer(opening: string, choices: readonly ColumnChange[], or: string): Hint {
  return [...choices.flatMap((choice, at) => [at === 0 ? opening : or, choice]), "."];
}

function offerLayouts(opening: string, layouts: readonly string[]): Hint | undefined {
  const choices = layouts.map((layout) => ({ words: show(layout), settings: { layout } }));
  return choices.length > 0 ? offer(`${opening}To read it, give the column the layout `, choices, " or ") : undefined;
}

function numberAdvice(text: string, plan: ColumnPlan): Hint | undefined {
  const { type, scale } = plan;
  const found = /[^\d\s.,'()+\u2212-][^\d()-]{0,7}/.exec(text.replace(/\de[+-]?\d/i, ""))?.[0].trim();
  // As for `infer`, a column has one unit, and a last minus is a sign only beside a currency.
  const unit = plan.unit ?? (found && (CURRENCY.test(found) || MEASURE.test(found)) ? found : undefined);
  const isMoney = [unit ?? []].flat().some((one) => CURRENCY.test(one));
  const isNegative = isMoney ? /\(|-\D*$/.test(text) : !unit && /\(.*\d[.,]\d/.test(text);
  const dress = { unit, accounting: plan.accounting || isNegative };
  const formatsFor = (as: ColumnPlan["type"]): ColumnChange[] => {
    const byValue = new Map<unknown, ColumnChange>();
    for (const marks of NUMBER_FORMATS) {
      const format = { ...dress, ...marks };
      const value = parserOf({ type: "float", ...format })(text);
      if (value !== undefined && !byValue.has(value) && parserOf({ type: as, scale, ...format })(text) !== undefined)
        byValue.set(value, changeTo(format, plan));
    }
    return [...byValue.values()];
  };
  // A number with too many places is one in the column's own format, and no other format is to make it fit.
  const isNumber = parserOfValues({ ...plan, type: "float", scale: undefined })(text) !== undefined;
  if (isNumber && type === "decimal") return ["To read it, give the column a larger scale."];
  const formats = formatsFor(type);
  if (formats.length > 0) return offer("To read it, give the column ", formats, ", or ");
  const [asFloat] = formatsFor("float");
  if (!asFloat) return undefined;
  const isUsual = JSON.stringify(asFloat.settings) === '{"decimal":"."}';
  return [
    `To read it, give the column ${type === "decimal" ? "a larger scale" : 'the type "float"'}${isUsual ? "" : ` with ${asFloat.words}`}.`,
  ];
}

function dateAdvice(text: string, { layout }: CellFormat): Hint | undefined {
  if (layout !== undefined && parserOf({ type: "date" })(text) !== undefined)
    return ["It is ISO 8601, which needs no layout."];
  if (/^\d{5}(\.\d+)?$/.test(text)) return offerLayouts("It looks like a spreadsheet's day number. ", ["excel"]);
  if (/^(\d{9,10}(\.\d+)?|\d{12,13})$/.test(text))
    return offerLayouts("It looks like a count from 1970. ", [/^\d{12}/.test(text) ? "unix-ms" : "unix"]);
  return offerLayouts("", layoutsReading(text));
}

/** What the value is not, and what to do about it. */
function diagnose(status: Status, text: string, plan: ColumnPlan): [problem: string, ...hints: HintList] {
  if (plan.type === "boolean")
    return [
      "is not a boolean",
      `Those are ${showList(booleanWords(plan).flat(), 12)}. For other words, give the column trueValues and falseValues.`,
    ];
  if (plan.type === "date") {
    if (status === Status.WrongWeekday) return ["names another weekday than its date has", ""];
    if (status === Status.WrongKind)
      return plan.kind === "day"
        ? [
            "is more than a day",
            'To read times, give the column the kind "local", or "instant" if they have a zone. To keep only the day, give it time "drop".',
          ]
        : ["has a zone, which a local time has not", 'To read it, give the column the kind "instant".'];
    if (status === Status.SkippedHour)
      return [`is a time that the clocks of ${plan.timeZone} skipped`, "Check the column's timeZone."];
    if (status === Status.OutOfRange) return ["is not a date that exists", dateAdvice(text, plan)];
    return [
      plan.layout ? `does not fit the layout ${show(plan.layout)}` : "is not an ISO 8601 date",
      dateAdvice(text, plan) || "Check the column's layout.",
    ];
  }
  if (status === Status.OutOfRange) {
    return plan.type === "int"
      ? ["is too large for an int", 'Use the type "bigint" or "string".']
      : ["does not fit in 64 bits", `Use ${plan.scale ? "a smaller scale, or " : ""}the type "string".`];
  }
  if (plan.type === "decimal" && status === Status.NotWhole)
    return [
      `has more than ${plural(plan.scale ?? 0, "place")}`,
      "A decimal is never rounded.",
      numberAdvice(text, plan),
    ];
  const problem =
    status === Status.MaybeThousands
      ? "could have decimals or a thousands point"
      : `is not a ${plan.type.endsWith("int") ? "whole " : ""}number`;
  return [problem, numberAdvice(text, plan)];
}

/** The key, and beside it the file's own header if that is another. */
export function nameOfColumn(key: string, header: string = key): string {
  return visible(key) + (header === key ? "" : ` (the column ${show(header)})`);
}

export function missingValue(
  { key: column }: ColumnPlan,
  value: string,
  name: string = nameOfColumn(column),
  rowHint?: Hint,
): Fault {
  return faultOf(
    "missing_value",
    `${name} has no value.`,
    [rowHint, "Make the column nullable, or give it a fallback."],
    { column, value },
  );
}

/** The text of a bad cell, or for a list its items that are no members. */
export function badTextsIn(whole: string, status: Status, plan: ColumnPlan): string[] {
  if (!plan.separator || status !== Status.UnknownMember) return [whole];
  const bad = splitItems(whole, plan).filter((item) => !isMember(item, plan) && !plan.nullValues.includes(item));
  return bad.length > 0 ? bad : [whole];
}

export interface CellContext {
  readonly header: string | undefined;
  /** For a cell that has met that limit. */
  readonly maxCategories?: number;
  /** If the whole row may be no data, what would pass over it. */
  readonly rowHint: Hint | undefined;
}

export function describeCell(
  status: Status,
  value: string,
  plan: ColumnPlan,
  { header, maxCategories, rowHint }: CellContext,
): Fault {
  const column = plan.key;
  const name = nameOfColumn(column, header);
  if (status === Status.UnknownMember && plan.members) {
    const fault = unknownMember(value, plan.members, name, !plan.defersSuggestions);
    const mark = [...";|,"].find(
      (separator) =>
        !plan.separator && value.includes(separator) && value.split(separator).every((item) => isMember(item, plan)),
    );
    if (!mark) return { ...fault, column, hints: toHints([rowHint]) };
    const asList = { words: `the separator ${show(mark)}`, settings: { separator: mark } };
    const hints = toHints([rowHint, hint`If it is a list, give the column ${asList}.`]);
    return { ...fault, column, hints, advice: { detail: fault.advice?.detail ?? "" } };
  }
  if (status === Status.Missing) return missingValue(plan, value, name, rowHint);
  if (status === Status.TooManyCategories) {
    const problem = `${name} has more than ${maxCategories} categories, or very long ones.`;
    return faultOf(
      "limit_exceeded",
      problem,
      [hint`If that is right, ${raise("maxCategories")}, or use the type "string".`],
      {
        column,
        value,
      },
    );
  }
  const [problem, ...advice] = diagnose(status, value.trim(), plan);
  const cures = NULL_WORD.test(value.trim())
    ? [`If it means no value, list it in nullValues${plan.nullable ? "" : " and make the column nullable"}.`]
    : advice.some(Boolean)
      ? advice
      : ['Mend it, or give the column a fallback or the type "string".'];
  return faultOf("invalid_value", `${show(value)} in ${name} ${problem}.`, [rowHint, ...cures], { column, value });
}

/** For the categories of several files together. */
export function tooManyCategories(column: string, maxCategories: number, file: string | undefined): CsvError {
  const problem = `${printable(column)} has more than ${maxCategories} categories.`;
  return toError(
    faultOf("limit_exceeded", problem, [hint`If that is right, ${raise("maxCategories")}.`], { file, column }),
  );
}

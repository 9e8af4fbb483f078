// Says why a cell cannot be read, and which setting would read it.

import { Status } from "../../../assembly/abi.js";
import type { Fault } from "../../base/errors.js";
import { type CsvError, faultOf, toError } from "../../base/errors.js";
import type { Hint, HintList } from "../../base/notice.js";
import { hint, raise, toHints } from "../../base/notice.js";
import { plural, printable, show, showList, visible } from "../../base/text.js";
import { booleanWords } from "../../column/cell-format.js";
import { isMember, splitItems } from "../../column/list-items.js";
import { unknownMember } from "../../enum/members.js";
import { NULL_WORD } from "../../same/no-value.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import { dateAdvice } from "./date-advice.js";
import { keepingMembersApart } from "./member-advice.js";
import { numberAdvice } from "./number-advice.js";

/** Returns what is wrong with the value, as the end of a sentence, and hints on how to fix it. */
function diagnose(
  status: Status,
  text: string,
  plan: ColumnPlan,
  isMostlyGood?: boolean,
): [problem: string, ...hints: HintList] {
  if (plan.type === "boolean")
    return [
      "is not a boolean",
      `Those are ${showList(booleanWords(plan).flat(), 12)}. To add a word, give the column an alias for it. To replace them all, give it trueValues and falseValues.`,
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
    const advice = dateAdvice(text, plan, isMostlyGood);
    if (status === Status.OutOfRange) return ["is not a date that exists", ...advice];
    return [
      plan.layout ? `does not fit the layout ${show(plan.layout)}` : "is not an ISO 8601 date",
      ...(advice.length > 0 ? advice : ["Check the column's layout."]),
    ];
  }
  if (status === Status.OutOfRange) {
    return plan.type === "int"
      ? ["is too large for an int", 'Use the type "bigint" or "string".']
      : [
          "does not fit in 64 bits",
          `Use the type "string"${plan.scale ? ", or a smaller scale if no cell needs all its places" : ""}.`,
        ];
  }
  if (plan.type === "decimal" && status === Status.NotWhole)
    return [
      `has more than ${plural(plan.scale ?? 0, "place")}`,
      "A decimal is never rounded.",
      ...numberAdvice(text, plan),
    ];
  const problem =
    status === Status.MaybeThousands
      ? "could have decimals or a thousands point"
      : `is not a ${plan.type.endsWith("int") ? "whole " : ""}number`;
  return [problem, ...numberAdvice(text, plan)];
}

/** Names a column for a message: its key, followed by the file's header if that differs. */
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

/** The text of a bad cell or, for a list, those of its items that are not members. */
export function badTextsIn(whole: string, status: Status, plan: ColumnPlan): string[] {
  if (!plan.separator || status !== Status.UnknownMember) return [whole];
  const bad = splitItems(whole, plan).filter((item) => !isMember(item, plan) && !plan.nullValues.includes(item));
  return bad.length > 0 ? bad : [whole];
}

export interface CellContext {
  readonly header: string | undefined;
  /** The limit to quote if the cell has exceeded it. */
  readonly maxCategories?: number;
  /** If the whole row may not be data, a hint on how to skip it. */
  readonly rowHint: Hint | undefined;
  /** Whether most cells of the column are good. Only a job that has seen them all can know. */
  readonly isMostlyGood?: boolean | undefined;
}

export function describeCell(
  status: Status,
  value: string,
  plan: ColumnPlan,
  { header, maxCategories, rowHint, isMostlyGood }: CellContext,
): Fault {
  const column = plan.key;
  const name = nameOfColumn(column, header);
  if (status === Status.UnknownMember && plan.members) {
    const fault = unknownMember(value, plan.members, name, !plan.defersSuggestions);
    const mark = [...";|,"].find(
      (separator) =>
        !plan.separator &&
        value.includes(separator) &&
        value.split(separator).every((item) => isMember(item, plan)) &&
        // The mark cannot be the separator if a member contains it, as that member would be split too.
        !plan.members?.labels.some((label) => label.includes(separator)),
    );
    if (!mark)
      return {
        ...fault,
        column,
        hints: toHints([rowHint]),
        advice: fault.advice && keepingMembersApart(fault.advice, plan.members),
      };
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
  const [problem, ...advice] = diagnose(status, value.trim(), plan, isMostlyGood);
  // A column's own nullValues replace those of the read, so the hint names the current ones, which must be listed too.
  const beside = plan.nullValues.length > 0 ? `, beside ${showList(plan.nullValues)}` : "";
  const cures = NULL_WORD.test(value.trim())
    ? [
        `If it means no value, list it in nullValues${beside}${plan.nullable ? "" : `${beside && ","} and make the column nullable`}.`,
      ]
    : advice.some(Boolean)
      ? advice
      : ['Mend it, or give the column a fallback or the type "string".'];
  return faultOf("invalid_value", `${show(value)} in ${name} ${problem}.`, [rowHint, ...cures], { column, value });
}

/** The error for a column whose categories exceed the limit when several files are taken together. */
export function tooManyCategories(column: string, maxCategories: number, file: string | undefined): CsvError {
  const problem = `${printable(column)} has more than ${maxCategories} categories.`;
  return toError(
    faultOf("limit_exceeded", problem, [hint`If that is right, ${raise("maxCategories")}.`], { file, column }),
  );
}

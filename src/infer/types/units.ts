// Finds the one unit that a column's numbers have, and takes it off so that they can be judged like any others.
import { CURRENCY, MEASURE } from "../../schema/formats.js";
import type { SchemaColumn } from "../../schema/load-schema.js";
import { cellsIn, highest, type Sample } from "../profile/samples.js";

const PARTS =
  /^([(+\u2212-]?)([^\d\s().,+\u2212-]*)\s?([(+\u2212-]?)(\d(?:[\d.,'\s]*\d)?|\.\d+)([)-]?)\s?([^\d\s()-]*)([)-]?)$/;

const MAX_AMOUNT_LENGTH = 40;

export interface BareNumbers {
  readonly settings: Pick<SchemaColumn, "unit" | "accounting">;
  readonly isMoney: boolean;
  /** The values without their unit, in the order given. One that lacks a needed unit, or has another, becomes `?`. */
  readonly values: readonly Sample[];
}

function takeApart(text: string): { unit: string; number: string; isAccounting: boolean } | undefined {
  if (text.length > MAX_AMOUNT_LENGTH) return undefined;
  const found = PARTS.exec(text);
  if (!found) return undefined;
  const { 1: outer, 2: before, 3: inner, 4: digits, 5: closing, 6: after, 7: last } = found;
  const lead = outer + inner;
  const trail = closing + last;
  const isAccounting = (lead === "(" && trail === ")") || (lead === "" && trail === "-");
  if ((before && after) || !(isAccounting || (trail === "" && /^[^(]?$/.test(lead)))) return undefined;
  return { unit: before + after, number: (isAccounting ? "-" : lead.replace("\u2212", "-")) + digits, isAccounting };
}

/** A number without its unit, if it has none or one of those that `takeUnitOff` knows. A spreadsheet's `$-` is 0. */
export function bareNumberOf(text: string): string | undefined {
  const { unit = "?", number } = takeApart(text.replace(/^(\D{1,3}?)\s*-$/, (_, mark) => `${mark}0`)) ?? {};
  return unit === "" || CURRENCY.test(unit) || MEASURE.test(unit) ? number : undefined;
}

/** `$2,700.00`, `-$3.25`, `12%`. Brackets are a minus only beside a currency: elsewhere they hold errors and footnotes. */
export function takeUnitOff(values: readonly Sample[]): BareNumbers | undefined {
  const units = [...new Set(values.slice(0, 50).map(({ text }) => takeApart(text)?.unit ?? ""))].filter(
    (unit) => CURRENCY.test(unit) || MEASURE.test(unit),
  );
  if (units.length === 0) return undefined;
  const allParts = values.map(({ text }) => takeApart(text));
  const unit = highest(units, (candidate) => cellsIn(values.filter((_, at) => allParts[at]?.unit === candidate)));
  const isMoney = CURRENCY.test(unit);
  let accounting = false as boolean;
  const bare = values.map(({ count }, at) => {
    const parts = allParts[at];
    const hasUnit = parts?.unit === unit || (parts?.unit === "" && (isMoney || Number(parts.number) === 0));
    if (!hasUnit || (parts.isAccounting && !isMoney)) return { text: "?", count };
    accounting ||= parts.isAccounting;
    return { text: parts.number, count };
  });
  return { settings: { unit, ...(accounting && { accounting }) }, isMoney, values: bare };
}

// From a value to the text that its column reads back as that value.

import { faultOf, toError } from "../base/errors.js";
import { printable, show } from "../base/text.js";
import type { Members } from "../column/cell-format.js";
import {
  booleanWords,
  DAY_MS,
  decimalOf,
  formatUnits,
  isoText,
  layoutsOf,
  ordinalOf,
  unitsOf,
} from "../column/cell-format.js";
import { splitItems } from "../column/list-items.js";
import { ordinalsByValue, unknownMember } from "../enum/members.js";
import { type ColumnPlan, isValidDate } from "../schema/column-plan.js";
import { dateFormatter } from "./format-date.js";
import { IsoFormat } from "./iso-format.js";

type Formatter = (value: unknown) => string | undefined;
/** Hears of a date that is written without a part, which the column's only layout lacks. */
type OnLoss = (time: number) => void;

export function formatNumber(value: number): string {
  return Object.is(value, -0) ? "-0" : String(value);
}

/** The shortest digits that read back as the value, with no exponent and at least `scale` places. */
export function formatScaled(value: number, scale: number): string {
  const [found, sign, whole, fraction = "", exponent = 0] =
    /^(-?)(\d+)(?:\.(\d+))?(?:e(.+))?$/.exec(formatNumber(value)) ?? [];
  if (!found) return String(value);
  const point = whole.length + Number(exponent);
  const digits = "0".repeat(Math.max(0, 1 - point)) + (whole + fraction).padEnd(point, "0");
  const places = digits.slice(Math.max(1, point)).padEnd(scale, "0");
  return sign + digits.slice(0, Math.max(1, point)) + (places && `.${places}`);
}

function memberFormatter(members: Members, column: string): Formatter {
  const byValue = ordinalsByValue(members.values);
  return (value) => {
    const ordinal = byValue.get(value) ?? (typeof value === "string" ? ordinalOf(value, members) : undefined);
    if (ordinal === undefined) throw toError({ ...unknownMember(String(value), members, printable(column)), column });
    return members.labels[ordinal];
  };
}

function listFormatter(plan: ColumnPlan, formatItem: Formatter): Formatter {
  return (value) => {
    const items = Array.isArray(value) ? value.map(formatItem) : undefined;
    const text = items?.join(plan.separator);
    const readBack = splitItems(text ?? "", plan);
    return readBack.length === items?.length && readBack.every((item, at) => item === items[at]?.trim())
      ? text
      : undefined;
  };
}

function formatterOf(key: string, plan: ColumnPlan | undefined, isoFormat: IsoFormat, onLoss?: OnLoss): Formatter {
  if (plan?.separator) return listFormatter(plan, formatterOf(key, { ...plan, separator: undefined }, isoFormat));
  if (plan?.members) return memberFormatter(plan.members, key);
  const { kind = "instant" } = plan ?? {};
  const formatIso = (time: number): string => (kind === "instant" ? isoFormat.format(time) : isoText(time, kind));
  const formatDate = plan?.layout ? dateFormatter(plan, onLoss) : formatIso;
  switch (plan?.type) {
    case "int":
      return (value) => (Number.isSafeInteger(value) ? String(value) : undefined);
    case "bigint":
      return (value) =>
        (typeof value === "bigint" && BigInt.asIntN(64, value) === value) || Number.isSafeInteger(value)
          ? String(value)
          : undefined;
    case "float": {
      const decimal = decimalOf(plan);
      const { scale } = plan;
      const format = scale === undefined ? formatNumber : (value: number): string => formatScaled(value, scale);
      return (value) =>
        typeof value === "number" && !Number.isNaN(value) ? format(value).replace(".", decimal) : undefined;
    }
    case "decimal":
      return (value) => {
        const units = unitsOf(
          typeof value === "number" || typeof value === "bigint" ? String(value) : value,
          plan.scale,
        );
        return units === undefined ? undefined : formatUnits(units, plan.scale).replace(".", decimalOf(plan));
      };
    case "boolean": {
      const words = booleanWords(plan);
      return (value) => (typeof value === "boolean" ? words[Number(value)][0] : undefined);
    }
    case "date":
      return (value) =>
        isValidDate(value) && (kind !== "day" || value.getTime() % DAY_MS === 0)
          ? formatDate(value.getTime())
          : undefined;
    case "enum":
    case "category":
    case "string":
    case undefined:
      return (value) => {
        if (typeof value === "number") return formatNumber(value);
        if (isValidDate(value)) return formatDate(value.getTime());
        return ["string", "bigint", "boolean"].includes(typeof value) ? String(value) : undefined;
      };
  }
}

function adviceOnWriting(value: unknown, plan: ColumnPlan | undefined): string {
  if (Array.isArray(value))
    return plan?.separator
      ? "Choose a separator that no item holds, and leave out empty items."
      : 'Join its items first, or give the column the type "category" with a separator and match "exact".';
  if (value instanceof Date)
    return isValidDate(value)
      ? 'Give the column the type "date", with a kind and a layout that can hold it.'
      : "Make it null.";
  if (typeof value === "object")
    return "Give each of its parts a key of its own, or make it text first, as JSON.stringify does.";
  return Number.isNaN(value) ? "Make it null." : "Convert it first, or give the column another type.";
}

/** The formatter throws for a value that the column cannot hold. It is not for nulls. */
export function valueFormatter(
  key: string,
  plan: ColumnPlan | undefined,
  isoFormat: IsoFormat = new IsoFormat(false),
  onLoss?: OnLoss,
): (value: unknown) => string {
  const format = formatterOf(key, plan, isoFormat, onLoss);
  return (value) => {
    const text = format(value);
    if (text !== undefined) return text;
    const as =
      plan?.kind === "day" && isValidDate(value) && value.getTime() % DAY_MS !== 0
        ? "as a day, which is a Date at midnight in UTC"
        : plan?.layout
          ? `in the layout ${layoutsOf(plan).map(show).join(" or ")}`
          : `as ${plan?.separator ? `a list with the separator ${show(plan.separator)}` : (plan?.type ?? "text")}`;
    const problem = `The column ${show(key)} cannot write ${show(isValidDate(value) ? value.toISOString() : value)} ${as}.`;
    throw toError(faultOf("invalid_value", problem, [adviceOnWriting(value, plan)], { column: key }));
  };
}

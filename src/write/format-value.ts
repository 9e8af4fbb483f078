// From a value to the text that its column reads back as that value.

import { CsvError, toError } from "../base/errors.js";
import { foldText } from "../base/fold.js";
import { printable, show } from "../base/text.js";
import { ordinalsByValue, unknownMember } from "../enum/members.js";
import type { Members } from "../kernel/cell-format.js";
import { decimalOf } from "../kernel/cell-format.js";
import { type ColumnPlan, isValidDate } from "../schema/column-plan.js";
import { dateFormatter } from "./format-date.js";

type Formatter = (value: unknown) => string | undefined;

function formatNumber(value: number): string {
  return Object.is(value, -0) ? "-0" : String(value);
}

function memberFormatter(members: Members, column: string): Formatter {
  const byValue = ordinalsByValue(members.values);
  return (value) => {
    const ordinal =
      byValue.get(value) ??
      (typeof value === "string" ? members.ordinals.get(foldText(value, members.match)) : undefined);
    if (ordinal === undefined) throw toError({ ...unknownMember(String(value), members, printable(column)), column });
    return members.labels[ordinal];
  };
}

function formatterOf(key: string, plan: ColumnPlan | undefined): Formatter {
  if (plan?.members) return memberFormatter(plan.members, key);
  const formatDate = dateFormatter(plan?.layout);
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
      return (value) =>
        typeof value === "number" && !Number.isNaN(value) ? formatNumber(value).replace(".", decimal) : undefined;
    }
    case "boolean":
      return (value) => (typeof value === "boolean" ? String(value) : undefined);
    case "date":
      return (value) => (isValidDate(value) ? formatDate(value) : undefined);
    default:
      return (value) => {
        if (typeof value === "number") return formatNumber(value);
        if (isValidDate(value)) return formatDate(value);
        return ["string", "bigint", "boolean"].includes(typeof value) ? String(value) : undefined;
      };
  }
}

/** The formatter throws for a value that the column cannot hold. It is not for nulls. */
export function valueFormatter(key: string, plan: ColumnPlan | undefined): (value: unknown) => string {
  const format = formatterOf(key, plan);
  return (value) => {
    const text = format(value);
    if (text !== undefined) return text;
    const as = plan?.layout ? `in the layout ${show(plan.layout)}` : `as ${plan?.type ?? "text"}`;
    throw new CsvError("invalid_value", `The column ${show(key)} cannot write ${show(value)} ${as}.`, { column: key });
  };
}

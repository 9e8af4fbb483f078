import { CsvError, toError } from "../base/errors.js";
import { foldText } from "../base/fold.js";
import { printable, show } from "../base/text.js";
import { unknownMember } from "../enum/members.js";
import type { Enum, EnumValue } from "../enum/types.js";
import type { Members } from "../kernel/cell-format.js";
import { missingValue } from "../read/describe-cell.js";
import { type ColumnPlan, planColumns } from "../schema/column-plan.js";
import type { ColumnSpec } from "../schema/types.js";

export type EnumColumns = Readonly<Record<string, Extract<ColumnSpec, Enum | { readonly type: Enum }>>>;

type Convert = (text: string) => EnumValue | null;

function converter(plan: ColumnPlan, spec: EnumColumns[string]): Convert {
  const { key, members, nullable, nullValues, fallback } = plan;
  if (!members)
    throw new CsvError("bad_schema", `enumTransform takes enum columns only, and ${show(key)} is not one.`, {
      column: key,
    });
  const { tryParse } = "type" in spec ? spec.type : spec;
  return (text) => {
    const value = tryParse(text);
    if (value !== undefined) return value;
    const isEmpty = text.trim() === "" || nullValues.includes(text.trim());
    if (isEmpty && nullable) return null;
    if (fallback !== undefined) return fallback as EnumValue | null;
    if (!isEmpty) throw toError({ ...unknownMember(text, members as Members, printable(key)), column: key });
    throw toError(missingValue(key, text));
  };
}

function reads({ key, from }: ColumnPlan, field: string | number): boolean {
  if (typeof field === "number") return from === field || (from === key && key === String(field));
  return typeof from === "string"
    ? foldText(from, "loose") === foldText(field, "loose")
    : from instanceof RegExp && field.search(from) >= 0;
}

/**
 * A function for Papa Parse's `transform` option that turns the given columns into enum values and leaves the others alone.
 * It throws a `CsvError` for a value that is no member, unless the column has a `fallback`.
 */
export function enumTransform(columns: EnumColumns): (value: string, field: string | number) => EnumValue | null {
  const converters = planColumns(columns).map((plan) => ({ plan, convert: converter(plan, columns[plan.key]) }));
  const byField = new Map<string | number, Convert | undefined>();
  return (value, field) => {
    if (!byField.has(field)) {
      const found =
        converters.find(({ plan }) => plan.from === field) ?? converters.find(({ plan }) => reads(plan, field));
      byField.set(field, found?.convert);
    }
    const convert = byField.get(field);
    return convert ? convert(value) : value;
  };
}

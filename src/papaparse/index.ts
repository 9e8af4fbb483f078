import { CsvError, toError } from "../base/errors.js";
import { printable, show } from "../base/text.js";
import type { Members } from "../column/cell-format.js";
import { unknownMember } from "../enum/members.js";
import type { Enum, EnumValue } from "../enum/types.js";
import { missingValue } from "../read/faults/describe-cell.js";
import { type ColumnPlan, planColumns } from "../schema/column-plan.js";
import type { ColumnSpec } from "../schema/types.js";
import { FieldBinder } from "./field-binder.js";

/** The enums of a Papa Parse read, by the columns that hold them. */
export type EnumColumns = Readonly<Record<string, Extract<ColumnSpec, Enum | { readonly type: Enum }>>>;

const SURPLUS_FIELD = "__parsed_extra";

type Convert = (text: string) => EnumValue | null;

function converter(plan: ColumnPlan, spec: EnumColumns[string]): Convert {
  const { key, members, nullable, nullValues, fallback } = plan;
  if (!members)
    throw new CsvError("bad_schema", `enumTransform takes enum columns only, and ${show(key)} is not one.`, {
      column: key,
    });
  if (plan.separator)
    throw new CsvError("bad_schema", `enumTransform does not read lists, so ${show(key)} cannot have a separator.`, {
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
    throw toError(missingValue(plan, text));
  };
}

/**
 * A function for Papa Parse's `transform` option that turns the given columns into enum values and leaves the others alone.
 * It throws a `CsvError` for a value that is no member, unless the column has a `fallback`.
 */
export function enumTransform(columns: EnumColumns): (value: string, field: string | number) => EnumValue | null {
  const plans = planColumns(columns);
  const converters = new Map(plans.map((plan) => [plan, converter(plan, columns[plan.key])]));
  const binder = new FieldBinder(plans);
  /** The fault of an empty first cell. It counts once a second cell shows that the line is not blank. */
  let putOff: unknown;
  return (value, field) => {
    if (field === SURPLUS_FIELD) return value;
    const plan = binder.bind(field);
    const fault = putOff;
    putOff = undefined;
    if (fault && binder.position > 0) throw fault;
    try {
      return plan ? (converters.get(plan) as Convert)(value) : value;
    } catch (error) {
      if (value !== "" || binder.position > 0) throw error;
      putOff = error;
      return value;
    }
  };
}

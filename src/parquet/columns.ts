// What each type of column is in Parquet.
import type { SchemaElement } from "hyparquet-writer";
import { mayBeNull } from "../column/cell-format.js";
import type { ColumnPlan } from "../schema/column-plan.js";

const TEXT = { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } } as const;

export function typeOf({ type, kind, scale = 0 }: ColumnPlan): Omit<SchemaElement, "name"> {
  if (type === "int" || type === "bigint") return { type: "INT64" };
  if (type === "float") return { type: "DOUBLE" };
  if (type === "boolean") return { type: "BOOLEAN" };
  if (kind === "day") return { type: "INT32", converted_type: "DATE", logical_type: { type: "DATE" } };
  // The older annotation would say that it is in UTC.
  if (kind === "local")
    return { type: "INT64", logical_type: { type: "TIMESTAMP", isAdjustedToUTC: false, unit: "MILLIS" } };
  if (type === "date")
    return {
      type: "INT64",
      converted_type: "TIMESTAMP_MILLIS",
      logical_type: { type: "TIMESTAMP", isAdjustedToUTC: true, unit: "MILLIS" },
    };
  if (type !== "decimal") return TEXT;
  // INT64 may be declared with 18 digits only, and the values may have 19.
  const digits = { precision: 19, scale };
  return {
    type: "FIXED_LEN_BYTE_ARRAY",
    type_length: 9,
    converted_type: "DECIMAL",
    ...digits,
    logical_type: { type: "DECIMAL", ...digits },
  };
}

export function schemaOf(plans: readonly ColumnPlan[]): SchemaElement[] {
  const elements = plans.flatMap((plan): SchemaElement[] => {
    const own = { name: plan.key, repetition_type: mayBeNull(plan) ? "OPTIONAL" : "REQUIRED" } as const;
    if (!plan.separator) return [{ ...own, ...typeOf(plan) }];
    return [
      { ...own, converted_type: "LIST", logical_type: { type: "LIST" }, num_children: 1 },
      { name: "list", repetition_type: "REPEATED", num_children: 1 },
      { name: "element", repetition_type: "REQUIRED", ...TEXT },
    ];
  });
  return [{ name: "root", num_children: plans.length }, ...elements];
}

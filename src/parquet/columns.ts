// What each type of column is in Parquet, and its values as hyparquet-writer takes them.
import type { ColumnSource, SchemaElement } from "hyparquet-writer";
import { hasMembers, mayBeNull } from "../kernel/cell-format.js";
import type { ColumnPlan } from "../schema/column-plan.js";
import type { TableContent } from "../table/table.js";

const TEXT = { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } } as const;

function typeOf({ type, scale = 0 }: ColumnPlan): Omit<SchemaElement, "name"> {
  if (type === "int" || type === "bigint") return { type: "INT64" };
  if (type === "float") return { type: "DOUBLE" };
  if (type === "boolean") return { type: "BOOLEAN" };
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

/** A dictionary would make 0 of a float's -0. The least and greatest of a text cost much, and seldom spare a reader anything. */
export function settingsOf(plan: ColumnPlan): Omit<ColumnSource, "data"> {
  const common = { name: plan.key, offsetIndex: false };
  if (hasMembers(plan)) return { ...common, encoding: "RLE_DICTIONARY", statistics: false };
  if (plan.type === "string") return { ...common, statistics: false };
  return plan.type === "float" ? { ...common, encoding: "PLAIN" } : common;
}

/** Adds the values of the rows from `start` up to `end`. */
export function addValues(
  out: unknown[],
  { batch, columns, labels }: TableContent,
  at: number,
  start: number,
  end: number,
): void {
  const { type } = batch.shape.plans[at];
  const { nulls, items, text } = batch.columns[at];
  const values = batch.columns[at].values as Float64Array;
  const names = labels[at];
  let read = (row: number): unknown => values[row];
  if (items) read = (row) => Array.from(items.subarray(values[row], values[row + 1]), (ordinal) => names[ordinal]);
  else if (type === "enum" || type === "category")
    read = (row) => (columns[at].isNull(row) ? null : names[values[row]]);
  else if (text && !batch.columns[at].repeats) read = (row) => text.subarray(values[row], values[row + 1]);
  else if (text || type === "boolean") read = (row) => columns[at].get(row);
  else if (type === "int" || type === "date") read = (row) => BigInt(values[row]);
  for (let row = start; row < end; row++) out.push(nulls?.[row] ? null : read(row));
}

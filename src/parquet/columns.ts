// What each type of column is in Parquet.
import type { SchemaElement } from "hyparquet-writer";
import { type DateKind, mayBeNull } from "../column/cell-format.js";
import type { ColumnPlan } from "../schema/column-plan.js";

type ParquetType = Omit<SchemaElement, "name">;

const TEXT = { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } } as const;

function dateType(kind: DateKind = "instant"): ParquetType {
  if (kind === "day") return { type: "INT32", converted_type: "DATE", logical_type: { type: "DATE" } };
  return {
    type: "INT64",
    // The format requires this older annotation on local times too. The logical type tells the two apart.
    converted_type: "TIMESTAMP_MILLIS",
    logical_type: { type: "TIMESTAMP", isAdjustedToUTC: kind === "instant", unit: "MILLIS" },
  };
}

/** Decimals are stored as 9 bytes, because Parquet allows an INT64 decimal only 18 digits and the values may have 19. */
function decimalType(scale = 0): ParquetType {
  const digits = { precision: 19, scale };
  return {
    type: "FIXED_LEN_BYTE_ARRAY",
    type_length: 9,
    converted_type: "DECIMAL",
    ...digits,
    logical_type: { type: "DECIMAL", ...digits },
  };
}

export function typeOf({ type, kind, scale }: ColumnPlan): ParquetType {
  switch (type) {
    case "enum":
    case "category":
    case "string":
      return TEXT;
    case "int":
    case "bigint":
      return { type: "INT64" };
    case "float":
      return { type: "DOUBLE" };
    case "decimal":
      return decimalType(scale);
    case "boolean":
      return { type: "BOOLEAN" };
    case "date":
      return dateType(kind);
  }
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

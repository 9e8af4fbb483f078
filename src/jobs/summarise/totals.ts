import { type CellFormat, formatUnits } from "../../column/cell-format.js";
import type { ValueArray } from "../../column/column-data.js";
import { COLUMN_TYPES } from "../../column/column-types.js";
import { type Grouper, totalOf } from "../../kernel/grouper.js";

export interface Totals {
  add(values: ValueArray, groupCount: number): void;
  of(group: number): number | bigint | string;
}

/** Undefined for a type that has no sum. */
export function totalsFor({ type, scale }: CellFormat, grouper: Grouper): Totals | undefined {
  const { addend } = COLUMN_TYPES[type];
  if (addend === undefined) return undefined;
  const totals = grouper.newTotals();
  return {
    add: (values, groupCount) => grouper.add(totals, values, addend, groupCount),
    of(group) {
      const total = totalOf(totals, group, addend);
      if (type === "decimal") return formatUnits(total as bigint, scale);
      return type !== "bigint" && Number.isSafeInteger(Number(total)) ? Number(total) : total;
    },
  };
}

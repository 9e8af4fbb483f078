// Adds up a column by group: exactly, or for floats with the rounding errors carried along.
import { Addend } from "../../../assembly/abi.js";
import { type CellFormat, formatUnits } from "../../column/cell-format.js";
import type { ValueArray } from "../../column/column-data.js";
import { type Grouper, totalOf } from "../../kernel/grouper.js";

const ADDENDS: Partial<Record<CellFormat["type"], Addend>> = {
  float: Addend.Float,
  int: Addend.WholeDouble,
  bigint: Addend.Wide,
  decimal: Addend.Wide,
  boolean: Addend.Byte,
};

export interface Totals {
  add(values: ValueArray, groupCount: number): void;
  of(group: number): number | bigint | string;
}

/** Undefined for a type that has no sum. */
export function totalsFor({ type, scale }: CellFormat, grouper: Grouper): Totals | undefined {
  const addend = ADDENDS[type];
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

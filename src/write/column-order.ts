// The order in which columns are written.

import { foldText } from "../base/fold.js";
import type { ColumnPlan } from "../schema/column-plan.js";
import { headerOf } from "../schema/column-plan.js";
import { isIndexLike, restoreOrder } from "../table/key-order.js";

/** A declared column, or the key of one that is not. */
export type OutputColumn = ColumnPlan | string;

export function keyOfColumn(column: OutputColumn): string {
  return typeof column === "string" ? column : column.key;
}

export function headerOfColumn(column: OutputColumn): string {
  return typeof column === "string" ? column : headerOf(column);
}

/** Moves keys that are numbers, which an object lists first, back to where they are in `order`. */
export function inFileOrder(columns: readonly OutputColumn[], order: readonly string[] = []): readonly OutputColumn[] {
  const indexes = new Map(order.map((key, at) => [key, at]));
  return restoreOrder(
    columns,
    (column) => indexes.get(keyOfColumn(column)) ?? -1,
    (column) => isIndexLike(keyOfColumn(column)),
  );
}

/**
 * For each of as many names as there are columns, the index of its column. A name goes to the column that would read
 * it. The other names rename the remaining columns, in their order.
 */
export function columnsUnder(names: readonly string[], columns: readonly OutputColumn[]): number[] {
  const chosen: (number | undefined)[] = names.map(() => undefined);
  const free = new Set(columns.keys());
  for (const match of ["exact", "loose"] as const) {
    for (const nameOf of [keyOfColumn, headerOfColumn]) {
      const byName = new Map([...free].reverse().map((at) => [foldText(nameOf(columns[at]), match), at]));
      for (const [index, name] of names.entries()) {
        const at = byName.get(foldText(name, match));
        if (at !== undefined && chosen[index] === undefined && free.delete(at)) chosen[index] = at;
      }
    }
  }
  const remaining = free.values();
  return chosen.map((at) => at ?? (remaining.next().value as number));
}

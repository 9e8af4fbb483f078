import type { AnyColumn } from "./types.js";

export type RowMaker = (index: number) => unknown;

/** Makes the rows of a table: plain objects, or arrays if there are no keys. */
export function rowMaker(columns: readonly AnyColumn[], keys: readonly string[] | undefined): RowMaker {
  if (!keys) return (index) => columns.map((column) => column.get(index));
  // A copy has every key as its own, so that even `__proto__` is then assigned like any other.
  const template: Record<string, unknown> = Object.fromEntries(keys.map((key) => [key, null]));
  return (index) => {
    const row = { ...template };
    for (let at = 0; at < keys.length; at++) row[keys[at]] = columns[at].get(index);
    return row;
  };
}

// A few rows of a file, as text.
import { isData } from "../../detect/sample.js";
import type { Cells } from "../../read/not-data.js";
import { NULL_WORD } from "../../same/no-value.js";

export const MIN_TO_JUDGE_BY = 3;

export function isBlank(cell: string | undefined): boolean {
  return cell === undefined || cell === "" || NULL_WORD.test(cell);
}

export function isWords(cell: string | undefined): cell is string {
  return !isBlank(cell) && !isData(cell as string);
}

/** Whether every row has a number, a date or nothing in a column, and some rows have one. */
export function isDataColumn(rows: readonly Cells[], at: number): boolean {
  if (rows.length === 0 || rows.some((cells) => isWords(cells[at]))) return false;
  return rows.filter((cells) => !isBlank(cells[at])).length >= Math.min(rows.length, MIN_TO_JUDGE_BY);
}

export function dataColumnsOf(rows: readonly Cells[]): number[] {
  return [...(rows[0]?.keys() ?? [])].filter((at) => isDataColumn(rows, at));
}

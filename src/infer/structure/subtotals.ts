// Finds the rows that add up the group above or below them. No option passes over those, so they are warned of.

import type { Cells } from "../../read/not-data.js";
import { oddsOfRow } from "./arithmetic.js";
import { isWords } from "./cells.js";
import type { ColumnSums } from "./column-sums.js";
import { weightOfWords } from "./totals.js";

/** The odds against chance that all groups together must reach. They are higher than for a last row, as any row may end a group. */
const SURE = 1000;
const MAX_COLUMNS = 8;

// a,11
// b,23
// North,34     each group ends in the sum of the rows since the last such row
// c,35
function findAfterGroups(rows: readonly Cells[], columnSums: ColumnSums): Cells[] {
  const columns = columnSums.numbersIn(rows[0], MAX_COLUMNS);
  const found: Cells[] = [];
  const newGroups = () => columns.map(() => ({ values: [] as { value: number; count: number }[], sum: 0 }));
  let groups = newGroups();
  let odds = 1;
  let start = 0;
  for (const [row, cells] of rows.entries()) {
    const values = columns.map(({ at, column }) => column.read(cells[at]));
    const isLabel = (cell: string, at: number): boolean =>
      (isWords(cell) || cell === "") && rows.slice(start, row).every((other) => other[at] !== cell);
    const numbers = groups.flatMap((group, at) =>
      values[at] === undefined || row === start ? [] : [[values[at], group] as const],
    );
    const sums = oddsOfRow(numbers);
    const own = sums > 0 && cells.some(isLabel) ? sums : 0;
    const words = own > 0 ? weightOfWords(cells.filter(isWords)) : 0;
    // A group of one row proves nothing, but may come between others.
    if (own * words > 1 || (own === 1 && found.length > 0)) {
      found.push(cells);
      odds *= own * words;
      start = row + 1;
      groups = newGroups();
      continue;
    }
    for (const [at, value = 0] of values.entries()) {
      groups[at].values.push({ value, count: 1 });
      groups[at].sum += value;
    }
  }
  return odds >= SURE ? found : [];
}

/** `rows` are the first rows of data. `isWhole` says that the file has no others. */
export function findSubtotals(rows: readonly Cells[], isWhole: boolean, columnSums: ColumnSums): Cells[] {
  if (rows.length === 0) return [];
  const after = findAfterGroups(rows, columnSums);
  return after.length > 0 || !isWhole ? after : findAfterGroups(rows.toReversed(), columnSums).reverse();
}

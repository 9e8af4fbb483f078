// Finds the rows at the end of a table that are not data.
import { isData } from "../../detect/sample.js";
import { type Cells, countAlikeAtEnd } from "../../read/not-data.js";
import { isDataColumn, isWords } from "./cells.js";
import type { ColumnSums } from "./column-sums.js";
import {
  breaksTheTable,
  isFilledIn,
  isOwn,
  judgeRow,
  leavesOutACell,
  type RowInTable,
  type RowKind,
  weightOfWords,
} from "./totals.js";

const NOTE =
  /^(?:[*#†©]|\(?\d[\d,.]* (?:rows?|records?)\b|(?:sources?|notes?|generated|exported|printed|copyright|end of|totals?|page \d)\b)/i;
const STATISTIC = /\b(?:average|avg|mean|median|count|min(?:imum)?|max(?:imum)?|balance|durchschnitt|moyenne)\b|saldo/i;

/** A whole cell that names a balance. `Balance transfer` and `New Balance` are payments. */
const BALANCE =
  /^(?:(?:opening|closing|beginning|starting|ending|previous|final) balance\b.*|balance (?:[bc]\/[fd]|(?:brought|carried) \w+)|amount due|\w*saldo(?: \w+)?|(?:\w+ )?(?:solde|kontostand)(?: .*)?)$/i;

export function namesABalance(cells: Cells): boolean {
  return cells.some((cell) => BALANCE.test(cell));
}

export interface Footer {
  readonly rows: readonly Cells[];
  /** The rows near the end that stay, although they may be totals. */
  readonly doubtful: readonly Cells[];
  readonly hasSubtotals: boolean;
  /** The rows just above the footer that may belong to it, and whether they likely do. */
  readonly unsure: readonly Cells[];
  readonly isLikely: boolean;
}

/** Settings for judging the first and last rows of a table. */
export interface EndRules {
  /** The footers of earlier files. */
  readonly seen?: readonly Cells[] | undefined;
  /** Keeps a row that differs from the others only in being their sum, and leaves it for a person to judge. */
  readonly isCautious?: boolean | undefined;
}

// 4,7
// (4 rows)     a note is one cell of words. A truncated last row is not a note, and still gives an error
function isNote(candidate: RowInTable): boolean {
  const { cells, columnSums, neighbours } = candidate;
  const [text] = cells;
  const isAlone = cells.slice(1).every((cell) => cell === "");
  if (columnSums.width < 2 || isData(text)) return false;
  if (!isAlone) return cells.length !== columnSums.width && NOTE.test(text);
  if (NOTE.test(text) || /^[-=_]{3,}$/.test(text)) return true;
  // Other words must stand out from the rows above, by being alone, new and long.
  const lengths = neighbours.filter((other) => other.slice(1).some(Boolean)).map(([cell]) => cell.length);
  const isLong = lengths.length > 0 && /\S \S+ \S/.test(text) && text.length > Math.max(...lengths) * 1.5;
  return isLong && isOwn(candidate, 0);
}

// Total,,410
// Opening balance,100      part of the footer if a total is above it, and otherwise a bad row
function mayFollowTotal(candidate: RowInTable): boolean {
  const labels = candidate.cells.filter((cell, at) => isWords(cell) && isOwn(candidate, at));
  const isSummary = weightOfWords(labels) > 1 || labels.some((label) => STATISTIC.test(label));
  return labels.length > 0 && (isSummary || breaksTheTable(candidate));
}

// ,Closing balance,,410
// Old balance,100          a label that no other row has, in a row that is short or has an unusual empty cell
function mayBeSummary(candidate: RowInTable): boolean {
  const { cells, columnSums, neighbours } = candidate;
  const labels = cells.filter((cell, at) => isWords(cell) && isOwn(candidate, at));
  const isRagged = cells.length < columnSums.width && isWords(cells[0]) && isDataColumn(neighbours, 0);
  return (
    isRagged || namesABalance(labels) || (labels.some((label) => STATISTIC.test(label)) && leavesOutACell(candidate))
  );
}

/** `tail` has the last rows of the file, which the column sums lack, and `head` the first rows, which they include. */
export function findFooter(
  tail: readonly Cells[],
  head: readonly Cells[],
  columnSums: ColumnSums,
  { seen, isCautious }: EndRules,
): Footer {
  const candidates = tail.map((cells, at): RowInTable => {
    // The same total may also be the first row, which must then be left out of the sum.
    const hasTwin = head.length + at > 0 && cells.some(isData) && cells.join() === (head[0] ?? tail[0]).join();
    const uncounted = tail.slice(Number(hasTwin && head.length === 0), at);
    // The rows just above may belong to the footer too, so they are not used as ordinary neighbours.
    const earlier = uncounted.slice(0, Math.max(3 - head.length, at - 4));
    return { cells, columnSums, isCounted: hasTwin && head.length > 0, uncounted, neighbours: [...head, ...earlier] };
  });
  const kinds: RowKind[] = [];
  const known = tail.length - (seen ? countAlikeAtEnd(tail, seen) : 0);
  let start = known;
  let at = known - 1;
  // The first row of a table is never its footer.
  for (; at >= Number(head.length === 0); at--) {
    kinds[at] = judgeRow(candidates[at]);
    if (kinds[at] === "total" || kinds[at] === "sum of subtotals") start = at;
    else if (isNote(candidates[at])) start -= Number(start === at + 1);
    else if (!mayFollowTotal(candidates[at])) break;
  }
  // Totals with data below them cannot be passed over by `skipFooter`, so they are only doubted.
  for (at--; at > 0; at--) if (weightOfWords(tail[at].filter(isWords)) > 1) kinds[at] = judgeRow(candidates[at]);
  const isPlainTotal = (row: number): boolean => row >= start && row < known && isFilledIn(candidates[row]);
  const sure = isCautious ? Math.max(start, [...tail.keys()].findLastIndex(isPlainTotal) + 1) : start;
  let unsure = start;
  while (
    unsure > Number(head.length === 0) &&
    (kinds[unsure - 1] === "doubtful" || mayBeSummary(candidates[unsure - 1]))
  )
    unsure--;
  return {
    rows: tail.slice(sure),
    doubtful: tail.slice(0, start).filter((_, row) => (kinds[row] ?? "data") !== "data"),
    hasSubtotals: kinds.includes("sum of subtotals"),
    unsure: tail.slice(unsure, sure),
    isLikely: unsure === start,
  };
}

// Tells a row of totals from a row of data, by its arithmetic, its words and its form together.
import { isData } from "../../detect/sample.js";
import type { Cells } from "../../read/not-data.js";
import { layoutsReading, TOTAL, TOTAL_AMONG_WORDS } from "../../schema/formats.js";
import { type Addends, hasOneSign, oddsOfRow, sumOf } from "./arithmetic.js";
import { isBlank, isDataColumn, isWords } from "./cells.js";
import type { ColumnSums, NumberColumn } from "./column-sums.js";

/** `"sum of subtotals"` is a total too: its numbers are a half or a third of what stands above them. */
export type RowKind = "total" | "sum of subtotals" | "doubtful" | "data";

/** The odds against chance at which a row is skipped as a total (`SURE`), or only gets a warning (`DOUBTFUL`). */
const SURE = 200;
const DOUBTFUL = 50;
const SURE_OF_A_SHARE = 30_000;
/** Factors by which a row's words and form multiply the odds that come from its arithmetic. */
const SIGNS = { total: 300, totalAmongWords: 100, oddForm: 10 };
const LEVELS_OF_SUBTOTALS = [1, 2];

/** A row, and the rest of its table. */
export interface RowInTable {
  readonly cells: Cells;
  readonly columnSums: ColumnSums;
  /** Whether the column sums include the row itself. */
  readonly isCounted: boolean;
  /** The other rows that the column sums lack. */
  readonly uncounted: readonly Cells[];
  /** Some ordinary rows. */
  readonly neighbours: readonly Cells[];
}

/** A number of the row, and the others of its column. */
interface Amount {
  readonly at: number;
  readonly value: number;
  readonly column: NumberColumn;
  readonly addends: Addends;
  /** Whether the number is larger than that of any ordinary row. */
  readonly isLarge: boolean;
}

export function weightOfWords(labels: Cells): number {
  if (labels.some((label) => TOTAL.test(label))) return SIGNS.total;
  return labels.some((label) => TOTAL_AMONG_WORDS.test(label)) ? SIGNS.totalAmongWords : 1;
}

/** Whether the row's cell, even an empty one, is unique in its column. */
export function isOwn({ cells, columnSums, isCounted, uncounted }: RowInTable, at: number): boolean {
  return !uncounted.some((other) => other[at] === cells[at]) && columnSums.countOf(at, cells[at]) <= Number(isCounted);
}

/** `Total,,22` under `4,oak,7`: a word where the others have numbers or dates, or another number of cells. */
export function breaksTheTable({ cells, columnSums, neighbours }: RowInTable): boolean {
  const hasOtherWidth = cells.length < columnSums.width || cells.slice(columnSums.width).some(Boolean);
  return hasOtherWidth || cells.some((cell, at) => isWords(cell) && isDataColumn(neighbours, at));
}

/** Whether the row has nothing where the others always have something. */
export function leavesOutACell({ cells, neighbours }: RowInTable): boolean {
  return (
    neighbours.length > 1 && cells.some((cell, at) => cell === "" && neighbours.every((other) => !isBlank(other[at])))
  );
}

/** `Total,,22` under `north,oak,7`: one label at most, and a cell left out. */
function isBare(candidate: RowInTable): boolean {
  return candidate.cells.filter(isWords).length <= 1 && leavesOutACell(candidate);
}

/** `Zeta,22` under `Oak,7`: neither its words nor its form set the row apart from the others. */
export function isFilledIn(candidate: RowInTable): boolean {
  return (
    weightOfWords(candidate.cells.filter(isWords)) === 1 && !leavesOutACell(candidate) && !breaksTheTable(candidate)
  );
}

function addendsOf({ cells, isCounted, uncounted }: RowInTable, at: number, column: NumberColumn): Addends {
  const own = isCounted ? column.read(cells[at]) : undefined;
  const ownIndex = column.values.findIndex(({ value }) => value === own);
  const counted =
    ownIndex < 0
      ? column.values
      : column.values.with(ownIndex, { ...column.values[ownIndex], count: column.values[ownIndex].count - 1 });
  const more = uncounted.map((other) => ({ value: column.read(other[at]) ?? 0, count: 1 }));
  const { sum } = column;
  return {
    values: counted.concat(more).filter(({ count }) => count > 0),
    sum: sum === undefined ? undefined : sum - (own ?? 0) + sumOf(more),
  };
}

function amountsOf(candidate: RowInTable): Amount[] {
  const { cells, columnSums, neighbours } = candidate;
  const ordinary = neighbours.filter((other) => weightOfWords(other.filter(isWords)) === 1);
  return columnSums.numbersIn(cells).map(({ at, value, column }) => {
    const isSmaller = (other: Cells): boolean => Math.abs(column.read(other[at]) ?? 0) < Math.abs(value);
    // A number before the label is more likely a row number than a sum.
    const isLarge = at > cells.findIndex(isWords) && ordinary.length > 1 && ordinary.every(isSmaller);
    return { at, value, column, isLarge, addends: addendsOf(candidate, at, column) };
  });
}

function oddsAsShare(amounts: readonly Amount[], parts: number): number {
  return oddsOfRow(
    amounts.map(({ value, addends }) => [value, { ...addends, sum: addends.sum && addends.sum / parts }]),
  );
}

/**
 * Whether a number could be the sum of a column that was profiled by patterns. Patterns keep only magnitudes, so the true sum is
 * within a factor of ten of the samples' sum.
 */
function mayBeUnknownSum({ value, addends: { values, sum }, isLarge }: Amount, standsOut: boolean): boolean {
  if (sum !== undefined) return false;
  const least = Math.abs(sumOf(values)) / 10 / (LEVELS_OF_SUBTOTALS.length + 1);
  return hasOneSign(values) ? Math.abs(value) >= least : isLarge || standsOut;
}

/**
 * Judges a row by its details: the cells that a total would leave empty. A date makes it data, whatever it adds up to, as with
 * the sale of a whole
 * holding. One detail is allowed (an average, or a group's name), unless the texts in the label's column repeat.
 */
function judgeByDetails(candidate: RowInTable, label: number, amounts: readonly Amount[]): RowKind | undefined {
  const { cells, neighbours } = candidate;
  const isSum = (at: number): boolean => amounts.some((amount) => amount.at === at && oddsAsShare([amount], 1) > 0);
  const details = cells.filter((cell, at) => at !== label && !isBlank(cell) && !isSum(at));
  if (details.some((cell) => layoutsReading(cell).length > 0)) return "data";
  const repeats = new Set(neighbours.map((other) => other[label])).size < neighbours.length;
  return details.length > Number(!repeats) ? "doubtful" : undefined;
}

export function judgeRow(candidate: RowInTable): RowKind {
  const { cells, columnSums } = candidate;
  const ownCells = cells.filter((cell, at) => (isWords(cell) || (at === 0 && cell === "")) && isOwn(candidate, at));
  const hasWord = weightOfWords(cells.filter(isWords)) > 1;
  if (ownCells.length === 0 && !hasWord) return "data";

  const amounts = amountsOf(candidate);
  const isLarge = amounts.some((amount) => amount.isLarge);
  const isBroken = breaksTheTable(candidate);
  const hasOddForm = isBroken || isBare(candidate);
  const words = weightOfWords(ownCells);
  const odds = oddsAsShare(amounts, 1) * words * (hasOddForm ? SIGNS.oddForm : 1);
  const isGrandTotal = (levels: number): boolean => oddsAsShare(amounts, levels + 1) * words >= SURE_OF_A_SHARE;
  const byDetails = hasWord || hasOddForm ? undefined : judgeByDetails(candidate, cells.indexOf(ownCells[0]), amounts);
  if (byDetails === "data") return byDetails;
  if (ownCells.length > 0 && odds >= SURE) return byDetails ?? "total";
  if (ownCells.length > 0 && isLarge && LEVELS_OF_SUBTOTALS.some(isGrandTotal)) return "sum of subtotals";

  // `Population, total` in row after row is no reason to read the file again for its sums.
  const standsOut = hasOddForm || words > 1 || weightOfWords(cells) === SIGNS.total;
  const unproved = amounts.filter((amount) => mayBeUnknownSum(amount, standsOut));
  for (const { at, column } of unproved) columnSums.wanted.set(at, column.format);
  const seemsASum = unproved.some((amount) => amount.isLarge && hasOneSign(amount.addends.values));
  // A total may not add up, if rows were suppressed or filtered out. So the word "Total" is enough in an odd row, though not in
  // an ordinary one, where it may be a firm's name.
  const hasNumberAfterLabel = cells.slice(cells.findIndex(isWords)).some(isData);
  const isOdd = (isBroken && hasNumberAfterLabel) || (hasOddForm && isLarge) || seemsASum;
  if (words === SIGNS.total && isOdd) return "total";
  return odds >= DOUBTFUL || (hasWord && (isLarge || (isBroken && hasNumberAfterLabel))) ? "doubtful" : "data";
}

// What the first row of a table is: data, a header, or a header that lacks a name.
import { hasRangeNames, isData, type SampleRow, YEAR } from "./sample.js";

const MAX_COMPARED = 20;
const MAX_COLUMNS_COMPARED = 64;
const NO_VALUE = /^(|n\/?a|nan|null|[-?.])$/i;

type Cells = readonly string[];

function isCount(cells: Cells): boolean {
  return cells.length > 1 && cells.every((cell, at) => Number(cell) === Number(cells[0]) + at && /^\d+$/.test(cell));
}

/** Marks of numbers that name columns, if the rows below lack them: years, a count, dates, and whole numbers above decimals. */
const NAMING_PATTERNS: readonly ((cells: Cells) => boolean)[] = [
  (cells) => cells.every((cell) => YEAR.test(cell)),
  (cells) => isCount(cells) || isCount(cells.slice(1)),
  (cells) => cells.every((cell) => /\d[-/:]\d/.test(cell)),
  (cells) =>
    cells.length > 1 && cells.every((cell, at) => /^\d+$/.test(cell) && !(Number(cell) <= Number(cells[at - 1]))),
];

// oak,12,2031-04-09
// elm,7,2031-04-10     numbers above numbers, and no word above any
function hasNumbersLikeTheRest(first: Cells, below: readonly Cells[], columns: readonly number[]): boolean {
  const numbersIn = (cells: Cells): string[] => columns.map((at) => cells[at] ?? "").filter((cell) => cell !== "");
  const isRareBelow = (pattern: (cells: Cells) => boolean): boolean =>
    below.filter((cells) => pattern(numbersIn(cells))).length * 4 < below.length;
  const hasDecimalsBelow = below.every((cells) => numbersIn(cells).some((cell) => /[.,]/.test(cell)));
  const patterns = hasDecimalsBelow ? NAMING_PATTERNS : NAMING_PATTERNS.slice(0, -1);
  return !patterns.some((pattern) => pattern(numbersIn(first)) && isRareBelow(pattern));
}

// red,oak
// red,elm
// wych,oak             most of its words come again in their own columns
function hasWordsThatRecur(first: Cells, below: readonly Cells[]): boolean {
  const recurring = first.filter((cell, at) => cell !== "" && below.some((cells) => cells[at] === cell));
  return recurring.length > 1 && recurring.length * 2 > first.length;
}

function isDataColumn(below: readonly Cells[], at: number): boolean {
  const values = below.map((cells) => cells[at] ?? "").filter((cell) => !NO_VALUE.test(cell));
  return values.filter(isData).length * 4 > values.length * 3;
}

export function isPlainlyData(header: SampleRow, rows: readonly SampleRow[]): boolean {
  const cellsOf = (row: SampleRow): Cells =>
    row
      .cells()
      .slice(0, MAX_COLUMNS_COMPARED)
      .map((cell) => cell.trim());
  const first = cellsOf(header);
  const below = rows
    .slice(0, MAX_COMPARED)
    .map(cellsOf)
    .filter((cells) => cells.some((cell, at) => cell.replace("\ufeff", "") !== first[at]));
  const hasWordAboveNumbers = first.some(
    (cell, at) => !isData(cell) && !NO_VALUE.test(cell) && isDataColumn(below, at),
  );
  const hasEmptyCorner = first[0] === "" && below.every(([cell]) => cell !== "");
  if (hasWordAboveNumbers || hasEmptyCorner || hasRangeNames(header, rows)) return false;
  const numbered = [...first.keys()].filter((at) => isData(first[at]) && isDataColumn(below, at));
  return numbered.length > 0 ? hasNumbersLikeTheRest(first, below, numbered) : hasWordsThatRecur(first, below);
}

// "x","y"
// "r1",1,2             as R writes it: every row has one more field, and the first cells all differ
// "r2",3,4
export function lacksNameOfFirstColumn(
  header: SampleRow,
  rows: readonly SampleRow[],
  isQuoted: boolean,
  delimiter: string,
): boolean {
  if (rows.length === 0 || header.filled < header.width || rows.some(({ width }) => width !== header.width + 1))
    return false;
  const names = rows.map((row) => row.cells()[0]);
  // Rows that only end with a delimiter have nothing in their last field.
  if (
    new Set(names).size < names.length ||
    rows.every(({ extent, width }) => extent < width) ||
    (header.cells().some(isData) && !hasRangeNames(header, rows))
  )
    return false;
  const countsRows = names.length > 1 && names[0] === "1" && isCount(names);
  if (header.width === 1) return isQuoted && names.length > 1;
  return isQuoted || countsRows || names.length > (delimiter === "\t" ? 1 : 2);
}

/** The commonest width of the rows that fit the table. It is more than the table's where they end with a delimiter. */
export function usualWidthOf(rows: readonly Pick<SampleRow, "width" | "extent">[], width: number): number {
  const counts = new Map([[width, 0]]);
  for (const row of rows)
    if (row.extent <= width) counts.set(Math.max(width, row.width), (counts.get(Math.max(width, row.width)) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0];
}

// Tells the header from the title and export lines above it. When in doubt the first line is the header:
// a wrong guess then ends in an error, where the other wrong guess would lose a row.
import { foldText } from "../base/fold.js";
import type { RawRecord } from "../kernel/scanner.js";

/** A record of the sample that is not blank. */
export interface SampleRow
  extends Pick<RawRecord, "start" | "width" | "filled" | "extent" | "spaced" | "hasPaddedQuote"> {
  readonly followsBlank: boolean;
  cells(): readonly string[];
}

export interface Sample {
  readonly rows: readonly SampleRow[];
  readonly delimiter: string;
  /** Every comma is a decimal comma or is followed by a space, as in a one-column file. */
  readonly commasAreText: boolean;
}

export interface HeaderChoice {
  readonly index: number;
  /** The row has every column that was asked for by name. */
  readonly hasNames: boolean;
}

const MOST_TITLE_ROWS = 40;
const NUMBER_OR_DATE = /^[-+(]?[$\u20ac\u00a3]?\s?\.?\d[\d.,:/' TZ+-]*[%)\u20ac]?$/;
const YEAR = /^(19|20)\d\d$/;

function isData(cell: string): boolean {
  return NUMBER_OR_DATE.test(cell.trim());
}

function couldBeHeader(row: SampleRow): boolean {
  const cells = row.cells();
  // Years may name columns, where the first column has a name in words and they run in order.
  const isYear = (cell: string, at: number): boolean =>
    at > 0 && YEAR.test(cell) && (YEAR.test(cells[at - 1]) || YEAR.test(cells[at + 1]));
  return row.filled * 2 > row.extent && cells.every((cell, at) => !isData(cell) || isYear(cell, at));
}

/** Whether the row has a word above a column of numbers or dates. */
function standsOutFromData(rows: readonly SampleRow[], index: number): boolean {
  const below = rows.slice(index + 1, index + 4);
  const isDataColumn = (at: number): boolean => below.every((row) => isData(row.cells()[at] ?? ""));
  return below.length > 0 && rows[index].cells().some((cell, at) => cell.trim() !== "" && isDataColumn(at));
}

function isLabelled(row: SampleRow): boolean {
  return row.cells()[0].trim().endsWith(":");
}

/** The first row as wide as the table. A wide row counts only if the next agrees, or it follows nothing but titles. */
function firstFullRow(rows: readonly SampleRow[]): number {
  let best = 0;
  for (let index = 1; index < Math.min(rows.length, MOST_TITLE_ROWS); index++) {
    const { extent, width } = rows[index];
    const next = rows[index + 1];
    const isConfirmed = next
      ? next.width >= extent && next.extent <= width
      : rows[index].followsBlank && rows[best].filled === 1;
    if (isConfirmed && extent > rows[best].extent) best = index;
  }
  return best;
}

function areTitlesAbove({ rows, delimiter, commasAreText }: Sample, index: number): boolean {
  const [first] = rows;
  const header = rows[index];
  if (!couldBeHeader(header)) return false;
  const standsOut = standsOutFromData(rows, index);
  if (first.filled > 1 && !isLabelled(first)) {
    const areNarrow = rows.slice(0, index).every(({ filled }) => filled * 2 <= header.extent);
    return (standsOut && header.followsBlank) || (areNarrow && (standsOut || header.followsBlank));
  }
  if (standsOut || rows.slice(1, index + 1).some((row) => row.followsBlank)) return true;
  if (delimiter === "," && commasAreText) return false;
  const isPhrase = /[\s:]/.test(first.cells().join("").trim());
  return isPhrase || (index === 1 && (header.extent > 2 || (first.width === 1 && delimiter === ",")));
}

/** Export lines such as `Date,2031-04-09` can be as wide as the table, and then only a blank line shows where they end. */
function passExportLines(rows: readonly SampleRow[], index: number): number {
  const after = rows.findIndex((row, at) => at > index && at <= index + 4 && row.followsBlank);
  if (after < 0 || rows[after].extent < rows[index].extent || !rows[after + 1] || rows[after + 1].followsBlank)
    return index;
  if (!couldBeHeader(rows[after])) return index;
  const isExportLine = isLabelled(rows[index]) || !couldBeHeader(rows[index]);
  return isExportLine || (index > 0 && standsOutFromData(rows, after)) ? after : index;
}

function guessHeader(sample: Sample): number {
  const full = firstFullRow(sample.rows);
  const index = passExportLines(sample.rows, full);
  return full === 0 || areTitlesAbove(sample, index) ? index : 0;
}

/** `names` are the columns asked for, folded as `loose`. */
export function findHeader(sample: Sample, names: ReadonlySet<string>, mayHaveTitles: boolean): HeaderChoice {
  const { rows } = sample;
  const hasNames = (row: SampleRow): boolean => {
    if (names.size === 0 || row.filled < names.size) return false;
    const present = new Set(row.cells().map((cell) => foldText(cell, "loose")));
    return [...names].every((name) => present.has(name));
  };
  const guess = mayHaveTitles ? guessHeader(sample) : 0;
  const guessHasNames = hasNames(rows[guess]);
  if (guessHasNames || !mayHaveTitles) return { index: guess, hasNames: guessHasNames };

  // One name alone may be a value in a data row, unless something sets that row apart.
  const isSetApart = (row: SampleRow, index: number): boolean =>
    index === 0 || names.size > 1 || row.followsBlank || row.extent > rows[0].extent || standsOutFromData(rows, index);
  const named = rows.slice(0, MOST_TITLE_ROWS).findIndex((row, index) => hasNames(row) && isSetApart(row, index));
  return named < 0 ? { index: guess, hasNames: false } : { index: named, hasNames: true };
}

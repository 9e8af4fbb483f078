// Tells the header from the title and export lines above it. When in doubt the first line is the header:
// a wrong guess then ends in an error, where the other wrong guess would lose a row.
import { foldText } from "../base/fold.js";
import { couldBeHeader, fitsUnder, isData, type SampleRow, standsOutFromData } from "./sample.js";

export interface TitleRules {
  readonly delimiter: string;
  /** Every comma is a decimal comma or is followed by a space, as in a one-column file. */
  readonly commasAreText: boolean;
  /** The columns asked for, folded as `loose`. */
  readonly names: ReadonlySet<string>;
  readonly mayHaveTitles: boolean;
  readonly padsShortRows: boolean;
}

export interface HeaderChoice {
  readonly index: number;
  /** The row has every column that was asked for by name. */
  readonly hasNames: boolean;
}

type Rows = readonly SampleRow[];

const MAX_TITLE_ROWS = 40;
const EXPORT_KEY =
  /:$|\b(date|time|source|export|report|generat|creat|updat|author|user|account|period|title|version|file|station|unit)/i;

function isLabelled(row: SampleRow): boolean {
  return row.cells()[0].trim().endsWith(":");
}

/** The first row as wide as the table. A wide row counts only if the next agrees, or it follows nothing but titles. */
function firstFullRow(rows: Rows): number {
  let best = 0;
  for (let index = 1; index < Math.min(rows.length, MAX_TITLE_ROWS); index++) {
    const next = rows[index + 1];
    const isConfirmed = next ? fitsUnder(rows[index], next) : rows[index].followsBlank && rows[best].filled === 1;
    if (isConfirmed && rows[index].extent > rows[best].extent) best = index;
  }
  return best;
}

// Source,Bank
//
// land,code,2019      several cells are a title if they are few, or stand apart from a plain header
function areCellsATitle(rows: Rows, index: number): boolean {
  const { extent, followsBlank } = rows[index];
  const standsOut = standsOutFromData(rows, index);
  const areNarrow = rows.slice(0, index).every(({ filled }) => filled * 2 <= extent);
  return (standsOut && followsBlank) || (areNarrow && (standsOut || followsBlank));
}

// Tree survey
// kind,height         one cell is a title, unless it may head a single column whose values hold commas
function isCellATitle(rows: Rows, index: number, { delimiter, commasAreText }: TitleRules): boolean {
  const [first] = rows;
  if (standsOutFromData(rows, index) || rows.slice(1, index + 1).some((row) => row.followsBlank)) return true;
  if (delimiter === "," && commasAreText) return false;
  const isPhrase = /[\s:]/.test(first.cells().join("").trim());
  return isPhrase || (index === 1 && (rows[index].extent > 2 || (first.width === 1 && delimiter === ",")));
}

// Date,2031-04-09
//
// kind,height         export lines can be as wide as the table, and then only a blank line shows where they end
function passExportLines(rows: Rows, index: number): number {
  const after = rows.findIndex((row, at) => at > index && at <= index + 4 && row.followsBlank);
  if (after < 0 || rows[after].extent < rows[index].extent || !rows[after + 1] || rows[after + 1].followsBlank)
    return index;
  if (!couldBeHeader(rows, after)) return index;
  const isExportLine = isLabelled(rows[index]) || !couldBeHeader(rows, index);
  return isExportLine || (index > 0 && standsOutFromData(rows, after)) ? after : index;
}

// Saved by the lab, Monday, 7 April
// k,v
// 1,0.5               a title's own commas can make it wider than a table that agrees with itself
function passWideTitle(rows: Rows): number {
  const { width } = rows[rows.length - 1];
  const index = rows.findLastIndex((row) => row.width !== width) + 1;
  const isWide = index > 0 && index <= 4 && width > 1 && rows[0].extent > width && rows.length > index + 2;
  return isWide && couldBeHeader(rows, index) && standsOutFromData(rows, index) ? index : 0;
}

// # made by the logger
// #CHROM,POS          the last comment is the header if it is as wide as the table and the next row is no better one
// chr1,100
function passComments(rows: Rows): number {
  const count = rows.findIndex((row) => !row.cells()[0].startsWith("#"));
  if (count <= 0) return 0;
  const [last, next] = [rows[count - 1], rows[count]];
  const [text] = last.cells();
  const isPlainHeader = couldBeHeader(rows, count) && (standsOutFromData(rows, count) || next.width === 1);
  const headsTable = fitsUnder(last, next) && !isPlainHeader && !text.startsWith("##");
  // Rows such as #1,oak are data.
  const areRows = rows.slice(0, count).every((row) => fitsUnder(row, next) && !/^#[# ]./.test(row.cells()[0]));
  return areRows ? 0 : headsTable ? count - 1 : count;
}

// k,v
// 1,oak               lines of one width with a column of data, or three of them, are a table and never titles,
// 2,elm               unless they are pairs such as Date,2031-04-09
function findTable(rows: Rows): number {
  for (let start = 0, end = 1; start < rows.length; start = end++) {
    while (end < rows.length && rows[end].extent === rows[start].extent && !rows[end].followsBlank) end++;
    const [block, body] = [rows.slice(start, end), rows.slice(start + 1, end)];
    const { extent } = rows[start];
    const dataIn = (at: number): number => body.filter((row) => isData(row.cells()[at] ?? "")).length;
    const hasKeys = dataIn(0) < body.length;
    const arePairs =
      extent === 2 && hasKeys && (block.some((row) => EXPORT_KEY.test(row.cells()[0])) || dataIn(1) % body.length > 0);
    const isLongEnough =
      extent === 1
        ? body.length > 1 && !hasKeys
        : body.length > 1 || (body.length > 0 && (!hasKeys || (extent > 2 && standsOutFromData(block, 0))));
    if (isLongEnough && !arePairs && !block.some(isLabelled)) return start;
  }
  return -1;
}

function passTitles(rows: Rows, rules: TitleRules): number {
  const full = firstFullRow(rows);
  const index = passExportLines(rows, full);
  const hasCells = rows[0].filled > 1 && !isLabelled(rows[0]);
  const areTitles =
    full === 0 ||
    (couldBeHeader(rows, index) && (hasCells ? areCellsATitle(rows, index) : isCellATitle(rows, index, rules)));
  const header = (areTitles ? index : 0) || (rules.padsShortRows ? 0 : passWideTitle(rows));
  const table = findTable(rows.slice(0, header));
  return table < 0 ? header : table;
}

export function findHeader(rows: Rows, rules: TitleRules): HeaderChoice {
  const { names, mayHaveTitles } = rules;
  const hasNames = (row: SampleRow): boolean => {
    if (names.size === 0 || row.filled < names.size) return false;
    const present = new Set(row.cells().map((cell) => foldText(cell, "loose")));
    return [...names].every((name) => present.has(name));
  };
  const comments = mayHaveTitles ? passComments(rows) : 0;
  const guess = mayHaveTitles ? comments + passTitles(rows.slice(comments), rules) : 0;
  const guessHasNames = hasNames(rows[guess]);
  if (guessHasNames || !mayHaveTitles) return { index: guess, hasNames: guessHasNames };

  // One name alone may be a value in a data row, unless something sets that row apart.
  const isSetApart = (row: SampleRow, index: number): boolean =>
    index === 0 || names.size > 1 || row.followsBlank || row.extent > rows[0].extent || standsOutFromData(rows, index);
  const named = rows
    .slice(0, comments + MAX_TITLE_ROWS)
    .findIndex((row, index) => hasNames(row) && isSetApart(row, index));
  return named < 0 ? { index: guess, hasNames: false } : { index: named, hasNames: true };
}

// The first lines of a file, as one syntax cuts them into rows.
import type { RawRecord, Scanner, Syntax } from "../kernel/scanner.js";
import { areRangeNames } from "./ranges.js";

/** A record of the sample that is not blank. */
export interface SampleRow extends RawRecord {
  readonly followsBlank: boolean;
  /** Valid until the scanner scans again. */
  cells(): readonly string[];
}

export interface Sample {
  readonly syntax: Syntax;
  readonly rows: readonly SampleRow[];
  readonly quoteFaults: number;
}

export type SampleScanner = (syntax: Syntax) => Sample;

const NUMBER_OR_DATE = /^[-+(]?[$\u20ac\u00a3]?\s?\.?\d[\d.,:/' TZ+-]*(?:[eE][+-]\d+)?[%)\u20ac]?$/;
export const YEAR: RegExp = /^(19|20)\d\d$/;

export function sampleScanner(scanner: Scanner, length: number, maxCells: number): SampleScanner {
  return (syntax) => {
    scanner.setDialect(syntax);
    scanner.scan(length, false);
    const rows: SampleRow[] = [];
    let followsBlank = false;
    for (const record of scanner.records()) {
      let texts: string[] | undefined;
      const cells = (): string[] => {
        texts ??= scanner.cells(record, maxCells);
        return texts;
      };
      if (!record.isBlank) rows.push(Object.assign(record, { followsBlank, cells }));
      if (!record.isComment) followsBlank = record.filled === 0;
    }
    return { syntax, rows, quoteFaults: scanner.quoteFaults };
  };
}

export function isData(cell: string): boolean {
  return NUMBER_OR_DATE.test(cell.trim());
}

/** Whether a row could be read under a header. */
export function fitsUnder({ width, extent }: SampleRow, row: SampleRow): boolean {
  return row.width >= extent && row.extent <= width;
}

/** Whether the cells of a row that look like data are ranges, which name the columns of the rows below. */
export function hasRangeNames(row: SampleRow, below: readonly SampleRow[]): boolean {
  const fields = [...row.cells().keys()].filter((at) => isData(row.cells()[at]));
  const cellsOf = (one: SampleRow): string[] => fields.map((at) => one.cells()[at] ?? "");
  // Joined files repeat their header.
  const isOther = (one: SampleRow): boolean => one.cells().some((cell, at) => cell !== row.cells()[at]);
  return fields.length > 0 && areRangeNames(cellsOf(row), below.filter(isOther).map(cellsOf));
}

export function couldBeHeader(rows: readonly SampleRow[], index: number): boolean {
  const row = rows[index];
  const cells = row.cells();
  // Years may name columns, where the first column has a name in words and they run in order.
  const isYear = (cell: string, at: number): boolean =>
    at > 0 && YEAR.test(cell) && (YEAR.test(cells[at - 1]) || YEAR.test(cells[at + 1]));
  const hasNames = cells.every((cell, at) => !isData(cell) || isYear(cell, at));
  return row.filled * 2 > row.extent && (hasNames || hasRangeNames(row, rows.slice(index + 1)));
}

/** Whether the row has a word above a column of numbers or dates. */
export function standsOutFromData(rows: readonly SampleRow[], index: number): boolean {
  const below = rows.slice(index + 1, index + 4);
  const isDataColumn = (at: number): boolean => below.every((row) => isData(row.cells()[at] ?? ""));
  return below.length > 0 && rows[index].cells().some((cell, at) => cell.trim() !== "" && isDataColumn(at));
}

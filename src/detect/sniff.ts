// Chooses the syntax and the header row from a sample.

import type { Notice } from "../base/notice.js";
import type { Syntax } from "../kernel/scanner.js";
import type { Settings } from "../schema/settings.js";
import { type Doubts, warningsFor } from "./doubts.js";
import { isPlainlyData, usualWidthOf } from "./first-row.js";
import { findOtherDelimiter } from "./other-delimiters.js";
import { chooseReading, type DialectTrial, type Head, mayHaveHeader } from "./readings.js";

export interface Sniffed {
  readonly syntax: Syntax;
  /** Where the header, or the first row, starts. */
  readonly start: number;
  readonly hasHeader: boolean;
  /** The header has no name for the first column. */
  readonly lacksName?: boolean;
  /** Undefined if no row was seen. */
  readonly usualWidth?: number;
  readonly titles: readonly string[];
  readonly warnings: readonly Notice[];
}

function findUnaskedDelimiter({ width, fitsRequest, index }: DialectTrial, { text }: Head): string | undefined {
  return width === 1 && !fitsRequest ? findOtherDelimiter(text.split(/[\r\n]+/).slice(index, -1)) : undefined;
}

function startsWithData({ rows, index, body, fitsRequest, lacksName }: DialectTrial): boolean {
  const isKnownHeader = fitsRequest || lacksName;
  return index < rows.length && !isKnownHeader && isPlainlyData(rows[index], body);
}

function hasSpaceAfterDelimiters({ rows, index, width, syntax }: DialectTrial): boolean {
  const isSpaced = (at: number): boolean => rows[at]?.spaced === width - 1;
  return !syntax.skipInitialSpace && width > 1 && isSpaced(index) && isSpaced(index + 1);
}

function findUsualWidth(reading: DialectTrial, hasHeader: boolean, { header, skipRows }: Settings): number | undefined {
  const data = hasHeader ? reading.body : reading.rows.slice(reading.index + skipRows);
  if (data.length === 0) return undefined;
  if (typeof header === "object") return usualWidthOf(data, header.length);
  return usualWidthOf(data, hasHeader ? reading.width : data[0].width);
}

/** `delimiter` is the one already known, if any. */
export function sniff(head: Head, delimiter: string | undefined, settings: Settings): Sniffed {
  const { header } = settings;
  const reading = chooseReading(head, delimiter, settings);
  const { syntax, rows, index, lacksName } = reading;
  const otherDelimiter = delimiter === undefined ? findUnaskedDelimiter(reading, head) : undefined;
  const isHeaderOpen = header === undefined || header === "auto";
  const looksLikeData = isHeaderOpen && !otherDelimiter && startsWithData(reading);
  const hasHeader = mayHaveHeader(settings) && !(looksLikeData && header === "auto");
  const doubts: Doubts = {
    unusedDelimiter: reading.holdsCommas ? syntax.delimiter : undefined,
    otherDelimiter,
    otherQuote: reading.mayHaveQuote,
    hasSpaceAfterDelimiters: settings.skipInitialSpace === undefined && hasSpaceAfterDelimiters(reading),
    lacksName,
    doubtfulHeader: looksLikeData && hasHeader ? rows[index].cells() : undefined,
  };
  return {
    syntax,
    start: index > 0 ? rows[index].start : 0,
    hasHeader,
    lacksName,
    usualWidth: findUsualWidth(reading, hasHeader, settings),
    titles: rows.slice(0, index).map((row) => row.cells().slice(0, row.extent).join(syntax.delimiter)),
    warnings: warningsFor(doubts),
  };
}

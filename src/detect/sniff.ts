// Chooses the delimiter and the header row, by scanning a sample with each candidate.
import { foldText } from "../base/fold.js";
import { plural, show, showList } from "../base/text.js";
import type { Scanner } from "../kernel/scanner.js";
import type { Settings } from "../schema/settings.js";
import { findHeader, type SampleRow } from "./find-header.js";

export const DELIMITERS: readonly string[] = [",", ";", "\t", "|"];

/** A comma that is not between digits and has no space after it. */
const SEPARATING_COMMA = /(?:^|\D),(?! )|,(?![\d ])/;
const SEPARATING_MARKS = /[,;\t|](?! )/g;
const MOST_CELLS_SAMPLED = 1024;

export interface Sniffed {
  readonly delimiter: string;
  readonly skipInitialSpace: boolean;
  /** Where the header, or the first row, starts. */
  readonly start: number;
  readonly warnings: readonly string[];
}

interface Reading extends Omit<Sniffed, "warnings"> {
  readonly titles: readonly string[];
  readonly width: number;
  readonly isSplit: boolean;
  /** The first two rows have a space after each delimiter. */
  readonly isSpaced: boolean;
  /** Compared in order: the higher wins. */
  readonly merits: readonly number[];
}

interface Scanned {
  readonly skipInitialSpace: boolean;
  readonly rows: readonly SampleRow[];
  readonly quoteFaults: number;
}

function scanSample(
  scanner: Scanner,
  length: number,
  delimiter: string,
  skipInitialSpace: boolean,
  mostCells: number,
): Scanned {
  scanner.setDialect(delimiter, skipInitialSpace);
  scanner.scan(length, false);
  const rows: SampleRow[] = [];
  let followsBlank = false;
  for (const record of scanner.records()) {
    const { start, width, filled, extent, spaced, hasPaddedQuote } = record;
    let texts: string[] | undefined;
    const cells = (): string[] => {
      texts ??= scanner.cells(record, mostCells);
      return texts;
    };
    if (!record.isBlank) rows.push({ start, width, filled, extent, spaced, hasPaddedQuote, followsBlank, cells });
    if (!record.isComment) followsBlank = filled === 0;
  }
  return { skipInitialSpace, rows, quoteFaults: scanner.quoteFaults };
}

/** Skips the spaces after a delimiter if some stand before a quote, as in `a, "b"`, and that breaks no field. */
function scanDetectingSpace(scanWith: (skipInitialSpace: boolean) => Scanned): Scanned {
  const plain = scanWith(false);
  if (!plain.rows.some((row) => row.hasPaddedQuote)) return plain;
  const skipping = scanWith(true);
  return skipping.quoteFaults <= plain.quoteFaults ? skipping : scanWith(false);
}

function isBetter({ merits }: Reading, than: Reading): boolean {
  const at = merits.findIndex((merit, index) => merit !== than.merits[index]);
  return at >= 0 && merits[at] > than.merits[at];
}

/** `text` is the sample, which is the first `length` bytes of the input. `delimiter` is the one already known, if any. */
export function sniff(
  scanner: Scanner,
  text: string,
  length: number,
  delimiter: string | undefined,
  settings: Settings,
): Sniffed {
  const { header, quote, plans = [] } = settings;
  const names = new Set(
    header === true ? plans.flatMap(({ from }) => (typeof from === "string" ? [foldText(from, "loose")] : [])) : [],
  );
  const commasAreText = !SEPARATING_COMMA.test(text);

  const readWith = (candidate: string): Reading => {
    const mostCells = names.size > 0 ? settings.maxColumns : MOST_CELLS_SAMPLED;
    const scanWith = (skip: boolean): Scanned => scanSample(scanner, length, candidate, skip, mostCells);
    const { skipInitialSpace, rows, quoteFaults } =
      settings.skipInitialSpace === undefined ? scanDetectingSpace(scanWith) : scanWith(settings.skipInitialSpace);
    if (rows.length === 0)
      return {
        delimiter: candidate,
        skipInitialSpace,
        start: 0,
        titles: [],
        width: 0,
        isSplit: false,
        isSpaced: false,
        merits: [0, 0, 0, 0, 0],
      };

    const mayHaveTitles = header === true && settings.skipLines === undefined;
    const { index, hasNames } = findHeader({ rows, delimiter: candidate, commasAreText }, names, mayHaveTitles);
    const { width, extent, start } = rows[index];
    const agreeing = rows.slice(index).filter((row) => row.width >= extent && row.extent <= width).length;
    const fitsRequest = typeof header === "object" ? header.length === width : hasNames;
    const splits = Number(width > 1);
    const [firstLine, headerLine] = index > 0 ? [rows[0], rows[index]].map((row) => row.cells().join(" ")) : ["", ""];
    // A title and a header that another delimiter splits are more likely a header and a row of that dialect.
    const hasRival = firstLine.match(SEPARATING_MARKS)?.some((mark) => headerLine.includes(mark));
    return {
      delimiter: candidate,
      skipInitialSpace,
      start: index > 0 ? start : 0,
      titles: rows.slice(0, index).map((row) => row.cells().slice(0, row.extent).join(candidate)),
      width,
      isSpaced:
        settings.skipInitialSpace === undefined &&
        width > 1 &&
        [index, index + 1].every((at) => rows[at]?.spaced === width - 1),
      isSplit: rows.slice(index).some((row) => row.width > 1),
      merits: [
        Number(fitsRequest),
        (splits * (agreeing - quoteFaults / 2)) / (hasRival ? 4 : 1),
        splits,
        splits * Number(candidate !== "," || !commasAreText),
        width,
      ],
    };
  };

  const free = DELIMITERS.filter((mark) => ![quote, settings.escape, settings.comment?.[0]].includes(mark));
  const candidates = delimiter === undefined ? free.filter((mark, at) => at === 0 || text.includes(mark)) : [delimiter];
  let best = candidates.map(readWith).reduce((chosen, reading) => (isBetter(reading, chosen) ? reading : chosen));

  const warnings: string[] = [];
  const unused = free.find((mark) => !text.includes(mark));
  if (delimiter === undefined && best.width === 1 && best.isSplit && commasAreText && unused) {
    best = { ...best, delimiter: unused };
    warnings.push(
      `The file is read as one column whose values hold commas, with the delimiter ${show(unused)}. If that is wrong, set delimiter.`,
    );
  }
  if (best.isSpaced && !best.skipInitialSpace) {
    warnings.push("Each delimiter has a space after it, which stays in text values. To drop it, set skipInitialSpace.");
  }
  if (best.titles.length > 0) {
    warnings.push(
      `Passed over ${plural(best.titles.length, "line")} above the header: ${showList(best.titles, 40)}. If that is wrong, set skipLines.`,
    );
  }
  return { delimiter: best.delimiter, skipInitialSpace: best.skipInitialSpace, start: best.start, warnings };
}

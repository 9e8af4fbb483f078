// Chooses the syntax and the header row, by scanning a sample with each candidate delimiter.

import { foldText } from "../base/fold.js";
import { show, showList } from "../base/text.js";
import type { Scanner, Syntax } from "../kernel/scanner.js";
import type { Settings } from "../schema/settings.js";
import type { ReadOptions } from "../schema/types.js";
import { isPlainlyData, lacksNameOfFirstColumn, usualWidthOf } from "./first-row.js";
import { findOtherDelimiter } from "./other-delimiters.js";
import { findQuoting } from "./quoting.js";
import { fitsUnder, type Sample, type SampleRow, type SampleScanner, sampleScanner } from "./sample.js";
import { findHeader, type TitleRules } from "./titles.js";

export const DELIMITERS: readonly string[] = [",", ";", "\t", "|"];

/** A comma that is not between digits and has no space after it. */
const SEPARATING_COMMA = /(?:^|\D),(?! )|,(?![\d ])/;
const SEPARATING_MARKS = /[,;\t|](?! )/g;
const MOST_CELLS_SAMPLED = 1024;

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
  readonly warnings: readonly string[];
  readonly cures: ReadOptions;
}

/** The first `length` bytes of the input, and their text, which may be cut short. */
export interface Head {
  readonly scanner: Scanner;
  readonly length: number;
  readonly text: string;
  /** The input ends there. */
  readonly isWhole: boolean;
}

interface Reading extends Sample {
  readonly index: number;
  readonly fitsRequest: boolean;
  readonly lacksName: boolean;
  /** The rows under the header, less those that `skipRows` passes over. */
  readonly body: readonly SampleRow[];
  readonly width: number;
  /** The header, and the rows that can be read under it. */
  readonly agreeing: number;
  /** Another delimiter splits both the title and the header, which are then more likely a header and a row. */
  readonly hasRival: boolean;
}

/** What makes one delimiter better than another, most weighty first. Only one that splits the header gets beyond the first. */
const MERITS: readonly ((reading: Reading, text: string) => number | boolean)[] = [
  // k,v
  // 1,"a|b|c          it reads every row with no title and no broken quote, however many lines another makes of them
  // 4|5|6"
  ({ agreeing, rows, quoteFaults }, text) => agreeing === rows.length && quoteFaults === 0 && text.includes('"'),
  ({ agreeing, quoteFaults, hasRival }) => (agreeing - quoteFaults / 2) / (hasRival ? 4 : 1),
  // 1,5;2,5           decimal commas
  ({ syntax }, text) => syntax.delimiter !== "," || SEPARATING_COMMA.test(text),
  // a,b,c⇥v           a tab is seldom part of a value, unless it only pads another delimiter
  ({ syntax }, text) => syntax.delimiter === "\t" && /[^,;|\t\r\n]\t+[^,;|\t\r\n]/.test(text),
  ({ width }) => width,
];

function isBetter(reading: Reading, than: Reading, text: string): boolean {
  const [ours, theirs] = [reading, than].map((one) =>
    [one.fitsRequest, one.width > 1, ...MERITS.map((merit) => one.width > 1 && merit(one, text))].map(Number),
  );
  const at = ours.findIndex((merit, index) => merit !== theirs[index]);
  return at >= 0 && ours[at] > theirs[at];
}

// a, "b"              spaces before a quote are skipped, if that breaks no field
function scanDetectingSpace(scan: SampleScanner, syntax: Syntax): Sample {
  const plain = scan(syntax);
  if (!plain.rows.some((row) => row.hasPaddedQuote) || syntax.delimiter === " ") return plain;
  const skipping = scan({ ...syntax, skipInitialSpace: true });
  return skipping.quoteFaults <= plain.quoteFaults ? skipping : scan(syntax);
}

function readWith(sample: Sample, rules: Omit<TitleRules, "delimiter">, settings: Settings, { text }: Head): Reading {
  const { rows, syntax } = sample;
  const { header, skipRows } = settings;
  const { index, hasNames } =
    rows.length > 0 ? findHeader(rows, { ...rules, delimiter: syntax.delimiter }) : { index: 0, hasNames: false };
  const [first, body] = [rows[index], rows.slice(index + 1 + skipRows)];
  const width = first?.width ?? 0;
  const isQuoted = text.includes(`\n${syntax.quote}${body[0]?.cells()[0]}${syntax.quote}${syntax.delimiter}`);
  const lacksName =
    first !== undefined && mayHaveHeader(settings) && lacksNameOfFirstColumn(first, body, isQuoted, syntax.delimiter);
  const [firstLine, headerLine] = index > 0 ? [rows[0], first].map((row) => row.cells().join(" ")) : ["", ""];
  return {
    rows,
    syntax,
    quoteFaults: sample.quoteFaults,
    index,
    body,
    lacksName,
    width: width + Number(lacksName),
    fitsRequest: typeof header === "object" ? header.length === width : hasNames,
    agreeing: rows.slice(index).filter((row) => lacksName || fitsUnder(first, row)).length,
    hasRival:
      !firstLine.startsWith("#") &&
      firstLine.match(SEPARATING_MARKS)?.some((mark) => headerLine.includes(mark)) === true,
  };
}

export function mayHaveHeader({ header }: Settings): boolean {
  return header !== false && typeof header !== "object";
}

/** `delimiter` is the one already known, if any. */
export function sniff(head: Head, delimiter: string | undefined, settings: Settings): Sniffed {
  const { scanner, length, text } = head;
  const { header, quote, plans = [] } = settings;
  // Only the names that the header is sure to have.
  const required = mayHaveHeader(settings)
    ? plans.filter(({ from, optional }) => typeof from === "string" && !optional)
    : [];
  const asked = required.map(({ from }) => foldText(from as string, "loose"));
  const commasAreText = !SEPARATING_COMMA.test(text);
  const rules = {
    names: new Set(asked),
    commasAreText,
    mayHaveTitles: mayHaveHeader(settings) && settings.skipLines === undefined,
    padsShortRows: settings.padsShortRows,
  };
  const scan = sampleScanner(scanner, length, asked.length > 0 ? settings.maxColumns : MOST_CELLS_SAMPLED);
  const read = (syntax: Syntax): Reading => readWith(scan(syntax), rules, settings, head);

  const free = DELIMITERS.filter((mark) => ![quote, settings.escape, settings.comment?.[0]].includes(mark));
  const candidates = delimiter === undefined ? free.filter((mark, at) => at === 0 || text.includes(mark)) : [delimiter];
  const readings = candidates.map((candidate) => {
    const given = {
      delimiter: candidate,
      quote,
      escape: settings.escape,
      skipInitialSpace: settings.skipInitialSpace ?? false,
    };
    const { syntax } =
      settings.skipInitialSpace === undefined && text.includes(quote ?? "\0")
        ? scanDetectingSpace(scan, given)
        : { syntax: given };
    const quoting = settings.detectsQuoting ? findQuoting(scan, syntax, text, head.isWhole) : { syntax };
    return Object.assign(read(quoting.syntax), { mayHaveQuote: quoting.mayHaveQuote });
  });
  const chosen = readings.reduce((best, reading) => (isBetter(reading, best, text) ? reading : best));

  const warnings: string[] = [];
  const cures: { -readonly [Name in keyof ReadOptions]: ReadOptions[Name] } = {};
  const unused = free.find((mark) => !text.includes(mark));
  const holdsCommas =
    delimiter === undefined &&
    chosen.width === 1 &&
    commasAreText &&
    unused &&
    chosen.body.some(({ width }) => width > 1);
  if (holdsCommas)
    warnings.push(
      `The file is read as one column whose values hold commas, with the delimiter ${show(unused)}. If that is wrong, set delimiter.`,
    );
  // The cells of a reading last only until the next scan.
  const { syntax, rows, index, body, width, lacksName, fitsRequest } = holdsCommas
    ? read({ ...chosen.syntax, delimiter: unused })
    : chosen === readings.at(-1)
      ? chosen
      : read(chosen.syntax);
  const first = rows[index];

  const other =
    delimiter === undefined && width === 1 && !fitsRequest
      ? findOtherDelimiter(text.split(/[\r\n]+/).slice(index, -1))
      : undefined;
  if (other) {
    Object.assign(cures, { delimiter: other }, other === " " && { skipInitialSpace: true });
    warnings.push(
      `The file is read as one column, but ${show(other)} would split it evenly. If that is meant, set delimiter to ${show(other)}${other === " " ? " and set skipInitialSpace" : ""}.`,
    );
  }
  if (chosen.mayHaveQuote) {
    cures.quote = chosen.mayHaveQuote;
    warnings.push(
      `A column's values are all in single quotes, which stay in them. To take those off, set quote to "'".`,
    );
  }
  if (
    settings.skipInitialSpace === undefined &&
    !syntax.skipInitialSpace &&
    width > 1 &&
    [first, rows[index + 1]].every((row) => row?.spaced === width - 1)
  )
    warnings.push("Each delimiter has a space after it, which stays in text values. To drop it, set skipInitialSpace.");
  if (lacksName)
    warnings.push(
      'The header is one name short, as R writes it, so the first column is named "column1". If another name is missing, set header to a list of names, and set skipLines.',
    );

  const looksLikeData =
    (header === undefined || header === "auto") &&
    first &&
    !fitsRequest &&
    !lacksName &&
    !other &&
    isPlainlyData(first, body);
  if (looksLikeData && header === undefined)
    warnings.push(
      `The first row looks like data, but is read as the header: ${showList(first.cells())}. If the file has none, set header to false; if it has, set header to true.`,
    );
  const hasHeader = mayHaveHeader(settings) && !(looksLikeData && header === "auto");
  const data = hasHeader ? body : rows.slice(index + settings.skipRows);
  return {
    syntax,
    start: index > 0 ? first.start : 0,
    hasHeader,
    lacksName,
    usualWidth:
      data.length > 0
        ? usualWidthOf(data, typeof header === "object" ? header.length : hasHeader ? width : data[0].width)
        : undefined,
    titles: rows.slice(0, index).map((row) => row.cells().slice(0, row.extent).join(syntax.delimiter)),
    warnings,
    cures,
  };
}

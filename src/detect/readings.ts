// Reads a sample with each candidate delimiter, and finds the reading that makes most sense of it.
import { foldText } from "../base/fold.js";
import type { Scanner, Syntax } from "../kernel/scanner.js";
import type { Settings } from "../schema/settings.js";
import { lacksNameOfFirstColumn } from "./first-row.js";
import { findQuoting } from "./quoting.js";
import { fitsUnder, type Sample, type SampleRow, type SampleScanner, sampleScanner } from "./sample.js";
import { findHeader, type TitleRules } from "./titles.js";

export const DELIMITERS: readonly string[] = [",", ";", "\t", "|"];

/** A comma that is not between digits and has no space after it. */
const SEPARATING_COMMA = /(?:^|\D),(?! )|,(?![\d ])/;
const SEPARATING_MARKS = /[,;\t|](?! )/g;
const MAX_CELLS_SAMPLED = 1024;

/** The first `length` bytes of the input, and their text, which may be cut short. */
export interface Head {
  readonly scanner: Scanner;
  readonly length: number;
  readonly text: string;
  /** Whether the input ends after these bytes. */
  readonly isWhole: boolean;
}

export interface DialectTrial extends Sample {
  readonly index: number;
  readonly fitsRequest: boolean;
  readonly lacksName: boolean;
  /** The rows under the header, less those that `skipRows` passes over. */
  readonly body: readonly SampleRow[];
  readonly width: number;
  /** How many rows agree on the width: the header, and the rows that can be read under it. */
  readonly agreeing: number;
  /** Another delimiter splits both the title and the header, which are then more likely a header and a row. */
  readonly hasRival: boolean;
}

/** The tests that rank delimiters, the most important first. They apply only to a delimiter that splits the header. */
const MERITS: readonly ((reading: DialectTrial, text: string) => number | boolean)[] = [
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

function isBetter(reading: DialectTrial, than: DialectTrial, text: string): boolean {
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

function readWith(
  sample: Sample,
  rules: Omit<TitleRules, "delimiter">,
  settings: Settings,
  { text }: Head,
): DialectTrial {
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

export interface Choice extends DialectTrial {
  /** The file has one column, whose commas are text. The delimiter is then one that does not occur in the sample. */
  readonly holdsCommas: boolean;
  /** A character that encloses all values of some column, but was not chosen as the quote. */
  readonly mayHaveQuote: string | undefined;
}

function titleRules({ text }: Head, settings: Settings): Omit<TitleRules, "delimiter"> {
  // Only the names that the header is sure to have.
  const required = new Set<string>();
  for (const { from, optional } of (mayHaveHeader(settings) && settings.plans) || [])
    if (typeof from === "string" && from !== "" && !optional) required.add(foldText(from, "loose"));
  return {
    names: required,
    commasAreText: !SEPARATING_COMMA.test(text),
    mayHaveTitles: mayHaveHeader(settings) && settings.skipLines === undefined,
    padsShortRows: settings.padsShortRows,
  };
}

/** The quoting and the spacing that go best with a delimiter. */
function findSyntax(
  scan: SampleScanner,
  delimiter: string,
  head: Head,
  settings: Settings,
): ReturnType<typeof findQuoting> {
  const { quote, skipInitialSpace } = settings;
  const given = { delimiter, quote, escape: settings.escape, skipInitialSpace: skipInitialSpace ?? false };
  const mayPadQuotes = skipInitialSpace === undefined && quote !== null && head.text.includes(quote);
  const syntax = mayPadQuotes ? scanDetectingSpace(scan, given).syntax : given;
  return settings.detectsQuoting ? findQuoting(scan, syntax, head.text, head.isWhole) : { syntax };
}

/** `delimiter` is the one already known, if any. */
export function chooseReading(head: Head, delimiter: string | undefined, settings: Settings): Choice {
  const { scanner, length, text } = head;
  const rules = titleRules(head, settings);
  const scan = sampleScanner(scanner, length, rules.names.size > 0 ? settings.maxColumns : MAX_CELLS_SAMPLED);
  const read = (syntax: Syntax): DialectTrial => readWith(scan(syntax), rules, settings, head);

  const free = DELIMITERS.filter((mark) => ![settings.quote, settings.escape, settings.comment?.[0]].includes(mark));
  const candidates = delimiter === undefined ? free.filter((mark, at) => at === 0 || text.includes(mark)) : [delimiter];
  const readings = candidates.map((candidate) => {
    const { syntax, mayHaveQuote } = findSyntax(scan, candidate, head, settings);
    return Object.assign(read(syntax), { mayHaveQuote, holdsCommas: false });
  });
  const best = readings.reduce((leader, reading) => (isBetter(reading, leader, text) ? reading : leader));

  const splitsOnlyValues = best.width === 1 && rules.commasAreText && best.body.some(({ width }) => width > 1);
  const unused = free.find((mark) => !text.includes(mark));
  if (delimiter === undefined && splitsOnlyValues && unused)
    return { ...best, ...read({ ...best.syntax, delimiter: unused }), holdsCommas: true };
  // A reading's cells are valid only until the next scan, so the best is scanned again unless it was the last.
  return best === readings.at(-1) ? best : { ...best, ...read(best.syntax) };
}

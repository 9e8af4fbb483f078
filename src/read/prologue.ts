import { Status, Surplus } from "../../assembly/abi.js";
import { toError } from "../base/errors.js";
import { plural, show, showList } from "../base/text.js";
import { joinBytes } from "../base/utf8.js";
import { usualWidthOf } from "../detect/first-row.js";
import { type Head, mayHaveHeader, type Sniffed, sniff } from "../detect/sniff.js";
import type { Input } from "../kernel/input.js";
import type { RawRecord, Scanner } from "../kernel/scanner.js";
import type { Settings } from "../schema/settings.js";
import { binaryData, HEAD_BYTES, looksBinary } from "../source/file-kind.js";
import type { Intake } from "../source/intake.js";
import type { Shape } from "../table/batch.js";
import { bindColumns } from "./bind-columns.js";
import { describeRefusal, type FaultContext, overlongRecord } from "./describe-fault.js";

/** The sample is set by the content alone, so that no choice depends on where chunks are cut. */
const SAMPLE_LINES = 64;
const SAMPLE_BYTES = 65536;
const FEWEST_SAMPLE_LINES = 4;

/** With this many at the top of a sample, comments are passed over before detection, which would see little else. */
const MANY_COMMENTS = 24;
/** Not `#1` or `#ff0000`, with which rows may start. */
const COMMENT_LINES = /^(?:#(?:[# \t][^\r\n]*|\w+ ?[=:][^\r\n]*)?(?:\r\n?|\n))+/;

const SEP_LINE = /^("?)sep=([^a-z\d"])\1[,;\t ]*$/i;
const LONGEST_SEP_LINE = 256;

/** Reads all that comes before the first row. It can stop at any point to wait for input. */
export class Prologue {
  readonly #input: Input;
  readonly #intake: Intake;
  readonly #scanner: Scanner;
  readonly #settings: Settings;
  #delimiter: string | undefined;
  #sniffed: Sniffed | undefined;
  /** The comment lines passed over before detection: how many, and the first. */
  #comments: { count: number; first: string } | undefined;
  #header: { names: string[]; lead: string; line: number; namedWidth: number } | undefined;
  #bound: ReturnType<typeof bindColumns> | undefined;
  #rowsToSkip: number;
  /** Of the first row that `skipRows` passed over. */
  #lineOfSkipped: number | undefined;

  constructor(input: Input, intake: Intake, scanner: Scanner, settings: Settings) {
    this.#input = input;
    this.#intake = intake;
    this.#scanner = scanner;
    this.#settings = settings;
    this.#delimiter = settings.delimiter;
    this.#rowsToSkip = settings.skipRows;
    if (settings.keepsPreamble) input.recording = [];
  }

  /** The shape of the table, or undefined if more input is needed. */
  advance(): Shape | undefined {
    this.#sniffed ??= this.#skipLeadingLines() ? this.#sniff() : undefined;
    return this.#sniffed && this.#readHeader(this.#sniffed) && this.#skipRows()
      ? this.#shape(this.#sniffed)
      : undefined;
  }

  /** Whether blank lines at the top are rows. */
  get #keepsLeadingBlanks(): boolean {
    const { keepsBlankRows } = this.#settings;
    return keepsBlankRows && this.#rowsToSkip === 0 && (!mayHaveHeader(this.#settings) || this.#header !== undefined);
  }

  /** Returns false if that changed the bytes. */
  #settleEncoding(end: number): boolean {
    const position = this.#intake.checkUtf8(end);
    if (position === end) return true;
    if (looksBinary(this.#input.view(0, Math.min(end, HEAD_BYTES * 8)))) throw binaryData();
    this.#intake.fallBack(position);
    return false;
  }

  /** Where the line at `start` ends, or `Infinity` if it is too long, or undefined if that is not known yet. */
  #findLineEnd(start: number): number | undefined {
    const available = this.#input.settledLength;
    const end = this.#input.findBreak(start, available);
    if (end - start > this.#settings.maxRecordBytes) return Infinity;
    return end < available ? end : undefined;
  }

  #skipLeadingLines(): boolean {
    const input = this.#input;
    const { skipLines = 0, quote } = this.#settings;
    while (!(input.isComplete && input.length === 0)) {
      const end = this.#findLineEnd(0);
      if (end === undefined) return false;
      if (end === Infinity) throw toError(overlongRecord(this.#context()));
      if (!this.#settleEncoding(end)) continue;
      const text = input.text(0, Math.min(end, LONGEST_SEP_LINE));
      const declared = input.line === 1 ? SEP_LINE.exec(text)?.[2] : undefined;
      if (declared !== quote) this.#delimiter ??= declared;
      const isBlank = end <= LONGEST_SEP_LINE && /^[ \t]*$/.test(text) && !this.#keepsLeadingBlanks;
      if (!(declared || isBlank || input.line <= skipLines || this.#scanner.isCommentAt(0))) break;
      input.consume(input.afterBreak(end), 1);
    }
    return true;
  }

  #findSample(): Pick<Head, "length" | "isWhole"> | undefined {
    let length = 0;
    for (let lines = 0; lines < FEWEST_SAMPLE_LINES || (lines < SAMPLE_LINES && length < SAMPLE_BYTES); lines++) {
      const end = this.#findLineEnd(length);
      if (end === undefined) return this.#input.isComplete ? { length, isWhole: true } : undefined;
      if (end === Infinity) break;
      length = this.#input.afterBreak(end);
    }
    return { length, isWhole: false };
  }

  /** Passes over all but the last two of a long run of comments. The last may be the header, and detection looks at both. */
  #passComments(text: string): boolean {
    const lines = COMMENT_LINES.exec(text)?.[0].match(/[^\r\n]+(?:\r\n?|\n)/g) ?? [];
    if (lines.length < MANY_COMMENTS) return false;
    this.#comments ??= { count: 0, first: lines[0]?.trim() as string };
    this.#comments.count += lines.length - 2;
    for (let left = lines.length - 2; left > 0; left--)
      this.#input.consume(this.#input.afterBreak(this.#findLineEnd(0) as number), 1);
    return true;
  }

  #sniff(): Sniffed | undefined {
    const settings = this.#settings;
    const { header, skipLines, skipInitialSpace, quote } = settings;
    const delimiter = this.#delimiter;
    const hasHeader = mayHaveHeader(settings);
    if (
      delimiter !== undefined &&
      skipInitialSpace !== undefined &&
      header !== "auto" &&
      (!hasHeader || skipLines !== undefined)
    ) {
      return {
        syntax: { delimiter, quote, escape: settings.escape, skipInitialSpace },
        start: 0,
        hasHeader,
        titles: [],
        warnings: [],
        cures: {},
      };
    }
    for (let sample = this.#findSample(); sample; sample = this.#findSample()) {
      const { length, isWhole } = sample;
      if (!this.#settleEncoding(length)) continue;
      const text = this.#input.text(0, Math.min(length, SAMPLE_BYTES * 4));
      if (hasHeader && skipLines === undefined && this.#passComments(text)) continue;
      const sniffed = sniff({ scanner: this.#scanner, length, text, isWhole }, delimiter, settings);
      this.#input.consume(sniffed.start);
      return sniffed;
    }
    return undefined;
  }

  /** The first record with any content, "none" at the end of the input, or undefined if more input is needed. */
  #findFirstRecord(): RawRecord | "none" | undefined {
    const input = this.#input;
    const { maxRecordBytes } = this.#settings;
    for (let span = HEAD_BYTES; ; span *= 2) {
      const length = input.cutAt(span);
      this.#scanner.scan(length, input.endsAt(length));
      let passed = 0;
      let first: RawRecord | undefined;
      for (const record of this.#scanner.records()) {
        // Blank rows that are kept wait in memory for a row to give the width, but not for ever.
        const isWaitOver = this.#keepsLeadingBlanks && record.start > SAMPLE_BYTES / 2;
        first = record.isBlank && record.end - record.start <= maxRecordBytes && !isWaitOver ? undefined : record;
        if (first) break;
        passed = input.afterBreak(record.end);
      }
      if (!this.#settleEncoding(first?.end ?? passed)) continue;
      if (passed > 0 && !this.#keepsLeadingBlanks) {
        input.consume(passed);
        span = HEAD_BYTES;
      } else if (first) return first;
      // Blank rows that are kept, and have no other after them, give the width themselves.
      else if (input.endsAt(length)) return this.#scanner.records().next().value ?? "none";
      else if (length - passed > maxRecordBytes + 2)
        throw toError(overlongRecord(this.#context(), passed, this.#lineAt(passed)));
      else if (length === input.settledLength) return undefined;
    }
  }

  #context(): FaultContext {
    return { input: this.#input, intake: this.#intake, settings: this.#settings };
  }

  #lineAt(position: number): number {
    return this.#input.line + this.#input.countLines(0, position);
  }

  /**
   * Checks the first record, and if it is the header takes it out of the input. A header must be sound even
   * where bad rows are skipped. A row only has to be short enough, as it would have to be in smaller chunks.
   */
  #takeNames(record: RawRecord, isHeader: boolean): string[] {
    this.#scanner.setRowRules({ width: record.width, minWidth: 0, usualWidth: record.width }, Surplus.Cut, true);
    const { refusals, bytes, lines } = this.#scanner.findRows(isHeader ? 1 : Infinity);
    const [refusal] = refusals;
    if (isHeader ? refusal : refusal?.status === Status.RecordTooLong && refusal.rowStart === record.start) {
      throw toError(describeRefusal(refusal, this.#lineAt(refusal.at), this.#context())[0]);
    }
    if (!isHeader) return [];
    const names = this.#scanner.cells(record);
    this.#input.consume(bytes, lines);
    return names;
  }

  /** These two return false if more input is needed. */
  #readHeader({ syntax, hasHeader, lacksName }: Sniffed): boolean {
    this.#scanner.setDialect(syntax);
    this.#scanner.forgetHeader();
    if (this.#header || !hasHeader) return true;
    const first = this.#findFirstRecord();
    if (first === undefined) return false;
    const { line } = this.#input;
    const lead = first === "none" ? "" : this.#input.text(first.start, Math.min(first.end, first.start + 8));
    const names =
      first === "none" ? [] : [...(lacksName ? [""] : []), ...this.#takeNames(first, true)].map((name) => name.trim());
    // Spreadsheets leave unnamed columns at the end, which a row may then leave out.
    this.#header = { names, lead, line, namedWidth: first === "none" ? 0 : first.extent + Number(lacksName === true) };
    return true;
  }

  #skipRows(): boolean {
    while (this.#rowsToSkip > 0) {
      const record = this.#findFirstRecord();
      if (record === undefined) return false;
      if (record === "none") break;
      this.#takeNames(record, false);
      this.#lineOfSkipped ??= this.#input.line;
      this.#input.consume(this.#input.afterBreak(record.end));
      this.#rowsToSkip--;
    }
    return true;
  }

  #warnings({ titles, warnings }: Sniffed): string[] {
    if (this.#settings.sourceWarning) return [this.#settings.sourceWarning];
    const count = titles.length + (this.#comments?.count ?? 0);
    const quoted = this.#comments ? `${show(this.#comments.first)} and others` : showList(titles, 40);
    const passed = `Passed over ${plural(count, "line")} above the header: ${quoted}. If that is wrong, set skipLines.`;
    return count > 0 ? [...warnings, passed] : [...warnings];
  }

  #shape(sniffed: Sniffed): Shape | undefined {
    const settings = this.#settings;
    const { syntax, hasHeader, cures } = sniffed;
    const given =
      this.#header?.names ??
      (typeof settings.header === "object" ? settings.header.map((name) => name.trim()) : undefined);
    const line = this.#header?.line ?? this.#lineOfSkipped;
    // A fault in the header comes before any in the first row, however the input is cut.
    if (given) this.#bound ??= bindColumns(given, given.length, settings, line ?? this.#input.line);
    // The first row gives the width where nothing else has, and the usual width where there was no sample.
    const first =
      given && (sniffed.usualWidth || given.length === 0 || settings.limit === 0) ? "none" : this.#findFirstRecord();
    if (first === undefined) return undefined;
    if (first !== "none" && !given) this.#takeNames(first, false);

    const names = given ?? [];
    // A first row with too many fields is refused later, like any other.
    const width = given?.length ?? (first === "none" ? 0 : Math.min(first.width, settings.maxColumns));
    const isStrict = settings.surplus === Surplus.Refuse;
    const usualWidth = sniffed.usualWidth ?? (first === "none" || first.isBlank ? width : usualWidthOf([first], width));
    const { headers, plans, fields } = this.#bound ?? bindColumns(names, width, settings, line ?? this.#input.line);
    return {
      headers,
      plans,
      fields,
      names: hasHeader ? names : [],
      headerLead: this.#header?.lead ?? "",
      preamble: this.#input.recording && joinBytes(this.#input.recording),
      hasMark: this.#intake.hasByteOrderMark,
      width,
      minWidth: settings.padsShortRows ? 0 : isStrict ? width : (this.#header?.namedWidth ?? width),
      usualWidth: isStrict ? width : Math.max(width, usualWidth),
      firstRowLine: this.#input.line,
      rowsAreArrays: !given && !settings.plans,
      dialect: {
        ...syntax,
        encoding: "utf-8",
        header: hasHeader,
        skipLines: (line ?? this.#input.line) - 1,
      },
      warnings: this.#warnings(sniffed),
      cures,
    };
  }
}

import { Status } from "../../assembly/abi.js";
import { toError } from "../base/errors.js";
import { joinBytes } from "../base/utf8.js";
import { type Sniffed, sniff } from "../detect/sniff.js";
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

  constructor(input: Input, intake: Intake, scanner: Scanner, settings: Settings) {
    this.#input = input;
    this.#intake = intake;
    this.#scanner = scanner;
    this.#settings = settings;
    this.#delimiter = settings.delimiter;
    if (settings.keepsPreamble) input.recording = [];
  }

  /** The shape of the table, or undefined if more input is needed. */
  advance(): Shape | undefined {
    this.#sniffed ??= this.#skipLeadingLines() ? this.#sniff() : undefined;
    return this.#sniffed && this.#readHeader(this.#sniffed);
  }

  /** Whether blank lines at the top are rows. */
  get #keepsLeadingBlanks(): boolean {
    return this.#settings.keepsBlankRows && this.#settings.header !== true;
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

  #findSampleEnd(): number | undefined {
    let length = 0;
    for (let lines = 0; lines < FEWEST_SAMPLE_LINES || (lines < SAMPLE_LINES && length < SAMPLE_BYTES); lines++) {
      const end = this.#findLineEnd(length);
      if (end === undefined) return this.#input.isComplete ? length : undefined;
      if (end === Infinity) break;
      length = this.#input.afterBreak(end);
    }
    return length;
  }

  #sniff(): Sniffed | undefined {
    const { header, skipLines, skipInitialSpace } = this.#settings;
    const delimiter = this.#delimiter;
    if (delimiter !== undefined && skipInitialSpace !== undefined && (header !== true || skipLines !== undefined)) {
      return { delimiter, skipInitialSpace, start: 0, warnings: [] };
    }
    const length = this.#findSampleEnd();
    if (length === undefined) return undefined;
    if (!this.#settleEncoding(length)) return this.#sniff();
    const sniffed = sniff(
      this.#scanner,
      this.#input.text(0, Math.min(length, SAMPLE_BYTES * 4)),
      length,
      delimiter,
      this.#settings,
    );
    this.#input.consume(sniffed.start);
    return sniffed;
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
    this.#scanner.setRowRules(record.width, 0, true);
    const { refusals, bytes, lines } = this.#scanner.findRows(isHeader ? 1 : Infinity);
    const [refusal] = refusals;
    if (isHeader ? refusal : refusal?.status === Status.RecordTooLong && refusal.rowStart === record.start) {
      throw toError(describeRefusal(refusal, this.#lineAt(refusal.at), this.#context()));
    }
    if (!isHeader) return [];
    const names = this.#scanner.cells(record);
    this.#input.consume(bytes, lines);
    return names;
  }

  #readHeader({ delimiter, skipInitialSpace, warnings }: Sniffed): Shape | undefined {
    const settings = this.#settings;
    const { header, quote } = settings;
    this.#scanner.setDialect(delimiter, skipInitialSpace);
    const first = typeof header === "object" ? "none" : this.#findFirstRecord();
    if (first === undefined) return undefined;

    const { line } = this.#input;
    const given = typeof header === "object" ? header : first === "none" ? [] : this.#takeNames(first, header);
    const names = given.map((name) => name.trim());
    // A first row with too many fields is refused later, like any other.
    const width = first === "none" ? names.length : Math.min(first.width, settings.maxColumns);
    // Spreadsheets leave unnamed columns at the end, which a row may then leave out.
    const namedWidth = header === true && first !== "none" ? first.extent : width;
    return {
      ...bindColumns(names, width, settings, line),
      preamble: this.#input.recording && joinBytes(this.#input.recording),
      hasMark: this.#intake.hasByteOrderMark,
      width,
      minWidth: settings.padsShortRows ? 0 : namedWidth,
      rowsAreArrays: header === false && !settings.plans,
      dialect: {
        delimiter,
        quote,
        escape: settings.escape,
        encoding: "utf-8",
        header: header === true,
        skipLines: line - 1,
        skipInitialSpace,
      },
      warnings: settings.sourceWarning ? [settings.sourceWarning] : warnings,
    };
  }
}

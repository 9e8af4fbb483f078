import { ExtraFields, Status } from "../../../assembly/abi.js";
import { toError } from "../../base/errors.js";
import type { Input } from "../../kernel/input.js";
import type { RawRecord, Scanner } from "../../kernel/scanner.js";
import type { Settings } from "../../schema/settings.js";
import { binaryData, HEAD_BYTES, looksBinary } from "../../source/file-kind.js";
import type { SourceDecoder } from "../../source/source-decoder.js";
import { describeRawFault, type FaultContext, overlongRecord } from "../faults/describe-fault.js";

/** Blank rows that are kept wait in memory for a row to give the width, but not for ever. */
const MAX_WAITING_BYTES = 32768;

/** Takes single lines and records off the top of the input, before the width of the table is known. */
export class TopOfFile implements FaultContext {
  readonly input: Input;
  readonly sourceDecoder: SourceDecoder;
  readonly scanner: Scanner;
  readonly settings: Settings;

  constructor(input: Input, sourceDecoder: SourceDecoder, scanner: Scanner, settings: Settings) {
    this.input = input;
    this.sourceDecoder = sourceDecoder;
    this.scanner = scanner;
    this.settings = settings;
  }

  /** Returns false if that changed the bytes. */
  settleEncoding(end: number): boolean {
    const position = this.sourceDecoder.checkUtf8(end);
    if (position === end) return true;
    if (looksBinary(this.input.view(0, Math.min(end, HEAD_BYTES * 8)))) throw binaryData();
    this.sourceDecoder.fallBack(position);
    return false;
  }

  /** Where the line at `start` ends, or `Infinity` if it is too long, or undefined if that is not known yet. */
  findLineEnd(start: number): number | undefined {
    const available = this.input.settledLength;
    const end = this.input.findBreak(start, available);
    if (end - start > this.settings.maxRecordBytes) return Infinity;
    return end < available ? end : undefined;
  }

  /** The first record with any content, "none" at the end of the input, or undefined if more input is needed. */
  findFirstRecord(keepsBlanks: boolean): RawRecord | "none" | undefined {
    const input = this.input;
    const { maxRecordBytes } = this.settings;
    for (let span = HEAD_BYTES; ; span *= 2) {
      const length = input.cutAt(span);
      this.scanner.scan(length, input.endsAt(length));
      let passed = 0;
      let first: RawRecord | undefined;
      for (const record of this.scanner.records()) {
        const isWaitOver = keepsBlanks && record.start > MAX_WAITING_BYTES;
        first = record.isBlank && record.end - record.start <= maxRecordBytes && !isWaitOver ? undefined : record;
        if (first) break;
        passed = input.afterBreak(record.end);
      }
      if (!this.settleEncoding(first?.end ?? passed)) continue;
      if (passed > 0 && !keepsBlanks) {
        input.consume(passed);
        span = HEAD_BYTES;
      } else if (first) return first;
      // Blank rows that are kept, and have no other after them, give the width themselves.
      else if (input.endsAt(length)) return this.scanner.records().next().value ?? "none";
      else if (length - passed > maxRecordBytes + 2) throw toError(overlongRecord(this, passed, this.#lineAt(passed)));
      else if (length === input.settledLength) return undefined;
    }
  }

  #lineAt(position: number): number {
    return this.input.line + this.input.countLines(0, position);
  }

  /**
   * Checks the first record, and if it is the header takes it out of the input. A header must be sound even
   * where bad rows are skipped. A row only has to be short enough, as it would have to be in smaller chunks.
   */
  takeNames(record: RawRecord, isHeader: boolean): string[] {
    this.scanner.setRowRules({ width: record.width, minWidth: 0, usualWidth: record.width }, ExtraFields.Cut, true);
    const { rawFaults, bytes, lines } = this.scanner.findRows(isHeader ? 1 : Infinity);
    const [rawFault] = rawFaults;
    if (isHeader ? rawFault : rawFault?.status === Status.RecordTooLong && rawFault.rowStart === record.start) {
      throw toError(describeRawFault(rawFault, this.#lineAt(rawFault.at), this)[0]);
    }
    if (!isHeader) return [];
    const names = this.scanner.cells(record);
    this.input.consume(bytes, lines);
    return names;
  }
}

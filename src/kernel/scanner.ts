import {
  Anomaly,
  CR,
  type ExtraFields,
  LF,
  MAX_ROWS,
  NONE,
  Report,
  RowFault,
  SPACE,
  type Status,
  TAB,
} from "../../assembly/abi.js";
import { encodeUtf8 } from "../base/utf8.js";
import type { RowWidths } from "../column/column-data.js";
import type { Input } from "./input.js";
import type { Kernel } from "./kernel.js";

/** A row as the scan found it, before any rule is applied. Valid until the next scan. */
export interface RawRecord {
  readonly start: number;
  readonly end: number;
  readonly width: number;
  /** `filled` is the number of fields with any text, and `extent` the number of fields up to the last of those. */
  readonly filled: number;
  readonly extent: number;
  /** The number of fields that start with a space. */
  readonly spaced: number;
  /** Nothing but separators and spaces, or a comment. */
  readonly isBlank: boolean;
  readonly isComment: boolean;
  /** Some field has spaces and then a quote. */
  readonly hasPaddedQuote: boolean;
  readonly firstEntry: number;
}

/** A row, or one cell of it, that cannot be read. */
export interface RawFault {
  readonly status: Status;
  readonly rowStart: number;
  readonly rowEnd: number;
  /** The byte to blame. For a cell, its start. */
  readonly at: number;
  /** The field to blame, or for a wrong count the number of fields. */
  readonly field: number;
}

export interface RowPass {
  readonly rowCount: number;
  readonly rawFaults: RawFault[];
  readonly bytes: number;
  readonly lines: number;
  readonly anomalies: readonly { readonly kind: Anomaly; readonly count: number; readonly rowStart: number }[];
}

/** How a file is written. */
export interface Syntax {
  readonly delimiter: string;
  readonly quote: string | null;
  /** Equal to `quote` where quotes are doubled. */
  readonly escape: string | null;
  readonly skipInitialSpace: boolean;
}

/** The settings of a read that the scan needs. */
export interface ScanRules {
  readonly comment: string | undefined;
  readonly keepsBlankRows: boolean;
  readonly maxRecordBytes: number;
  readonly maxColumns: number;
}

const MAX_LIMIT = 2 ** 31 - 1;

/** Gives the syntax to the kernel. Returns the delimiter's length in bytes. */
export function loadSyntax(kernel: Kernel, { delimiter, quote, escape: escapeMark, skipInitialSpace }: Syntax): number {
  const address = kernel.wasm.allocate(delimiter.length * 3);
  const length = kernel.write(delimiter, address);
  const escapeByte = escapeMark === quote ? NONE : (escapeMark?.charCodeAt(0) ?? NONE);
  kernel.wasm.setDialect(address, length, quote?.charCodeAt(0) ?? NONE, escapeByte, skipInitialSpace);
  return length;
}

/** Finds the fields and rows of the input. Positions are the input's. */
export class Scanner {
  readonly #input: Input;
  readonly #kernel: Kernel;
  readonly #settings: ScanRules;
  readonly #comment: Uint8Array;
  /** Index entries for one field. */
  #stride = 1;
  #quote = NONE;
  #end = 0;
  #isFinal = false;

  constructor(input: Input, settings: ScanRules) {
    this.#input = input;
    this.#kernel = input.kernel;
    this.#settings = settings;
    this.#comment = encodeUtf8(settings.comment ?? "");
    this.#kernel.wasm.setComment(this.#kernel.store(this.#comment), this.#comment.length);
  }

  setDialect(syntax: Syntax): void {
    this.#quote = syntax.quote?.charCodeAt(0) ?? NONE;
    this.#stride = loadSyntax(this.#kernel, syntax) > 1 ? 2 : 1;
  }

  setRowRules({ width, minWidth, usualWidth }: RowWidths, extraFields: ExtraFields, stopsAtFault: boolean): void {
    const { keepsBlankRows, maxRecordBytes, maxColumns } = this.#settings;
    const [bytes, columns] = [Math.min(maxRecordBytes, MAX_LIMIT), Math.min(maxColumns, MAX_LIMIT)];
    this.#kernel.wasm.setRowRules(
      width,
      minWidth,
      usualWidth,
      extraFields,
      keepsBlankRows,
      stopsAtFault,
      bytes,
      columns,
    );
  }

  /** Has the kernel look for rows that repeat these header names. The check is off with fewer than two names. */
  setHeader(names: readonly string[], skips: boolean): void {
    if (names.length < 2) {
      this.forgetHeader();
      return;
    }
    const kernel = this.#kernel;
    const list = kernel.wasm.allocate(names.reduce((size, { length }) => size + 4 + length * 3, 0));
    const view = new DataView(kernel.bytes.buffer);
    let next = list;
    for (const name of names) {
      const length = kernel.write(name, next + 4);
      view.setUint32(next, length, true);
      next += 4 + length;
    }
    kernel.wasm.setHeader(list, skips);
  }

  forgetHeader(): void {
    this.#kernel.wasm.setHeader(0, false);
  }

  /** Leaves the last rows of the scan out of `findRows`. Returns where the last complete row ends. */
  holdBack(count: number): number {
    return this.#kernel.wasm.holdBack(count, this.#end, this.#isFinal) - this.#input.address;
  }

  /** The line on which each listed row starts. The rows lie among the first `lineCount` lines. */
  linesOfRows(rowCount: number, lineCount: number): Float64Array {
    const { words, wasm } = this.#kernel;
    const rows = this.#kernel.report(Report.Rows) / 4;
    const lines = new Float64Array(rowCount);
    let { line, address: counted } = this.#input;
    if (rowCount === lineCount) {
      for (let row = 0; row < rowCount; row++) lines[row] = line + row;
      return lines;
    }
    for (let row = 0; row < rowCount; row++) {
      const start = words[(words[rows + row] >> 2) - 1] + 1;
      line += wasm.countLines(counted, start);
      counted = start;
      lines[row] = line;
    }
    return lines;
  }

  /** For every `step`th listed row from `first` on: the bytes and the lines from its start up to `end`. */
  cutsOfRows(rowCount: number, first: number, step: number, end: number, lines: number): Uint32Array {
    const count = first < rowCount ? Math.ceil((rowCount - first) / step) : 0;
    const out = this.#kernel.wasm.reserveCell(count * 8);
    this.#kernel.wasm.listCuts(this.#input.address + end, lines === rowCount ? lines : 0, first, step, count, out);
    return new Uint32Array(this.#kernel.copy(out, count * 8).buffer);
  }

  /** For each listed row its start and its end, and then those of each of these fields. */
  boundsOfRows(rowCount: number, fields: readonly number[]): Uint32Array {
    const { words, wasm } = this.#kernel;
    const { address } = this.#input;
    const rows = this.#kernel.report(Report.Rows) / 4;
    const bounds = new Uint32Array(rowCount * (fields.length + 1) * 2);
    for (let row = 0, at = 0; row < rowCount; row++) {
      const first = words[rows + row] >> 2;
      const end = wasm.rowEnd(first << 2);
      bounds[at++] = words[first - 1] + 1 - address;
      bounds[at++] = end - address;
      for (const field of fields) {
        // A field added by padding lies beyond its row.
        bounds[at++] = Math.min(words[first + field * this.#stride - 1] + 1, end) - address;
        bounds[at++] = Math.min(words[first + field * this.#stride], end) - address;
      }
    }
    return bounds;
  }

  scan(length: number, isFinal: boolean): void {
    this.#end = this.#input.address + length;
    this.#isFinal = isFinal;
    this.#kernel.wasm.scan(this.#input.address, this.#end, isFinal);
  }

  get mayHoldNonAscii(): boolean {
    return this.#kernel.report(Report.NonAscii) !== 0;
  }

  get quoteFaults(): number {
    return this.#kernel.report(Report.QuoteFaults);
  }

  isCommentAt(position: number): boolean {
    return this.#comment.length > 0 && this.#comment.every((byte, at) => this.#input.byteAt(position + at) === byte);
  }

  /** Every complete record of the last scan. This walks each field, so it is for samples. */
  *records(): Generator<RawRecord> {
    const indexEnd = this.#kernel.report(Report.IndexEnd) / 4;
    for (let entry = this.#kernel.report(Report.Index) / 4; entry < indexEnd; ) {
      const record = this.#recordAt(entry, indexEnd);
      if (!record) return;
      yield record;
      entry += (record.width - 1) * this.#stride + this.#input.afterBreak(record.end) - record.end;
    }
  }

  #recordAt(firstEntry: number, indexEnd: number): RawRecord | undefined {
    const { words, bytes } = this.#kernel;
    const quote = this.#quote;
    let filled = 0;
    let extent = 0;
    let spaced = 0;
    let isBlank = true;
    let hasPaddedQuote = false;
    for (let entry = firstEntry, width = 1; entry < indexEnd; entry += this.#stride, width++) {
      const end = words[entry];
      let at = words[entry - 1] + 1;
      while (at < end && (bytes[at] === SPACE || bytes[at] === TAB)) at++;
      const isSpaced = at > words[entry - 1] + 1;
      if (isSpaced) spaced++;
      if (at < end) isBlank = false;
      if (at < end && bytes[at] === quote && isSpaced) hasPaddedQuote = true;
      if (at < end && !(end - at === 2 && bytes[at] === quote && bytes[at + 1] === quote)) {
        filled++;
        extent = width;
      }
      if (bytes[end] !== LF && bytes[end] !== CR) continue;
      const start = this.#fieldStart(firstEntry);
      const isComment = this.isCommentAt(start);
      return {
        start,
        end: end - this.#input.address,
        width,
        filled,
        extent,
        spaced,
        isBlank: isBlank || isComment,
        isComment,
        hasPaddedQuote,
        firstEntry,
      };
    }
    return undefined;
  }

  #fieldStart(entry: number): number {
    return this.#kernel.words[entry - 1] + 1 - this.#input.address;
  }

  /** The texts of a record's first `most` fields. */
  cells({ firstEntry, width }: RawRecord, most: number = width): string[] {
    const kernel = this.#kernel;
    const lastEntry = firstEntry + (Math.min(width, most) - 1) * this.#stride;
    const [start, end] = [kernel.words[firstEntry - 1] + 1, kernel.words[lastEntry]];
    // A call to the text decoder costs as much as decoding a hundred bytes, so cells are sliced from one string where possible.
    const text = kernel.text(start, end - start);
    const cells: string[] = [];
    for (let entry = firstEntry; entry <= lastEntry; entry += this.#stride) {
      kernel.wasm.readField(kernel.words[entry - 1] + 1, kernel.words[entry]);
      const [at, length] = [kernel.report(Report.Text), kernel.report(Report.TextLength)];
      const isInText = text.length === end - start && at >= start && at + length <= end;
      cells.push(isInText ? text.slice(at - start, at - start + length) : kernel.text(at, length));
    }
    return cells;
  }

  #fieldText(start: number, end: number, maxBytes: number): string {
    this.#kernel.wasm.readField(start, end);
    return this.#kernel.text(
      this.#kernel.report(Report.Text),
      Math.min(maxBytes, this.#kernel.report(Report.TextLength)),
    );
  }

  /** Lists the good rows of the last scan in the kernel, for the column decoders. */
  findRows(most: number): RowPass {
    const kernel = this.#kernel;
    const { address } = this.#input;
    const rowCount = kernel.wasm.findRows(this.#end, this.#isFinal, Math.min(most, MAX_ROWS));
    const rawFaults: RawFault[] = [];
    const { words } = kernel;
    let fault = kernel.report(Report.RowFaults) / 4;
    for (let left = kernel.report(Report.RowFaultCount); left > 0; left--, fault += RowFault.Words) {
      rawFaults.push({
        status: words[fault + RowFault.Status],
        rowStart: words[fault + RowFault.Start] - address,
        rowEnd: words[fault + RowFault.End] - address,
        at: words[fault + RowFault.At] - address,
        field: words[fault + RowFault.Field],
      });
    }
    const anomalies: RowPass["anomalies"][number][] = [];
    for (let kind = 0; kind < Anomaly.Scanned; kind++) {
      const count = kernel.report(Report.Anomalies + kind * 2);
      if (count > 0)
        anomalies.push({ kind, count, rowStart: kernel.report(Report.Anomalies + kind * 2 + 1) - address });
    }
    return {
      rowCount,
      rawFaults,
      anomalies,
      bytes: kernel.report(Report.Consumed) - address,
      lines: kernel.report(Report.Lines),
    };
  }

  /** Where a cell of a listed row lies, with a function for its text that still works after `dropBadRows`. */
  locateCell(row: number, field: number, status: Status): RawFault & { readonly text: (maxBytes: number) => string } {
    const { words, wasm } = this.#kernel;
    const first = words[this.#kernel.report(Report.Rows) / 4 + row];
    const entry = first / 4 + field * this.#stride;
    const rowEnd = wasm.rowEnd(first) - this.#input.address;
    return {
      status,
      rowStart: this.#fieldStart(first / 4),
      rowEnd,
      // A field added by padding lies beyond its row.
      at: Math.min(this.#fieldStart(entry), rowEnd),
      field,
      text: (maxBytes) => this.#fieldText(this.#kernel.words[entry - 1] + 1, this.#kernel.words[entry], maxBytes),
    };
  }

  /** Takes the bad rows out of the list, and returns how many are left. */
  dropBadRows(rowCount: number): number {
    return this.#kernel.wasm.dropBadRows(rowCount);
  }

  /** The listed rows in which a column has met a bad cell since `clearBadRows`. */
  findBadRows(rowCount: number): Int32Array {
    const list = this.#kernel.wasm.listBadRows(rowCount) / 4 + 1;
    return this.#kernel.words.slice(list, list + this.#kernel.words[list - 1]);
  }
}

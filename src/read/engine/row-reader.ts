import { Anomaly, Report, Status } from "../../../assembly/abi.js";
import type { Fault } from "../../base/errors.js";
import { faultOf } from "../../base/errors.js";
import { hint, type Notice, set } from "../../base/notice.js";
import type { Decoded } from "../../kernel/column-decoder.js";
import { ColumnDecoder, categoryBudget, takeColumns } from "../../kernel/column-decoder.js";
import type { RawFault, RowPass, Scanner } from "../../kernel/scanner.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import type { Settings } from "../../schema/settings.js";
import { MAX_ERRORS } from "../../schema/settings.js";
import type { BatchContent, Cuts, RawRows, SkippedRow, TalliedCell } from "../../table/batch.js";
import {
  describeRawFault,
  type FaultContext,
  overlongRecord,
  type RawCellFault,
  toTalliedCell,
} from "../faults/describe-fault.js";
import { type Footer, judgeFooter, ROWS_WATCHED } from "../not-data.js";
import type { AnomalyCount } from "./anomalies.js";
import { Anomalies } from "./anomalies.js";
import type { Checkpoints } from "./checkpoints.js";
import { type GoodRows, RowDecoder } from "./row-decoder.js";
import type { ReadWindow, RunningStage, Stage } from "./stage.js";

/** The bytes scanned at a time, at first: few enough that they and their strings stay in the processor's cache. */
export const WINDOW_BYTES = 2 ** 19;
/** Without strings, the host's work for each batch counts for more than the cache, so windows grow to about this. */
const LARGE_WINDOW = { bytes: 2 ** 21, rows: 40_000 };

/** A short row may have many columns or a long fallback, so the rows of a window are limited by what they may decode to. */
const MAX_DECODED_BYTES = 2 ** 25;

/** The lines held back for a footer may take as many bytes as this many rows of the greatest length. */
const MAX_HELD_RECORDS = 8;

type Pass = RowPass & { readonly isFooter?: boolean };

/** Rows read, and how much input they took. */
export interface WindowResult extends BatchContent {
  readonly bytes: number;
  readonly lines: number;
  readonly mayHoldNonAscii: boolean;
  readonly anomalyCounts: readonly AnomalyCount[];
}

/** Reads the rows after the header, a window at a time. */
export class RowReader {
  /** The fault that ended the read. The rows before it are still returned. */
  failure: Fault | undefined;
  rowsLeft: number;
  rowsRead = 0;
  /** How many more skipped rows are to be described. */
  descriptionsLeft: number;
  #footerRows: number;
  readonly anomalies = new Anomalies();
  windowBytes: number;
  readonly #minWindowBytes: number;
  readonly #maxWindowBytes: number;
  readonly #maxRows: number;
  readonly decoders: readonly ColumnDecoder<ColumnPlan>[];
  readonly categories: readonly ColumnDecoder<ColumnPlan>[];
  readonly #context: Required<FaultContext>;
  readonly #scanner: Scanner;
  readonly #rowDecoder: RowDecoder;
  #hasCountedFooter = false;
  /** Notices that say which rows were skipped as the footer, and which look like part of it but were read as data. */
  footerNotices: readonly Notice[] = [];
  readonly stage: RunningStage | undefined;
  /** Undefined when a stage runs, as such a read cannot be resumed. */
  readonly checkpoints: Checkpoints | undefined;

  constructor(context: Required<FaultContext>, scanner: Scanner, checkpoints: Checkpoints | undefined, stage?: Stage) {
    this.checkpoints = checkpoints;
    const { meta, settings, input } = context;
    const budget = categoryBudget(settings.maxCategories);
    this.#context = context;
    this.#scanner = scanner;
    this.rowsLeft = meta.width > 0 ? settings.limit : 0;
    this.descriptionsLeft = settings.reportsEverySkip ? Infinity : MAX_ERRORS;
    // A batch costs something for each column, so a wide table needs more rows in one.
    this.windowBytes = Math.min(Math.max(WINDOW_BYTES, meta.plans.length * 512), 2 ** 23);
    this.decoders = meta.plans
      .map(
        (plan, at) => stage?.decodes(plan) !== false && new ColumnDecoder(input.kernel, plan, meta.fields[at], budget),
      )
      .filter((decoder) => decoder !== false);
    if (settings.reusesBuffers) for (const decoder of this.decoders) decoder.textRoom = new Uint8Array(0);
    this.#maxRows = Math.ceil(MAX_DECODED_BYTES / this.decoders.reduce((total, { rowBytes }) => total + rowBytes, 1));
    this.#minWindowBytes = this.windowBytes;
    this.#maxWindowBytes = this.decoders.some(({ plan }) => plan.type === "string") ? 0 : LARGE_WINDOW.bytes;
    this.#rowDecoder = new RowDecoder(context, scanner, this.decoders);
    this.categories = this.#rowDecoder.categories;
    this.#footerRows = settings.skipFooter + (settings.skipFooter > 0 && settings.skipFooterLike ? ROWS_WATCHED : 0);
    scanner.setDialect(meta.dialect);
    scanner.setRowRules(meta, settings.extraFields, !settings.skipsInvalid);
    scanner.setHeader(meta.names, settings.skipsRepeatedHeaders === true);
    this.stage = stage?.start({ ...context, scanner, decoders: this.decoders, anomalies: this.anomalies });
  }

  /** The next rows, or undefined if the input holds no complete one. */
  step(maxRows: number = this.#maxRows): WindowResult | undefined {
    const pass = this.#findRows(maxRows);
    if (!pass) return undefined;
    const { mayHoldNonAscii } = this.#scanner;
    const needsRawFaults =
      this.descriptionsLeft > 0 ||
      this.stage?.needsSkippedRows === true ||
      this.#context.settings.cutting !== undefined;
    const good = this.#rowDecoder.decodeGoodRows(pass, {
      rawFaults: needsRawFaults,
      values: !this.stage?.ignoresValues,
    });
    const fitting = this.stage?.rowsThatFit?.(good) ?? Infinity;
    if (fitting < good.rowCount) {
      this.#rowDecoder.forgetNewCategories();
      return this.step(fitting);
    }
    for (const decoder of this.categories) decoder.keepCategories();
    const step = this.#toStep(pass, good, mayHoldNonAscii);
    this.#moveBeyond(step);
    this.#fitWindow(pass, step.skippedCount - good.unlisted);
    return step;
  }

  noRows(): BatchContent {
    const content = this.#finish({ rowCount: 0, decoded: this.#rowDecoder.decode(0), rawFaults: [], end: 0 }, 0);
    return { length: 0, ...content, skipped: [], skippedCount: 0, checkpoint: this.checkpoints?.last };
  }

  /** Builds the result of a window. It must run before the rows are consumed, as it reads their bytes from the input. */
  #toStep({ bytes, lines, anomalies, isFooter }: Pass, good: GoodRows, mayHoldNonAscii: boolean): WindowResult {
    const { input, settings } = this.#context;
    const { rowCount, decoded, rawFaults, unlisted, fatal } = good;
    const { skipped, skippedCount } = this.#describeSkips(rawFaults, fatal?.rowStart ?? Infinity);
    if (fatal) [this.failure] = describeRawFault(fatal, input.lineAt(fatal.at), this.#context);
    const oddRows = anomalies.map(({ kind, count, rowStart }) => ({ kind, count, line: input.lineAt(rowStart) }));
    const anomalyCounts = [...oddRows, ...this.#findRepeatedHours(decoded)];
    const end = fatal?.rowStart ?? bytes;
    const { columns, stageResult, lineNumbers } = this.#finish({ rowCount, decoded, rawFaults, end }, lines);
    const linesRead = fatal ? input.countLines(0, end) : lines;
    const unclosed = rawFaults.find(({ status }) => status === Status.UnclosedQuote);
    if (unclosed) this.checkpoints?.noteOpenQuote(unclosed.rowStart);
    return {
      length: rowCount,
      columns,
      stageResult,
      lineNumbers,
      rawRows: settings.keepsRawRows ? this.#copyRows(rowCount, end) : undefined,
      footer: isFooter && settings.keepsPreamble ? input.copy(0, end) : undefined,
      // The checkpoint stays before the footer, because those rows may be data once the file has grown.
      checkpoint: isFooter
        ? this.checkpoints?.last
        : this.checkpoints?.note(end, linesRead, settings.cutting !== undefined),
      cuts: settings.cutting && this.#listCuts(settings.cutting, rowCount, rawFaults, end, linesRead),
      anomalyCounts,
      skipped,
      skippedCount: skippedCount + unlisted,
      badCounts: settings.talliesBadCells ? this.#rowDecoder.takeBadCounts() : undefined,
      bytes,
      lines,
      mayHoldNonAscii,
    };
  }

  #listCuts(
    { size, rowsBefore }: NonNullable<Settings["cutting"]>,
    rowCount: number,
    rawFaults: readonly RawFault[],
    end: number,
    lines: number,
  ): Cuts {
    const skipped = [...new Set(rawFaults.map(({ rowStart }) => end - rowStart))].filter((distance) => distance > 0);
    const first = (size - ((rowsBefore + this.rowsRead) % size)) % size;
    return { first, step: size, rows: this.#scanner.cutsOfRows(rowCount, first, size, end, lines), skipped };
  }

  #copyRows(rowCount: number, end: number): RawRows {
    const { input, sourceDecoder } = this.#context;
    const present = this.decoders.filter(({ field }) => field >= 0);
    return {
      bytes: input.copy(0, end),
      keys: present.map(({ plan }) => plan.key),
      bounds: this.#scanner.boundsOfRows(
        rowCount,
        present.map(({ field }) => field),
      ),
      offset: sourceDecoder.isVerbatim ? input.offset : undefined,
    };
  }

  #findRepeatedHours(decoded: readonly Decoded[]): AnomalyCount[] {
    if (!decoded.some(({ repeatedHours }) => repeatedHours)) return [];
    const found = this.decoders.flatMap(({ plan, field }, column) => {
      const { count, firstRow = 0 } = decoded[column].repeatedHours ?? {};
      return count ? [{ count, column: plan.key, at: this.#scanner.locateCell(firstRow, field, Status.Ok).at }] : [];
    });
    return found
      .sort((left, right) => left.at - right.at)
      .map(({ count, column, at }) => ({
        kind: Anomaly.RepeatedHour,
        count,
        column,
        line: this.#context.input.lineAt(at),
      }));
  }

  #moveBeyond({ length, anomalyCounts, bytes, lines }: WindowResult): void {
    this.anomalies.add(anomalyCounts);
    this.#context.input.consume(bytes, lines);
    this.rowsLeft -= length;
    this.rowsRead += length;
  }

  /** Windows grow only in a large file with few errors. Small windows keep errors short-lived, which makes them cheap to collect. */
  #fitWindow({ bytes, lines }: RowPass, errorCount: number): void {
    const isWorthGrowing = this.#context.input.offset > LARGE_WINDOW.bytes * 2 && errorCount * 50 < lines;
    const fitting = isWorthGrowing ? Math.min(this.#maxWindowBytes, (bytes / lines) * LARGE_WINDOW.rows) : 0;
    this.windowBytes = Math.max(this.#minWindowBytes, fitting - (fitting % WINDOW_BYTES));
  }

  #finish(window: ReadWindow, lines: number): Pick<BatchContent, "columns" | "stageResult" | "lineNumbers"> {
    if (this.stage) return { columns: [], stageResult: this.stage.take(window) };
    const { input, settings } = this.#context;
    const lineNumbers = settings.keepsLineNumbers ? this.#scanner.linesOfRows(window.rowCount, lines) : undefined;
    return { columns: takeColumns(input.kernel, window.decoded, settings.reusesBuffers === true), lineNumbers };
  }

  /** Scans a window, and ever larger ones for as long as the first row does not end. */
  #findRows(maxRows: number): Pass | undefined {
    const { input, sourceDecoder, settings } = this.#context;
    for (let span = this.windowBytes; input.length > 0; span *= 2) {
      const length = input.cutAt(span);
      this.#scanner.scan(length, input.endsAt(length));
      const utf8End = this.#scanner.mayHoldNonAscii ? sourceDecoder.checkUtf8(length) : length;
      // The rows before a byte that is not UTF-8 go first, as they would if a chunk had ended there.
      if (utf8End < length) this.#scanner.scan(utf8End, false);
      // Nothing is held back just before a worker's range, as more rows follow.
      const holdsBack = this.#footerRows > 0 && input.offset + length !== input.knownLineStart;
      const heldEnd = holdsBack ? this.#scanner.holdBack(this.#footerRows) : 0;
      const pass = this.#scanner.findRows(Math.min(this.rowsLeft, maxRows));
      if (pass.bytes > 0) return pass;
      const isOverlong = holdsBack && input.kernel.report(Report.MetOverlong) !== 0;
      if (this.#footerRows > 0 && input.endsAt(utf8End) && !isOverlong) return this.#passFooter(pass);
      if (isOverlong || utf8End - heldEnd > settings.maxRecordBytes + 2) {
        this.failure = overlongRecord(this.#context, heldEnd, input.lineAt(heldEnd));
        break;
      }
      if (heldEnd > Math.max(settings.maxRecordBytes, 2 ** 24) * MAX_HELD_RECORDS) {
        this.failure = faultOf(
          "limit_exceeded",
          "The lines that may be the footer are too long to hold.",
          [hint`If the footer is shorter, ${set("skipFooter")} lower.`],
          { line: input.line },
        );
        break;
      }
      if (utf8End < length) sourceDecoder.fallBack(utf8End);
      else if (length === input.settledLength) break;
    }
    return undefined;
  }

  /** Handles the end of the file, when the input holds only the rows held back for the footer. `pass` has no rows. */
  #passFooter(pass: RowPass): Pass | undefined {
    const { input, settings } = this.#context;
    if (!this.#hasCountedFooter) {
      this.#hasCountedFooter = true;
      this.#scanner.scan(input.length, true);
      const footer: Footer = this.stage?.countFooter
        ? { count: this.stage.countFooter() }
        : judgeFooter(this.#scanner, settings);
      [this.#footerRows, this.footerNotices] = [footer.count, footer.notices ?? []];
      return this.#findRows(this.#maxRows);
    }
    return { ...pass, isFooter: true, bytes: input.length, lines: input.countLines(0, input.length) };
  }

  #describeSkips(rawFaults: (RawFault | RawCellFault)[], end: number): Pick<WindowResult, "skipped" | "skippedCount"> {
    const { input, settings } = this.#context;
    const skipped: SkippedRow[] = [];
    let skippedCount = 0;
    let rowStart = -1;
    let row: { faults: Fault[]; cells: TalliedCell[] | undefined; bytes: Uint8Array | undefined } | undefined;
    let line = input.line;
    let counted = 0;
    const keepsBytes = settings.reportsEverySkip && !settings.talliesBadCells;
    for (const rawFault of rawFaults.sort((left, right) => left.at - right.at)) {
      if (rawFault.rowStart >= end) break;
      if (rawFault.rowStart !== rowStart) {
        rowStart = rawFault.rowStart;
        skippedCount++;
        row = undefined;
        if (this.descriptionsLeft-- <= 0) continue;
        row = {
          faults: [],
          cells: settings.talliesBadCells ? [] : undefined,
          bytes: keepsBytes ? input.copy(rowStart, rawFault.rowEnd) : undefined,
        };
        skipped.push(row);
      }
      if (!row) continue;
      line += input.countLines(counted, rawFault.at);
      counted = rawFault.at;
      if (row.cells && "plan" in rawFault) row.cells.push(toTalliedCell(rawFault, line, this.#context));
      else for (const fault of describeRawFault(rawFault, line, this.#context)) row.faults.push(fault);
    }
    return { skipped, skippedCount };
  }
}

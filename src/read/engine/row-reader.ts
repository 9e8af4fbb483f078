import { Oddity, Report, Status } from "../../../assembly/abi.js";
import type { Fault } from "../../base/errors.js";
import { faultOf } from "../../base/errors.js";
import type { Decoded } from "../../kernel/column-decoder.js";
import { ColumnDecoder, categoryBudget, takeColumns } from "../../kernel/column-decoder.js";
import type { Refusal, RowPass, Scanner } from "../../kernel/scanner.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import { MAX_ERRORS } from "../../schema/settings.js";
import type { BatchContent, RawRows, SkippedRow } from "../../table/batch.js";
import { type CellRefusal, describeRefusal, type FaultContext, overlongRecord } from "../faults/describe-fault.js";
import type { Sighting } from "./anomalies.js";
import { Oddities } from "./anomalies.js";
import { type Sifted, Sifter } from "./row-decoder.js";
import type { ReadWindow, RunningStage, Stage } from "./stage.js";

/** The bytes scanned at a time, at first: few enough that they and their strings stay in the processor's cache. */
export const WINDOW_BYTES = 2 ** 19;
/** Without strings, the host's work for each batch counts for more than the cache, so windows grow to about this. */
const LARGE_WINDOW = { bytes: 2 ** 21, rows: 40_000 };

/** A short row may have many columns or a long fallback, so the rows of a window are limited by what they may decode to. */
const MOST_DECODED_BYTES = 2 ** 25;

/** How many of the longest rows the lines held back for a footer may come to. */
const MOST_HELD_RECORDS = 8;

type Pass = RowPass & { readonly isFooter?: boolean };

/** Rows read, and how much input they took. */
export interface Step extends BatchContent {
  readonly bytes: number;
  readonly lines: number;
  readonly mayHoldNonAscii: boolean;
  readonly sightings: readonly Sighting[];
}

/** Reads the rows after the header, a window at a time. */
export class RowReader {
  /** What ended the read. The rows before it are still given out. */
  failure: Fault | undefined;
  rowsLeft: number;
  /** How many more skipped rows are to be described. */
  descriptionsLeft: number;
  #footerRows: number;
  readonly oddities = new Oddities();
  windowBytes: number;
  readonly #fewestWindowBytes: number;
  readonly #mostWindowBytes: number;
  readonly #mostRows: number;
  readonly decoders: readonly ColumnDecoder<ColumnPlan>[];
  readonly categories: readonly ColumnDecoder<ColumnPlan>[];
  readonly #context: Required<FaultContext>;
  readonly #scanner: Scanner;
  readonly #sifter: Sifter;
  #hasCountedFooter = false;
  readonly stage: RunningStage | undefined;

  constructor(context: Required<FaultContext>, scanner: Scanner, stage?: Stage) {
    const { shape, settings, input } = context;
    const budget = categoryBudget(settings.maxCategories);
    this.#context = context;
    this.#scanner = scanner;
    this.rowsLeft = shape.width > 0 ? settings.limit : 0;
    this.descriptionsLeft = settings.reportsEverySkip ? Infinity : MAX_ERRORS;
    // A batch costs something for each column, so a wide table needs more rows in one.
    this.windowBytes = Math.min(Math.max(WINDOW_BYTES, shape.plans.length * 512), 2 ** 23);
    this.decoders = shape.plans
      .map(
        (plan, at) => stage?.decodes(plan) !== false && new ColumnDecoder(input.kernel, plan, shape.fields[at], budget),
      )
      .filter((decoder) => decoder !== false);
    if (settings.lendsValues) for (const decoder of this.decoders) decoder.textRoom = new Uint8Array(0);
    this.#mostRows = Math.ceil(MOST_DECODED_BYTES / this.decoders.reduce((total, { rowBytes }) => total + rowBytes, 1));
    this.#fewestWindowBytes = this.windowBytes;
    this.#mostWindowBytes = this.decoders.some(({ plan }) => plan.type === "string") ? 0 : LARGE_WINDOW.bytes;
    this.#sifter = new Sifter(context, scanner, this.decoders);
    this.categories = this.#sifter.categories;
    this.#footerRows = settings.skipFooter;
    scanner.setDialect(shape.dialect);
    scanner.setRowRules(shape, settings.surplus, !settings.skipsInvalid);
    scanner.setHeader(shape.names, shape.headerLead, shape.dialect, settings.skipsRepeatedHeaders === true);
    this.stage = stage?.start({ ...context, scanner, decoders: this.decoders, oddities: this.oddities });
  }

  /** The next rows, or undefined if the input holds no complete one. */
  step(mostRows: number = this.#mostRows): Step | undefined {
    const pass = this.#findRows(mostRows);
    if (!pass) return undefined;
    const { mayHoldNonAscii } = this.#scanner;
    const sifted = this.#sifter.sift(pass, this.descriptionsLeft > 0 || this.stage !== undefined);
    const fitting = this.stage?.rowsThatFit?.(sifted) ?? Infinity;
    if (fitting < sifted.rowCount) {
      this.#sifter.forgetNewCategories();
      return this.step(fitting);
    }
    for (const decoder of this.categories) decoder.keepCategories();
    const step = this.#toStep(pass, sifted, mayHoldNonAscii);
    this.#moveBeyond(step);
    this.#fitWindow(pass, step.skippedCount - sifted.unlisted);
    return step;
  }

  noRows(): BatchContent {
    const content = this.#finish({ rowCount: 0, decoded: this.#sifter.decode(0), refusals: [], end: 0 }, 0);
    return { length: 0, ...content, skipped: [], skippedCount: 0 };
  }

  /** Takes all that is wanted of the rows while they are still in the input. */
  #toStep({ bytes, lines, oddities, isFooter }: Pass, sifted: Sifted, mayHoldNonAscii: boolean): Step {
    const { input, settings } = this.#context;
    const { rowCount, decoded, refusals, unlisted, fatal } = sifted;
    const { skipped, skippedCount } = this.#describeSkips(refusals, fatal?.rowStart ?? Infinity);
    if (fatal) [this.failure] = describeRefusal(fatal, input.lineAt(fatal.at), this.#context);
    const oddRows = oddities.map(({ kind, count, rowStart }) => ({ kind, count, line: input.lineAt(rowStart) }));
    const sightings = [...oddRows, ...this.#findRepeatedHours(decoded)];
    const end = fatal?.rowStart ?? bytes;
    const { columns, made, lineNumbers } = this.#finish({ rowCount, decoded, refusals, end }, lines);
    return {
      length: rowCount,
      columns,
      made,
      lineNumbers,
      rawRows: settings.keepsRawRows ? this.#copyRows(rowCount, end) : undefined,
      footer: isFooter && settings.keepsPreamble ? input.copy(0, end) : undefined,
      sightings,
      skipped,
      skippedCount: skippedCount + unlisted,
      bytes,
      lines,
      mayHoldNonAscii,
    };
  }

  #copyRows(rowCount: number, end: number): RawRows {
    const { input, intake } = this.#context;
    const present = this.decoders.filter(({ field }) => field >= 0);
    return {
      bytes: input.copy(0, end),
      keys: present.map(({ plan }) => plan.key),
      bounds: this.#scanner.boundsOfRows(
        rowCount,
        present.map(({ field }) => field),
      ),
      offset: intake.isVerbatim ? input.offset : undefined,
    };
  }

  #findRepeatedHours(decoded: readonly Decoded[]): Sighting[] {
    if (!decoded.some(({ repeatedHours }) => repeatedHours)) return [];
    const found = this.decoders.flatMap(({ plan, field }, column) => {
      const { count, firstRow = 0 } = decoded[column].repeatedHours ?? {};
      return count ? [{ count, column: plan.key, at: this.#scanner.locateCell(firstRow, field, Status.Ok).at }] : [];
    });
    return found
      .sort((left, right) => left.at - right.at)
      .map(({ count, column, at }) => ({
        kind: Oddity.RepeatedHour,
        count,
        column,
        line: this.#context.input.lineAt(at),
      }));
  }

  #moveBeyond({ length, sightings, bytes, lines }: Step): void {
    this.oddities.add(sightings);
    this.#context.input.consume(bytes, lines);
    this.rowsLeft -= length;
  }

  /** A small file never has the larger buffers made. Nor does one with many bad rows, whose errors are to die young. */
  #fitWindow({ bytes, lines }: RowPass, skippedCount: number): void {
    const isWorthGrowing = this.#context.input.offset > LARGE_WINDOW.bytes * 2 && skippedCount * 50 < lines;
    const fitting = isWorthGrowing ? Math.min(this.#mostWindowBytes, (bytes / lines) * LARGE_WINDOW.rows) : 0;
    this.windowBytes = Math.max(this.#fewestWindowBytes, fitting - (fitting % WINDOW_BYTES));
  }

  #finish(window: ReadWindow, lines: number): Pick<BatchContent, "columns" | "made" | "lineNumbers"> {
    if (this.stage) return { columns: [], made: this.stage.take(window) };
    const { input, settings } = this.#context;
    const lineNumbers = settings.keepsLineNumbers ? this.#scanner.linesOfRows(window.rowCount, lines) : undefined;
    return { columns: takeColumns(input.kernel, window.decoded, settings.lendsValues === true), lineNumbers };
  }

  /** Scans a window, and ever larger ones for as long as the first row does not end. */
  #findRows(mostRows: number): Pass | undefined {
    const { input, intake, settings } = this.#context;
    for (let span = this.windowBytes; input.length > 0; span *= 2) {
      const length = input.cutAt(span);
      this.#scanner.scan(length, input.endsAt(length));
      const utf8End = this.#scanner.mayHoldNonAscii ? intake.checkUtf8(length) : length;
      // The rows before a byte that is not UTF-8 go first, as they would if a chunk had ended there.
      if (utf8End < length) this.#scanner.scan(utf8End, false);
      // Rows that a worker's range follows are no footer.
      const holdsBack = this.#footerRows > 0 && input.offset + length !== input.knownLineStart;
      const heldEnd = holdsBack ? this.#scanner.holdBack(this.#footerRows) : 0;
      const pass = this.#scanner.findRows(Math.min(this.rowsLeft, mostRows));
      if (pass.bytes > 0) return pass;
      const isOverlong = holdsBack && input.kernel.report(Report.MetOverlong) !== 0;
      if (this.#footerRows > 0 && input.endsAt(utf8End) && !isOverlong) return this.#passFooter(pass);
      if (isOverlong || utf8End - heldEnd > settings.maxRecordBytes + 2) {
        this.failure = overlongRecord(this.#context, heldEnd, input.lineAt(heldEnd));
        break;
      }
      if (heldEnd > Math.max(settings.maxRecordBytes, 2 ** 24) * MOST_HELD_RECORDS) {
        this.failure = faultOf(
          "limit_exceeded",
          "The lines that may be the footer are too long to hold.",
          ["Set skipFooter lower."],
          { line: input.line },
        );
        break;
      }
      if (utf8End < length) intake.fallBack(utf8End);
      else if (length === input.settledLength) break;
    }
    return undefined;
  }

  /** The input holds nothing but what was held back. `pass` has no rows. */
  #passFooter(pass: RowPass): Pass | undefined {
    const { input } = this.#context;
    const { countFooter } = this.stage ?? {};
    if (countFooter && !this.#hasCountedFooter) {
      this.#hasCountedFooter = true;
      this.#scanner.scan(input.length, true);
      this.#footerRows = countFooter();
      return this.#findRows(this.#mostRows);
    }
    return { ...pass, isFooter: true, bytes: input.length, lines: input.countLines(0, input.length) };
  }

  #describeSkips(refusals: (Refusal | CellRefusal)[], end: number): Pick<Step, "skipped" | "skippedCount"> {
    const { input, settings } = this.#context;
    const skipped: (SkippedRow & { faults: Fault[] })[] = [];
    let skippedCount = 0;
    let rowStart = -1;
    let faults: Fault[] | undefined;
    let line = input.line;
    let counted = 0;
    for (const refusal of refusals.sort((left, right) => left.at - right.at)) {
      if (refusal.rowStart >= end) break;
      if (refusal.rowStart !== rowStart) {
        rowStart = refusal.rowStart;
        skippedCount++;
        faults = this.descriptionsLeft-- > 0 ? [] : undefined;
        if (faults)
          skipped.push({
            faults,
            bytes: settings.reportsEverySkip ? input.copy(rowStart, refusal.rowEnd) : undefined,
          });
      }
      if (!faults) continue;
      line += input.countLines(counted, refusal.at);
      counted = refusal.at;
      for (const fault of describeRefusal(refusal, line, this.#context)) faults.push(fault);
    }
    return { skipped, skippedCount };
  }
}

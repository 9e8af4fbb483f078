import { CsvError, toError, toFault } from "../../base/errors.js";
import type { Notice } from "../../base/notice.js";
import { hint, notice, set } from "../../base/notice.js";
import { Input } from "../../kernel/input.js";
import { Kernel } from "../../kernel/kernel.js";
import { Scanner } from "../../kernel/scanner.js";
import type { Settings } from "../../schema/settings.js";
import type { SyncPoint } from "../../source/source-decoder.js";
import { SourceDecoder } from "../../source/source-decoder.js";
import type { Batch, BatchContent, TableMeta } from "../../table/batch.js";
import { HeaderReader } from "../header/header-reader.js";
import { Checkpoints } from "./checkpoints.js";
import { Origins } from "./origins.js";
import { RowReader, WINDOW_BYTES } from "./row-reader.js";
import type { Stage } from "./stage.js";

/** An unfinished row longer than this is scanned again only when it has grown by a quarter, which keeps time linear. */
const ALWAYS_RESCANNED = 16384;

/** The synchronous core of every read: put bytes in through `sourceDecoder`, take batches out, and `close`. */
export class Engine {
  readonly settings: Settings;
  readonly input: Input;
  readonly sourceDecoder: SourceDecoder;
  /** `meta` and `rows` are set once the header is read. In a resumed read, `rows` is set only when the position is reached. */
  meta: TableMeta | undefined;
  rows: RowReader | undefined;
  /** Rows that a worker has read, which the next `take` returns. */
  adopted: BatchContent | undefined;
  readonly #scanner: Scanner;
  readonly #headerReader: HeaderReader;
  readonly #file: string | undefined;
  readonly #origins: Origins | undefined;
  readonly stage: Stage | undefined;
  /** Set only in a resumed read. */
  #checkpoints: Checkpoints | undefined;
  #retryAt = 0;
  #hasGivenBatch = false;
  #hasEnded = false;

  constructor(settings: Settings, file?: string, stage?: Stage) {
    this.stage = stage;
    this.settings = settings;
    this.input = new Input(Kernel.acquire(stage?.kernel));
    // A resumed read takes its encoding from the position: the rest of the file may be all ASCII, or look like UTF-8 although its
    // start did not.
    this.sourceDecoder = new SourceDecoder(this.input, settings.encoding, settings.resume?.encoding ?? undefined);
    this.#scanner = new Scanner(this.input, settings);
    this.#headerReader = new HeaderReader(this.input, this.sourceDecoder, this.#scanner, settings);
    this.#file = file;
    this.#origins = settings.origins.length > 0 && !stage ? new Origins(settings.origins, file) : undefined;
  }

  /** How many bytes to bring in next. */
  get wantedBytes(): number {
    return this.rows?.windowBytes ?? WINDOW_BYTES;
  }

  /** How many bytes of the source the feed may leave out, on the way to where a read is resumed. It then calls `passOver`. */
  get bytesToPass(): number {
    const { resume } = this.settings;
    return resume && !this.rows ? (this.#checkpoints?.distanceTo(resume) ?? 0) : 0;
  }

  passOver(size: number): void {
    this.sourceDecoder.passOver(size, this.settings.resume as SyncPoint);
  }

  /** After `take` gave nothing: whether the read is over, rather than waiting for input. */
  get isDone(): boolean {
    return this.rows !== undefined && (this.rows.rowsLeft === 0 || this.input.endsAt(0));
  }

  /** Starts at a row, in a file whose header another engine has read. */
  startRows(meta: TableMeta): RowReader {
    this.meta = meta;
    this.sourceDecoder.isIdentified = true;
    this.input.recording = undefined;
    this.rows = new RowReader(
      { input: this.input, sourceDecoder: this.sourceDecoder, settings: this.settings, meta },
      this.#scanner,
      this.stage ? undefined : (this.#checkpoints ?? new Checkpoints(this.input, this.sourceDecoder, meta)),
      this.stage,
    );
    return this.rows;
  }

  /** The next batch, or undefined if there is none for now. Every read gives at least one, so that its header is seen. */
  take(): Batch | undefined {
    const content = this.#takeContent();
    if (!content) return undefined;
    this.#hasGivenBatch = true;
    if (this.sourceDecoder.encodingCheck?.isSettled) this.#tellOfEncoding();
    const { length, columns, stageResult, lineNumbers, rawRows, footer, skipped, skippedCount, checkpoint, cuts } =
      content;
    const meta = this.#currentMeta();
    const batch = {
      meta,
      length,
      columns,
      stageResult,
      lineNumbers,
      rawRows,
      footer,
      skipped,
      skippedCount,
      badCounts: content.badCounts,
      thread: content.thread,
      checkpoint,
      cuts,
    };
    return this.#origins?.addTo(batch) ?? batch;
  }

  /** Adds a warning from the feed to the batches from here on. */
  warn(warning: Notice): void {
    this.meta &&= { ...this.meta, warnings: [...this.meta.warnings, warning] };
  }

  /** Puts the file's name into an error that the read met. */
  named(error: unknown): unknown {
    if (!(error instanceof CsvError) || this.#file === undefined || error.file !== undefined) return error;
    return toError(toFault(error), this.#file);
  }

  close(): void {
    this.input.kernel.release();
  }

  #takeContent(): BatchContent | undefined {
    const { input, adopted } = this;
    this.adopted = undefined;
    if (adopted) return adopted;
    if (!this.sourceDecoder.isIdentified || (input.length < this.#retryAt && !input.isComplete)) return undefined;

    const rows = this.rows ?? this.#advanceToRows();
    this.#retryAt = 0;
    while (rows && rows.rowsLeft > 0 && !rows.failure) {
      const step = rows.step();
      if (!step) break;
      if (step.length > 0 || step.skippedCount > 0 || step.stageResult || step.footer) return step;
    }
    if (rows?.failure) throw toError(rows.failure);
    if (input.length > ALWAYS_RESCANNED) {
      const limit = this.settings.maxRecordBytes + 4;
      this.#retryAt = input.length < limit ? Math.min(input.length * 1.25, limit) : input.length * 1.25;
    }
    return rows && this.isDone && !this.#hasEnded ? this.#end(rows) : undefined;
  }

  /** Undefined if more input is needed. */
  #advanceToRows(): RowReader | undefined {
    const { resume } = this.settings;
    this.meta ??= this.#headerReader.advance();
    if (!this.meta) return undefined;
    if (resume) this.#checkpoints ??= new Checkpoints(this.input, this.sourceDecoder, this.meta);
    return !resume || this.#checkpoints?.advanceTo(resume) ? this.startRows(this.meta) : undefined;
  }

  /**
   * Returns a last batch with no rows if one is needed: for the header, for new notices, or to tell a stage that the read is over.
   */
  #end(rows: RowReader): BatchContent | undefined {
    this.#hasEnded = true;
    const told = this.meta;
    this.#tellOfEncoding();
    for (const warning of rows.anomalies.warnings(this.#currentMeta(), this.settings)) this.warn(warning);
    for (const notice of rows.footerNotices) this.#tell(notice);
    return !this.#hasGivenBatch || this.meta !== told || this.stage ? rows.noRows() : undefined;
  }

  #tell(notice: Notice): void {
    if (notice.code !== "rows_skipped") this.warn(notice);
    else this.meta &&= { ...this.meta, notes: [...this.meta.notes, notice] };
  }

  #tellOfEncoding(): void {
    const warning = this.sourceDecoder.encodingCheck?.warning;
    this.sourceDecoder.encodingCheck = undefined;
    if (warning) this.warn(warning);
  }

  #currentMeta(): TableMeta {
    const meta = this.meta as TableMeta;
    const { encoding = "utf-8", fellBackAt } = this.sourceDecoder;
    if (meta.dialect.encoding === encoding) return meta;
    const warning = notice(
      "encoding_fallback",
      `Line ${fellBackAt} is not UTF-8, so the file is read as ${encoding}.`,
      hint`If that is wrong, ${set("encoding")}.`,
    );
    this.meta = {
      ...meta,
      dialect: { ...meta.dialect, encoding },
      warnings: fellBackAt ? [...meta.warnings, warning] : meta.warnings,
    };
    return this.meta;
  }
}

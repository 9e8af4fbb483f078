// A stage is a job that runs in the kernel on each window, while its field index and values are still there. No columns are made.

import type { ColumnDecoder, Decoded } from "../../kernel/column-decoder.js";
import type { OrdinalMaps } from "../../kernel/ordinal-maps.js";
import type { RawFault, Scanner } from "../../kernel/scanner.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import type { FaultContext } from "../faults/describe-fault.js";
import type { Anomalies } from "./anomalies.js";

export interface ReadWindow {
  readonly rowCount: number;
  /** One entry for each decoder. */
  readonly decoded: readonly Decoded[];
  /** With `needsSkippedRows`: the skipped rows, in order. A row may be here more than once. */
  readonly rawFaults: readonly RawFault[];
  /** The offset in the input at which the lines that were read end. */
  readonly end: number;
}

export interface StageContext extends Required<FaultContext> {
  readonly scanner: Scanner;
  readonly anomalies: Anomalies;
  readonly decoders: readonly ColumnDecoder<ColumnPlan>[];
}

export interface RunningStage<Result = unknown> {
  /** Without this, most skipped rows are only counted. */
  readonly needsSkippedRows?: boolean;
  /** The columns are decoded only to find their bad cells, and may still hold the skipped rows. */
  readonly ignoresValues?: boolean;
  /** Gets each window, and then one with no rows when the read is over. */
  take(window: ReadWindow): Result;
  /**
   * Called before `take`. Returns how many rows the stage can take, at least one. If that is fewer than the window has, the window
   * is read again with only those rows.
   */
  rowsThatFit?(window: Pick<ReadWindow, "rowCount" | "decoded">): number;
  /** Returns how many of the rows held back for `skipFooter` really are the footer. The scanner has just scanned them. */
  countFooter?: (() => number) | undefined;
  /** What a worker has to know of the job's state, as plain data. */
  workerState?(): unknown;
  /** Gets every result of the workers, in order, whether or not it is then adopted. */
  receive?(stageResult: Result): void;
  /** Stands in for `take`, for a window that a worker has read. If it returns undefined, this thread reads the window again. */
  adopt?(stageResult: Result, ordinals: OrdinalMaps): Result | undefined;
  /** In a worker: called before each range. */
  startRange?(workerState: unknown): void;
}

export interface Stage<Result = unknown> {
  /** `WHOLE_KERNEL` for a stage that writes or profiles. The default is the kernel that only reads. */
  readonly kernel?: string;
  /** Names the stage that does this one's work in a worker: see `src/node/threads/worker-stages.ts`. */
  readonly inWorker?: string | undefined;
  /** Whether the stage may run on several files, one after another. Its consumer then joins their results. */
  readonly takesSeveralFiles?: boolean;
  /** Whether a column has to be decoded, and so checked. */
  decodes(plan: ColumnPlan): boolean;
  /** Called once the header is read. */
  start(context: StageContext): RunningStage<Result>;
}

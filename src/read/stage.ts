// A job that works in the kernel, on each window while its index and its values are there, in place of making columns.
import type { ColumnDecoder, Decoded } from "../kernel/column-decoder.js";
import type { Refusal, Scanner } from "../kernel/scanner.js";
import type { ColumnPlan } from "../schema/column-plan.js";
import type { FaultContext } from "./describe-fault.js";

export interface ReadWindow {
  readonly rowCount: number;
  /** For each decoder. */
  readonly decoded: readonly Decoded[];
  /** The skipped rows, in order. A row may be here more than once. */
  readonly refusals: readonly Refusal[];
  /** Where the lines that were read end. */
  readonly end: number;
}

export interface StageContext extends Required<FaultContext> {
  readonly scanner: Scanner;
  readonly decoders: readonly ColumnDecoder<ColumnPlan>[];
}

export interface Stage<Made = unknown> {
  /** Whether a column has to be decoded, and so checked. */
  decodes(plan: ColumnPlan): boolean;
  /** Called once the header is read. The function that it returns gets each window, and at least one. */
  start(context: StageContext): (window: ReadWindow) => Made;
}

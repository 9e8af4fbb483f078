// What a page and its worker send each other. The worker does nothing unasked, which is the backpressure.
import type { Fault } from "../base/errors.js";
import type { Settings } from "../schema/settings.js";
import type { Progress } from "../schema/types.js";
import type { Batch, BatchContent } from "../table/batch.js";

/** Batches that the worker may be ahead of the consumer. */
export const BATCHES_AHEAD = 8;

export type ToWorker =
  /** Without a blob, the worker asks for chunks. */
  | { readonly type: "start"; readonly settings: Settings; readonly blob?: Blob; readonly module?: WebAssembly.Module }
  | { readonly type: "more"; readonly spent: readonly ArrayBuffer[] }
  /** Without a chunk, the source has ended. */
  | { readonly type: "chunk"; readonly chunk?: string | Uint8Array };

export type FromAnyWorker =
  | { readonly type: "ready" }
  | { readonly type: "pull" }
  | { readonly type: "fault"; readonly fault: Fault }
  | { readonly type: "crash"; readonly error: unknown };

export type FromWorker =
  /** The table's `meta` comes only when it has changed. */
  | { readonly type: "batch"; readonly batch: BatchContent & Partial<Batch>; readonly progress: Progress }
  | { readonly type: "end"; readonly progress: Progress };

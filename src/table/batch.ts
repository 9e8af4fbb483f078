// What the reader produces, as plain data that can pass between threads. A `Table` is made from it.

import type { Status } from "../../assembly/abi.js";
import type { Fault } from "../base/errors.js";
import type { Hint, Notice } from "../base/notice.js";
import type { ColumnData, RowWidths } from "../column/column-data.js";
import type { ColumnPlan } from "../schema/column-plan.js";
import type { Dialect } from "../schema/types.js";
import type { Checkpoint } from "./checkpoint.js";

/** What all the batches of a read share. */
export interface TableMeta extends RowWidths {
  /** The names as they stand in the file's header, trimmed. */
  readonly names: readonly string[];
  readonly headers: readonly string[];
  readonly plans: readonly ColumnPlan[];
  /** For each plan, the field that it reads, or -1 if it is optional and the file lacks it. */
  readonly fields: readonly number[];
  readonly firstRowLine: number;

  readonly rowsAreArrays: boolean;
  readonly dialect: Dialect;
  readonly warnings: readonly Notice[];
  /** Which rows `skipRows` and `skipFooter` have passed over. */
  readonly notes: readonly Notice[];
  /** All that stood above the first row, in UTF-8 and without a byte-order mark, if the settings ask for it. */
  readonly preamble?: Uint8Array;
  /** A row that `skipRows` passed over may have a broken quote, so where it ends depends on the rows after it. */
  readonly hasSkippedBrokenQuote: boolean;
  /** The source has a byte-order mark. */
  readonly hasMark: boolean;
}

/** A bad cell that is not put into words yet. */
export interface TalliedCell {
  readonly column: string;
  readonly line: number;
  /** Undefined if the kernel does not count its text. */
  readonly textId: number | undefined;
  /** What is needed to describe the cell. Undefined if an earlier cell on the same thread had this text. */
  readonly first:
    | {
        readonly status: Status;
        readonly text: string;
        readonly header: string | undefined;
        readonly rowHint: Hint | undefined;
      }
    | undefined;
}

export interface SkippedRow {
  readonly faults: readonly Fault[];
  /** Where bad cells are tallied, they are here and not among the faults. */
  readonly cells?: readonly TalliedCell[] | undefined;
  readonly bytes?: Uint8Array;
}

/** The rows of a batch as they stand in the input, for faults that are found after it is read. */
export interface RawRows {
  readonly bytes: Uint8Array;
  /** The keys of the columns that the file has. */
  readonly keys: readonly string[];
  /** For each row its start and its end in `bytes`, and then those of its cell for each key. */
  readonly bounds: Uint32Array;
  /** The offset of `bytes` in the source, if the source is UTF-8. */
  readonly offset: number | undefined;
}

/** Where the rows of a batch start in its window, so that each part of the batch can be given a checkpoint. */
export interface Cuts {
  readonly first: number;
  readonly step: number;
  /** For every `step`th row from `first` on: the bytes and the lines from its start to the end of the batch. */
  readonly rows: Uint32Array;
  /** For each skipped row, in order: the bytes from its start to the end of the batch. */
  readonly skipped: readonly number[];
}

/** The bad cells of a column that were counted by their text, and not described. */
export interface BadCounts {
  readonly column: string;
  /** In pairs: the `textId` of an earlier cell of the same thread, and a number of cells. */
  readonly counts: Int32Array;
}

export interface BatchContent {
  /** The checkpoint after these rows. Absent if a stage has taken them. */
  readonly checkpoint?: Checkpoint;
  readonly cuts?: Cuts;
  readonly length: number;
  readonly columns: readonly ColumnData[];
  readonly lineNumbers?: Float64Array;
  readonly rawRows?: RawRows;
  /** The footer's bytes, in the batch that passes over it, if the settings ask for the preamble. */
  readonly footer?: Uint8Array;
  /** What a stage made of the rows. There are then no columns. */
  readonly stageResult?: unknown;
  /** Those of the skipped rows that were to be described. */
  readonly skipped: readonly SkippedRow[];
  readonly skippedCount: number;
  readonly badCounts?: readonly BadCounts[];
  /** The id of the worker that read the rows, if one did. */
  readonly thread?: number;
}

export interface Batch extends BatchContent {
  readonly meta: TableMeta;
  /** The file of these rows, where a read has several. */
  readonly file?: string;
}

/** The bytes that a stage has made, if it makes any. */
export function outputOf({ stageResult }: BatchContent): Uint8Array<ArrayBuffer> | undefined {
  return (stageResult as { output?: Uint8Array<ArrayBuffer> } | undefined)?.output;
}

/** The buffers that a message can move instead of copying. */
export function buffersOf(content: BatchContent): ArrayBuffer[] {
  const { columns, rawRows, cuts } = content;
  const output = outputOf(content);
  const buffers = new Set<ArrayBufferLike>(output && [output.buffer]);
  for (const { values, nulls, text, items } of columns)
    for (const array of [values, nulls, text, items]) if (array) buffers.add(array.buffer);
  for (const array of rawRows ? [rawRows.bytes, rawRows.bounds] : []) buffers.add(array.buffer);
  if (cuts) buffers.add(cuts.rows.buffer);
  return [...buffers] as ArrayBuffer[];
}

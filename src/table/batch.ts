// What the reader produces, as plain data that can pass between threads. A `Table` is made from it.
import type { Fault } from "../errors.js";
import type { ColumnPlan } from "../schema/column-plan.js";
import type { Dialect } from "../schema/types.js";

export type OrdinalArray = Uint8Array | Uint16Array | Uint32Array;
export type ValueArray = OrdinalArray | Float64Array | BigInt64Array;

export interface ValueArrayType<Values extends ValueArray = ValueArray> {
  new (length: number): Values;
  new (buffer: ArrayBuffer, offset: number, length: number): Values;
  readonly BYTES_PER_ELEMENT: number;
}

export interface ColumnData {
  /** Ordinals, numbers, or for strings the offsets into `text`. */
  readonly values: ValueArray;
  /** 1 for each null. Absent if there is none, and for ordinals, where all bits set means null. */
  readonly nulls?: Uint8Array;
  readonly text?: Uint8Array;
  /** For strings: rows with the same number, other than `NO_REPEAT`, have the same text. It shares the buffer of `values`. */
  readonly repeats?: Uint8Array;
  /** The categories first seen in this batch. */
  readonly newLabels?: readonly string[];
  readonly fallbackCount: number;
}

/** What all the batches of a read share. */
export interface Shape {
  readonly headers: readonly string[];
  readonly plans: readonly ColumnPlan[];
  /** For each plan, the field that it reads. */
  readonly fields: readonly number[];
  readonly width: number;
  /** The fewest fields that a row may have. */
  readonly minWidth: number;
  readonly rowsAreArrays: boolean;
  readonly dialect: Dialect;
  readonly warnings: readonly string[];
}

export interface SkippedRow {
  readonly faults: readonly Fault[];
  readonly bytes?: Uint8Array;
}

export interface BatchContent {
  readonly length: number;
  readonly columns: readonly ColumnData[];
  /** Those of the skipped rows that were to be described. */
  readonly skipped: readonly SkippedRow[];
  readonly skippedCount: number;
}

export interface Batch extends BatchContent {
  readonly shape: Shape;
}

export function ordinalArrayFor(labelCount: number, mayBeNull: boolean): ValueArrayType<OrdinalArray> {
  const needed = labelCount + (mayBeNull ? 1 : 0);
  return needed <= 2 ** 8 ? Uint8Array : needed <= 2 ** 16 ? Uint16Array : Uint32Array;
}

export function nullOrdinalOf(ordinals: OrdinalArray): number {
  return 2 ** (ordinals.BYTES_PER_ELEMENT * 8) - 1;
}

/** The buffers that a message can move instead of copying. */
export function buffersOf({ columns }: BatchContent): ArrayBuffer[] {
  const buffers = new Set<ArrayBufferLike>();
  for (const { values, nulls, text } of columns)
    for (const array of [values, nulls, text]) if (array) buffers.add(array.buffer);
  return [...buffers] as ArrayBuffer[];
}

// The values of a column as the kernel gives and takes them.

import { type ColumnRules, mayBeNull } from "./cell-format.js";

export type OrdinalArray = Uint8Array | Uint16Array | Uint32Array;
export type ValueArray = OrdinalArray | Float64Array | BigInt64Array;

export interface ValueArrayType<Values extends ValueArray = ValueArray> {
  new (length: number): Values;
  new (buffer: ArrayBuffer, offset: number, length: number): Values;
  readonly BYTES_PER_ELEMENT: number;
}

export interface RowWidths {
  readonly width: number;
  /** The fewest fields that a row may have. */
  readonly minWidth: number;
  /** More than the width where rows end with a delimiter. */
  readonly usualWidth: number;
}

export interface ColumnData {
  /** Ordinals, numbers, or for strings and lists the offsets into `text` or `items`. */
  readonly values: ValueArray;
  /** 1 for each null. Absent if there is none, and for ordinals, where all bits set means null. */
  readonly nulls?: Uint8Array;
  readonly text?: Uint8Array;
  readonly items?: OrdinalArray;
  /** For strings: rows with the same number, other than `NO_REPEAT`, have the same text. It shares the buffer of `values`. */
  readonly repeats?: Uint8Array;

  /** The categories first seen in this batch. */
  readonly newLabels?: readonly string[];
  /** For ISO dates: some cell was written with a time of day. */
  readonly hasTimes?: boolean;
  readonly fallbackCount: number;
}

export function ordinalArrayFor(labelCount: number, mayBeNull: boolean): ValueArrayType<OrdinalArray> {
  const needed = labelCount + (mayBeNull ? 1 : 0);
  return needed <= 2 ** 8 ? Uint8Array : needed <= 2 ** 16 ? Uint16Array : Uint32Array;
}

export function nullOrdinalOf(ordinals: OrdinalArray): number {
  return 2 ** (ordinals.BYTES_PER_ELEMENT * 8) - 1;
}

/** How many of the labels a batch's ordinals can refer to. A label added by a later batch may have this batch's null ordinal. */
export function reachOf(plan: ColumnRules, { values, items }: ColumnData, labels: readonly string[]): number {
  const largest = nullOrdinalOf(items ?? (values as OrdinalArray));
  return Math.min(labels.length, mayBeNull(plan) && !items ? largest : largest + 1);
}

/** Removes the items at the ascending indexes `dropped` from the `count` items at `start`. Returns how many are left. */
export function closeGaps(bytes: Uint8Array, start: number, width: number, count: number, dropped: Int32Array): number {
  for (let at = 0; at < dropped.length; at++) {
    const end = at + 1 < dropped.length ? dropped[at + 1] : count;
    if (end === dropped[at] + 1) continue;
    bytes.copyWithin(start + (dropped[at] - at) * width, start + (dropped[at] + 1) * width, start + end * width);
  }
  return count - dropped.length;
}

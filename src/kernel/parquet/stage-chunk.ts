// Lays the pieces of one column of a row group end to end in the kernel.
import { bytesOf } from "../../base/utf8.js";
import { type ColumnRules, mayBeNull } from "../../column/cell-format.js";
import { type ColumnData, type OrdinalArray, reachOf } from "../../column/column-data.js";
import { hasMembers, storageOf } from "../../column/column-types.js";
import type { Kernel } from "../kernel.js";
import type { ParquetExports } from "./exports.js";
import type { LabelStore } from "./label-store.js";

/** The rows of a batch from `start` up to `end`. */
export interface Piece {
  readonly data: ColumnData;
  readonly labels: readonly string[];
  readonly start: number;
  readonly end: number;
}

/** Addresses in the kernel. */
export interface Staged {
  readonly rows: number;
  /** The values: 8-byte numbers, or 32-bit words for booleans and for indexes of texts. A list has its items here. */
  readonly values: number;
  /** A byte for each row, or 0 if none is null. */
  readonly nulls: number;
  /** For a list: where each row's items start. */
  readonly starts: number;
  /** The offsets into `text` of the strings, or of the labels. */
  readonly offsets: number;
  readonly text: number;
  /** Scratch space. Each of these has a word for every row and item, except `entries`, which has two. */
  readonly definitions: number;
  readonly repetitions: number;
  readonly indexes: number;
  readonly entries: number;
  /** Free room for the values as deltas. */
  readonly deltas: number;
}

/** The kernel reads and writes a little beyond each part. */
const SLACK = 64;

/** How many bytes of text, or items, the rows of a piece have. */
export function extentOf({ data: { values, text, items }, start, end }: Omit<Piece, "labels">): number {
  return text || items ? (values[end] as number) - (values[start] as number) : 0;
}

export function stageChunk(kernel: Kernel, plan: ColumnRules, pieces: readonly Piece[], store: LabelStore): Staged {
  const wasm = kernel.wasm as unknown as ParquetExports;
  const isString = plan.type === "string";
  const rows = pieces.reduce((total, { start, end }) => total + end - start, 0);
  const extent = pieces.reduce((total, piece) => total + extentOf(piece), 0);
  const ordinals = pieces.map(({ data, labels, start, end }) => {
    if (!hasMembers(plan)) return undefined;
    const own =
      data.items?.subarray(data.values[start] as number, data.values[end] as number) ??
      data.values.subarray(start, end);
    return store.renumber(own as OrdinalArray, labels, reachOf(plan, data, labels));
  });
  const slots = rows + (isString ? 0 : extent);
  const sizes = [
    slots * (plan.separator ? 4 : 8),
    rows,
    rows * 4,
    store.offsets.byteLength,
    isString ? extent : store.text.length,
    slots * 4,
    slots * 4,
    slots * 4,
    Math.max(rows * 8, store.count * 4),
    rows * 4 + 256,
  ];
  const roomOf = (size: number): number => Math.ceil(size / 8) * 8 + SLACK;
  let next = kernel.wasm.reserveTable(sizes.reduce((total, size) => total + roomOf(size), 0));
  const [values, nulls, starts, labelOffsets, text, definitions, repetitions, indexes, entries, deltas] = sizes.map(
    (size) => {
      next += roomOf(size);
      return next - roomOf(size);
    },
  );

  const { bytes, words } = kernel;
  // The kernel widens the numbers, because JavaScript would convert them one at a time.
  const putWords = (numbers: OrdinalArray, address: number): void => {
    bytes.set(bytesOf(numbers), indexes);
    wasm.widenToWords(address, indexes, numbers.length, numbers.BYTES_PER_ELEMENT);
  };
  const hasOrdinalNulls = hasMembers(plan) && !plan.separator && mayBeNull(plan);
  let [row, used] = [0, 0];
  bytes.fill(0, nulls, nulls + rows);
  for (const [at, piece] of pieces.entries()) {
    const { data, start, end } = piece;
    const [numbers, reach = 0] = ordinals[at] ?? [];
    if (data.nulls) bytes.set(data.nulls.subarray(start, end), nulls + row);
    if (numbers) putWords(numbers, values + (data.items ? used : row) * 4);
    if (hasOrdinalNulls) wasm.markNulls(nulls + row, values + row * 4, end - start, reach);
    if (data.text || data.items) {
      const first = data.values[start] as number;
      words.set(data.values.subarray(start, end + 1) as Uint32Array, starts / 4 + row);
      wasm.addToWords(starts + row * 4, end - start + 1, used - first);
      if (data.text) bytes.set(data.text.subarray(first, first + extentOf(piece)), text + used);
    } else if (storageOf(plan) === "bytes") putWords(data.values.subarray(start, end) as Uint8Array, values + row * 4);
    else if (!numbers) bytes.set(bytesOf(data.values.subarray(start, end)), values + row * 8);
    row += end - start;
    used += extentOf(piece);
  }
  if (isString) wasm.countUp(values, rows);
  else {
    words.set(store.offsets, labelOffsets / 4);
    bytes.set(store.text, text);
  }
  const hasNulls = hasOrdinalNulls || plan.separator !== undefined || pieces.some(({ data }) => data.nulls);
  return {
    rows,
    values,
    nulls: hasNulls ? nulls : 0,
    starts,
    offsets: isString ? starts : labelOffsets,
    text,
    definitions,
    repetitions,
    indexes,
    entries,
    deltas,
  };
}

// Writes a table without making a string for each cell. First each column says where in a pool the bytes of its
// cells lie; most are there already, as a label or as the text that was read. Then one loop copies them into rows.
import type { ColumnData } from "../kernel/column-data.js";
import type { TableContent } from "../table/table.js";
import type { AnyColumn, EnumColumn } from "../table/types.js";
import { ByteSink, markFinder } from "./byte-sink.js";

/** How a format writes the cells of a string column. The tables mark the bytes that keep a cell from being copied as it is. */
export interface TextStyle {
  readonly inside: Uint8Array;
  readonly first: Uint8Array;
  readonly last: Uint8Array;
  /** Only for a column that has no nulls. */
  readonly copiesEmpty: boolean;
  write(bytes: Uint8Array, start: number, end: number): void;
}

/** How a format writes a column. It writes into the encoder's pool. */
export interface CellStyle {
  /** Which of the table's columns. */
  readonly place: number;
  /** What comes before each cell. */
  readonly prefix: Uint8Array;
  /** Any value, null too. Returns true if the formula guard changed it. */
  value(value: unknown): boolean;
  readonly text?: TextStyle;
}

/** For each row, the start and the end of its cell in the pool. */
export type Spans = Int32Array;

export class TableEncoder {
  /** The labels written so far stay at its start from table to table. */
  readonly pool = new ByteSink();
  /** The cells that are copies of a label which the formula guard changed. */
  guardedCopies = 0;
  #labelsEnd = 0;
  /** For each style and ordinal: the start, the end, and 1 if the label is guarded. */
  #labelSpans: number[][] = [];
  #labelsOf: unknown;
  /** Reused, as fresh memory costs more than filling it. */
  #allSpans = new Int32Array(0);

  /** Encodes the cells. The spans are valid until the next call. The styles are the same for all the tables of a read. */
  spansOf({ batch, columns, labels }: TableContent, styles: readonly CellStyle[]): Spans[] {
    if (this.#labelsOf !== labels)
      [this.#labelsOf, this.#labelsEnd, this.#labelSpans] = [labels, 0, styles.map(() => [])];
    this.pool.length = this.#labelsEnd;
    const size = batch.length * 2;
    if (this.#allSpans.length < size * styles.length) this.#allSpans = new Int32Array(size * styles.length * 2);
    const spans = styles.map((_, at) => this.#allSpans.subarray(at * size, (at + 1) * size));
    for (const [at, style] of styles.entries()) {
      const column = columns[style.place];
      if ("ordinals" in column) this.#findMemberSpans(spans[at], column, style, this.#labelSpans[at]);
    }
    this.#labelsEnd = this.pool.length;
    for (const [at, style] of styles.entries()) {
      const [column, data] = [columns[style.place], batch.columns[style.place]];
      if (data.text && style.text) this.#findTextSpans(spans[at], data, style, style.text);
      else if (!("ordinals" in column)) this.#findValueSpans(spans[at], column, style);
    }
    return spans;
  }

  #findMemberSpans(spans: Spans, column: EnumColumn, style: CellStyle, known: number[]): void {
    const { ordinals } = column;
    for (let row = 0; row < ordinals.length; row++) {
      // Slot 0 is for null, whose ordinal depends on the batch.
      const slot = column.isNull(row) ? 0 : ordinals[row] * 3 + 3;
      while (known.length <= slot) known.push(-1, 0, 0);
      if (known[slot] < 0) {
        known[slot] = this.pool.length;
        known[slot + 2] = Number(style.value(column.get(row)));
        known[slot + 1] = this.pool.length;
      } else this.guardedCopies += known[slot + 2];
      spans[row * 2] = known[slot];
      spans[row * 2 + 1] = known[slot + 1];
    }
  }

  #findValueSpans(spans: Spans, column: AnyColumn, style: CellStyle): void {
    for (let row = 0; row < column.length; row++) {
      spans[row * 2] = this.pool.length;
      style.value(column.get(row));
      spans[row * 2 + 1] = this.pool.length;
    }
  }

  #findTextSpans(
    spans: Spans,
    data: ColumnData,
    style: CellStyle,
    { inside, first, last, copiesEmpty, write }: TextStyle,
  ): void {
    const { pool } = this;
    const { text, values: offsets, nulls } = data as ColumnData & { text: Uint8Array; values: Uint32Array };
    const base = pool.append(text);
    const findSpecial = markFinder(text, inside);
    let special = -1;
    for (let row = 0; row < offsets.length - 1; row++) {
      const start = offsets[row] | 0;
      const end = offsets[row + 1] | 0;
      if (special < start) special = findSpecial(start);
      const isPlain = start < end ? special >= end && (first[text[start]] | last[text[end - 1]]) === 0 : copiesEmpty;
      spans[row * 2] = isPlain ? base + start : pool.length;
      if (nulls?.[row]) style.value(null);
      else if (!isPlain) write(text, start, end);
      spans[row * 2 + 1] = isPlain ? base + end : pool.length;
    }
  }

  writeRows(
    sink: ByteSink,
    length: number,
    styles: readonly CellStyle[],
    spans: readonly Spans[],
    rowEnd: Uint8Array,
  ): void {
    const { pool } = this;
    const fixed = Int32Array.from(
      [...styles.map(({ prefix }) => prefix), rowEnd].flatMap((piece) => [pool.append(piece), pool.length]),
    );
    const size = spans.reduce((total, cells) => total + sizeOf(cells), length * (pool.length - fixed[0]));
    // Copies go eight bytes at a time, and so may run on a little.
    const [from, to] = [pool.reserve(8), sink.reserve(size + 8)].map(({ buffer }) => new DataView(buffer));
    for (let row = 0; row < length; row++) sink.length = copyRow(from, fixed, spans, row * 2, to, sink.length);
  }
}

function sizeOf(spans: Spans): number {
  let size = 0;
  for (let at = 0; at < spans.length; at += 2) size += spans[at + 1] - spans[at];
  return size;
}

function copyRow(
  from: DataView,
  fixed: Spans,
  spans: readonly Spans[],
  span: number,
  to: DataView,
  start: number,
): number {
  let out = start;
  for (let at = 0; at < spans.length; at++) {
    out = copy(from, fixed[at * 2], fixed[at * 2 + 1], to, out);
    out = copy(from, spans[at][span], spans[at][span + 1], to, out);
  }
  return copy(from, fixed[spans.length * 2], fixed[spans.length * 2 + 1], to, out);
}

/** Two integers a step: a float would be faster, but an engine may change the bits of a NaN. */
function copy(from: DataView, start: number, end: number, to: DataView, out: number): number {
  let at = start;
  let target = out;
  do {
    to.setInt32(target, from.getInt32(at, true), true);
    to.setInt32(target + 4, from.getInt32(at + 4, true), true);
    at = (at + 8) | 0;
    target = (target + 8) | 0;
  } while (at < end);
  return (out + end - start) | 0;
}

// Writes the cells of a table's column without making a string for each.
import type { ColumnData } from "../table/batch.js";
import type { AnyColumn, EnumColumn } from "../table/types.js";
import type { ByteSink } from "./byte-sink.js";

export type CellWriter = (row: number) => void;

/** How one output format writes a column. */
export interface CellStyle {
  readonly sink: ByteSink;
  /** Any value, null too. Returns true if the same value must come here again, rather than be copied from before. */
  value(value: unknown): boolean;
  /** UTF-8 text. Absent if text has to pass through `value`. */
  text?(bytes: Uint8Array, start: number, end: number): void;
  /** The members written so far, by ordinal. */
  readonly written: (Uint8Array | undefined)[];
}

function memberWriter(column: EnumColumn, style: CellStyle): CellWriter {
  const { ordinals } = column;
  const { sink, written } = style;
  return (row) => {
    const known = written[ordinals[row]];
    if (known && !column.isNull(row)) return sink.append(known);
    const start = sink.length;
    if (!style.value(column.get(row)) && !column.isNull(row))
      written[ordinals[row]] = sink.bytes.slice(start, sink.length);
  };
}

export function cellWriter(column: AnyColumn, { values, text, nulls }: ColumnData, style: CellStyle): CellWriter {
  if (column.type === "enum" || column.type === "category") return memberWriter(column, style);
  const writeText = style.text;
  if (!text || !writeText) return (row) => void style.value(column.get(row));
  const offsets = values as Uint32Array;
  return (row) => (nulls?.[row] ? void style.value(null) : writeText(text, offsets[row], offsets[row + 1]));
}

// Copies some of the rows of a batch.
import type { ColumnData, OrdinalArray, ValueArray, ValueArrayType } from "../kernel/column-data.js";
import type { Batch } from "./batch.js";

export function gather<Values extends ValueArray>(values: Values, rows: Uint32Array): Values {
  const taken = new (values.constructor as ValueArrayType<Values>)(rows.length);
  for (let at = 0; at < rows.length; at++) taken[at] = values[rows[at]];
  return taken;
}

function takeCells(data: ColumnData, rows: Uint32Array): ColumnData {
  const content = data.text ?? data.items;
  const common = {
    ...data,
    nulls: data.nulls && gather(data.nulls, rows),
    repeats: data.repeats && gather(data.repeats, rows),
  };
  if (!content) return { ...common, values: gather(data.values, rows) };
  const from = data.values as Uint32Array;
  const offsets = new Uint32Array(rows.length + 1);
  for (let at = 0; at < rows.length; at++) offsets[at + 1] = offsets[at] + from[rows[at] + 1] - from[rows[at]];
  const taken = new (content.constructor as ValueArrayType<OrdinalArray>)(offsets[rows.length]);
  for (let at = 0, next = 1; at < rows.length; at = next++) {
    while (rows[next] === rows[next - 1] + 1) next++;
    taken.set(content.subarray(from[rows[at]], from[rows[next - 1] + 1]), offsets[at]);
  }
  return { ...common, values: offsets, [data.text ? "text" : "items"]: taken };
}

export function takeRows(batch: Batch, rows: Uint32Array): Batch {
  const lineNumbers = batch.lineNumbers && gather(batch.lineNumbers, rows);
  return { ...batch, length: rows.length, lineNumbers, columns: batch.columns.map((data) => takeCells(data, rows)) };
}

export function rowsBetween(start: number, end: number): Uint32Array {
  return new Uint32Array(Math.max(0, end - start)).map((_, at) => start + at);
}

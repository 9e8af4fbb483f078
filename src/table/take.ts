// Copies some of the rows of a batch.
import { CsvError } from "../base/errors.js";
import { show } from "../base/text.js";
import type { ColumnData, OrdinalArray, ValueArray, ValueArrayType } from "../column/column-data.js";
import type { ColumnPlan } from "../schema/column-plan.js";
import type { Batch } from "./batch.js";

/** A column's offsets have 32 bits. */
export function checkTextSize({ key }: ColumnPlan, size: number): void {
  if (size >= 2 ** 32)
    throw new CsvError(
      "limit_exceeded",
      `The column ${show(key)} has over 4 GiB of text, too much for one table. Use readBatches.`,
    );
}

export function gather<Values extends ValueArray>(values: Values, rows: Uint32Array): Values {
  const taken = new (values.constructor as ValueArrayType<Values>)(rows.length);
  for (let at = 0; at < rows.length; at++) taken[at] = values[rows[at]];
  return taken;
}

function takeCells(plan: ColumnPlan, data: ColumnData, rows: Uint32Array): ColumnData {
  const content = data.text ?? data.items;
  const common = {
    ...data,
    nulls: data.nulls && gather(data.nulls, rows),
    repeats: data.repeats && gather(data.repeats, rows),
  };
  if (!content) return { ...common, values: gather(data.values, rows) };
  const from = data.values as Uint32Array;
  const offsets = new Uint32Array(rows.length + 1);
  let size = 0;
  for (let at = 0; at < rows.length; at++) {
    size += from[rows[at] + 1] - from[rows[at]];
    offsets[at + 1] = size;
  }
  checkTextSize(plan, size);
  const taken = new (content.constructor as ValueArrayType<OrdinalArray>)(size);
  for (let at = 0, next = 1; at < rows.length; at = next++) {
    while (rows[next] === rows[next - 1] + 1) next++;
    taken.set(content.subarray(from[rows[at]], from[rows[next - 1] + 1]), offsets[at]);
  }
  return { ...common, values: offsets, [data.text ? "text" : "items"]: taken };
}

export function takeRows(batch: Batch, rows: Uint32Array): Batch {
  const lineNumbers = batch.lineNumbers && gather(batch.lineNumbers, rows);
  return {
    ...batch,
    length: rows.length,
    lineNumbers,
    columns: batch.columns.map((data, at) => takeCells(batch.meta.plans[at], data, rows)),
  };
}

function sliceCells(data: ColumnData, start: number, end: number): ColumnData {
  const { values, text, items, newLabels, hasTimes, fallbackCount } = data;
  const kept = values.slice(start, text || items ? end + 1 : end);
  const [from, to] = [values[start], values[end]] as number[];
  if (text || items) for (let at = 0; at < kept.length; at++) (kept as Uint32Array)[at] -= from;
  return {
    values: kept,
    nulls: data.nulls?.slice(start, end),
    repeats: data.repeats?.slice(start, end),
    text: text?.slice(from, to),
    items: items?.slice(from, to),
    newLabels,
    hasTimes,
    fallbackCount,
  };
}

/** As `takeRows`, for the rows from `start` up to `end`, which is not before it. */
export function sliceRows(batch: Batch, start: number, end: number): Batch {
  const columns = batch.columns.map((data) => sliceCells(data, start, end));
  return { ...batch, length: end - start, lineNumbers: batch.lineNumbers?.slice(start, end), columns };
}

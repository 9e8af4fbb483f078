// From tables to Arrow record batches, sharing buffers where the layouts agree.

import * as arrow from "apache-arrow";
import { CsvError } from "../base/errors.js";
import { show } from "../base/text.js";
import { DAY_MS, mayBeNull } from "../column/cell-format.js";
import type { ColumnData } from "../column/column-data.js";
import type { ColumnPlan } from "../schema/column-plan.js";
import type { TableContent } from "../table/table.js";
import type { HeldColumn } from "../table/types.js";

const MAX_TEXT_BYTES = 2 ** 31 - 1;

function typeOf(plan: ColumnPlan, id: number): arrow.DataType {
  const { type, kind, members, separator, scale = 0 } = plan;
  if (separator) return new arrow.List(new arrow.Field("item", typeOf({ ...plan, separator: undefined }, id), false));
  if (type === "decimal") return new arrow.Decimal(scale, 19, 128);
  if (type === "string") return new arrow.Utf8();
  if (type === "float") return new arrow.Float64();
  if (type === "boolean") return new arrow.Bool();
  if (kind === "day") return new arrow.DateDay();
  if (type === "date") return new arrow.TimestampMillisecond(kind === "local" ? undefined : "UTC");
  if (type === "int" || type === "bigint") return new arrow.Int64();
  // Signed indexes, which the format recommends. A category's count is not known when the first batch is written.
  const count = members?.labels.length ?? Infinity;
  return new arrow.Dictionary(
    new arrow.Utf8(),
    count <= 2 ** 7 ? new arrow.Int8() : count <= 2 ** 15 ? new arrow.Int16() : new arrow.Int32(),
    id,
  );
}

function bitmap(length: number, isSet: (row: number) => boolean): Uint8Array {
  const bits = new Uint8Array(Math.ceil(length / 64) * 8);
  for (let row = 0; row < length; row++) if (isSet(row)) bits[row >> 3] |= 1 << (row & 7);
  return bits;
}

function toInt64(values: Float64Array): BigInt64Array {
  const words = new Int32Array(values.length * 2);
  for (let row = 0; row < values.length; row++) {
    words[row * 2] = values[row];
    words[row * 2 + 1] = Math.floor(values[row] / 2 ** 32);
  }
  return new BigInt64Array(words.buffer);
}

function toInt128(values: BigInt64Array): Uint32Array {
  const halves = new Int32Array(values.buffer, values.byteOffset, values.length * 2);
  const words = new Uint32Array(values.length * 4);
  for (let at = 0; at < halves.length; at += 2) {
    words[at * 2] = halves[at];
    words[at * 2 + 1] = halves[at + 1];
    words[at * 2 + 2] = words[at * 2 + 3] = halves[at + 1] >> 31;
  }
  return words;
}

function buffersOf(
  field: arrow.Field,
  column: HeldColumn,
  { values, text, items }: ColumnData,
  dictionary: arrow.Vector,
): object {
  if (items) {
    const { type } = (field.type as arrow.List<arrow.Dictionary>).children[0];
    const child = arrow.makeData({
      type,
      length: items.length,
      dictionary,
      data: new type.indices.ArrayType(items as Uint32Array),
    });
    return { child, valueOffsets: new Int32Array(values.buffer, values.byteOffset, values.length) };
  }
  if (column.type === "decimal") return { data: toInt128(column.values) };
  if (text) {
    if (text.length > MAX_TEXT_BYTES)
      throw new CsvError(
        "limit_exceeded",
        `The column ${show(field.name)} has over 2 GiB of text. Convert it batch by batch.`,
      );
    return { data: text, valueOffsets: new Int32Array(values.buffer, values.byteOffset, values.length) };
  }
  if (arrow.DataType.isDictionary(field.type)) {
    const indexes = new field.type.indices.ArrayType(values as Uint32Array);
    // Some readers check the index under a null too.
    if (field.nullable) for (let row = 0; row < indexes.length; row++) if (column.isNull(row)) indexes[row] = 0;
    return { data: indexes, dictionary };
  }
  if (arrow.DataType.isDate(field.type))
    return { data: new Int32Array((values as Float64Array).map((time) => time / DAY_MS)) };
  if (column.type === "boolean") return { data: bitmap(values.length, (row) => values[row] === 1) };
  return { data: column.type === "int" || column.type === "date" ? toInt64(values as Float64Array) : values };
}

/** Converts the tables of one read. */
export class RecordBatcher {
  #schema: arrow.Schema | undefined;
  readonly #hasLabels: boolean;

  /** Without labels the dictionaries are empty, for a writer that has its own. */
  constructor(hasLabels: boolean) {
    this.#hasLabels = hasLabels;
  }

  convert(content: TableContent): arrow.RecordBatch {
    const { meta, length } = content.batch;
    this.#schema ??= new arrow.Schema(
      meta.plans.map((plan, at) => new arrow.Field(plan.key, typeOf(plan, at), mayBeNull(plan))),
    );
    const { fields } = this.#schema;
    const children = fields.map((field, at) => this.#convertColumn(field, content, at));
    return new arrow.RecordBatch(this.#schema, arrow.makeData({ type: new arrow.Struct(fields), length, children }));
  }

  #convertColumn(field: arrow.Field, { batch, columns, labels }: TableContent, at: number): arrow.Data {
    const column = columns[at];
    const { length } = column;
    return arrow.makeData({
      type: field.type,
      length,
      ...(field.nullable && { nullBitmap: bitmap(length, (row) => !column.isNull(row)) }),
      ...buffersOf(
        field,
        column,
        batch.columns[at],
        arrow.vectorFromArray(this.#hasLabels ? labels[at] : [], new arrow.Utf8()),
      ),
    });
  }
}

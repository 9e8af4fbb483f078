// From tables to Arrow record batches, sharing buffers where the layouts agree.

import * as arrow from "apache-arrow";
import { CsvError } from "../base/errors.js";
import { show } from "../base/text.js";
import { DAY_MS, mayBeNull } from "../column/cell-format.js";
import type { CellType } from "../column/cell-type.js";
import type { ColumnData } from "../column/column-data.js";
import type { ColumnPlan } from "../schema/column-plan.js";
import type { TableContent } from "../table/table.js";
import type { HeldColumn } from "../table/types.js";

const MAX_TEXT_BYTES = 2 ** 31 - 1;

function typeOf(plan: ColumnPlan, id: number): arrow.DataType {
  const { type, kind, members, separator, scale = 0 } = plan;
  if (separator) return new arrow.List(new arrow.Field("item", typeOf({ ...plan, separator: undefined }, id), false));
  switch (type) {
    case "enum":
    case "category":
      return new arrow.Dictionary(new arrow.Utf8(), indexType(members?.labels.length), id);
    case "string":
      return new arrow.Utf8();
    case "int":
    case "bigint":
      return new arrow.Int64();
    case "float":
      return new arrow.Float64();
    case "decimal":
      return new arrow.Decimal(scale, 19, 128);
    case "boolean":
      return new arrow.Bool();
    case "date":
      return kind === "day"
        ? new arrow.DateDay()
        : new arrow.TimestampMillisecond(kind === "local" ? undefined : "UTC");
  }
}

/** Signed, as Arrow recommends. A category gets 32 bits, as its number of labels is unknown when the first batch is written. */
function indexType(count = Infinity): arrow.Int8 | arrow.Int16 | arrow.Int32 {
  return count <= 2 ** 7 ? new arrow.Int8() : count <= 2 ** 15 ? new arrow.Int16() : new arrow.Int32();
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

function offsetsOf({ values }: ColumnData): Int32Array {
  return new Int32Array(values.buffer, values.byteOffset, values.length);
}

function textBuffers({ name }: arrow.Field, data: ColumnData): object {
  if ((data.text?.length ?? 0) <= MAX_TEXT_BYTES) return { data: data.text, valueOffsets: offsetsOf(data) };
  throw new CsvError("limit_exceeded", `The column ${show(name)} has over 2 GiB of text. Convert it batch by batch.`);
}

function memberBuffers(field: arrow.Field, column: HeldColumn, data: ColumnData, dictionary: arrow.Vector): object {
  const { values, items } = data;
  if (items) {
    const { type } = (field.type as arrow.List<arrow.Dictionary>).children[0];
    const indexes = new type.indices.ArrayType(items as Uint32Array);
    return {
      child: arrow.makeData({ type, length: items.length, dictionary, data: indexes }),
      valueOffsets: offsetsOf(data),
    };
  }
  const indexes = new (field.type as arrow.Dictionary).indices.ArrayType(values as Uint32Array);
  // Some readers check the index under a null too.
  if (field.nullable) for (let row = 0; row < indexes.length; row++) if (column.isNull(row)) indexes[row] = 0;
  return { data: indexes, dictionary };
}

function buffersOf(field: arrow.Field, column: HeldColumn, data: ColumnData, dictionary: arrow.Vector): object {
  const { values } = data;
  switch (column.type as CellType) {
    case "enum":
    case "category":
      return memberBuffers(field, column, data, dictionary);
    case "string":
      return textBuffers(field, data);
    case "int":
      return { data: toInt64(values as Float64Array) };
    case "bigint":
    case "float":
      return { data: values };
    case "decimal":
      return { data: toInt128(values as BigInt64Array) };
    case "boolean":
      return { data: bitmap(values.length, (row) => values[row] === 1) };
    case "date": {
      const times = values as Float64Array;
      return {
        data: arrow.DataType.isDate(field.type) ? new Int32Array(times.map((time) => time / DAY_MS)) : toInt64(times),
      };
    }
  }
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

export { CsvError, type CsvErrorCode, type CsvErrorDetails } from "./base/errors.js";
export type { MatchMode } from "./base/fold.js";
export type { StandardSchema } from "./base/standard-schema.js";
export { defineEnum } from "./enum/define-enum.js";
export type { Enum, EnumOptions, EnumValue } from "./enum/types.js";
export * from "./jobs/index.js";
export { useWasm } from "./kernel/use-wasm.js";
export { parse, readBatches, readRows, readTable } from "./read/read.js";
export type { RowOptions } from "./read/read-rows.js";
export type { RowIterator } from "./read/row-iterator.js";
export {
  loadSchema,
  type Schema,
  type SchemaColumn,
  type Suggestion,
  type UnknownValue,
} from "./schema/load-schema.js";
export type { Position } from "./schema/position.js";
export type { ColumnSpec, Columns, ColumnType, Dialect, Progress, ReadOptions, Row } from "./schema/types.js";
export type { Source } from "./source/source.js";
export { toStream } from "./source/to-stream.js";
export type {
  AnyColumn,
  Column,
  DecimalColumn,
  EnumColumn,
  ListColumn,
  ScalarColumn,
  StringColumn,
  Table,
  TableOf,
} from "./table/types.js";
export type { WriteOptions } from "./write/options.js";
export { stringify, writeRows } from "./write/write.js";

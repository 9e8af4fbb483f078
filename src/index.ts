export { defineEnum } from "./enum/define-enum.js";
export type { Enum, EnumOptions, EnumValue, MatchMode } from "./enum/types.js";
export { CsvError, type CsvErrorCode, type CsvErrorDetails } from "./errors.js";
export { useWasm } from "./kernel/module.js";
export type { Source } from "./read/feed.js";
export { parse, readBatches, readRows, readTable } from "./read/read.js";
export { loadSchema, type Schema, type SchemaColumn } from "./schema/load-schema.js";
export type { ColumnSpec, Columns, ColumnType, Dialect, Progress, ReadOptions, Row } from "./schema/types.js";
export type { AnyColumn, Column, EnumColumn, ScalarColumn, StringColumn, Table, TableOf } from "./table/types.js";

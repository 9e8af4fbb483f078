import type { CsvError } from "../base/errors.js";
import type { CellType, Covers } from "../column/cell-type.js";
import type { Enum, EnumValue } from "../enum/types.js";
import type { Position } from "../schema/position.js";
import type { CellOf, CheckedColumns, Columns, Dialect, ReadOptions, Row, TypeOfSpec } from "../schema/types.js";

/** The cells of one column of a table. */
export interface Column<Value = unknown> {
  /** Tells the kinds of column apart. */
  readonly type: CellType;
  /** The number of rows. */
  readonly length: number;
  /** How many cells the `fallback` stands in for. */
  readonly fallbackCount: number;
  /** Throws a `RangeError` if there is no such row. */
  get(index: number): Value;
  /** Whether the cell in this row has no value. */
  isNull(index: number): boolean;
  /** The values from `start` up to `end`, as for an array. For strings it is faster than a `get` for each. */
  slice(start?: number, end?: number): Value[];
}

/** An enum or category column. `get` costs two array reads. */
export interface EnumColumn<Value = EnumValue | null> extends Column<Value> {
  /** An enum has fixed members, and a category those that the file has. */
  readonly type: "enum" | "category";
  /** Each row's index into `labels`. A null is the largest number that the array can hold, which has no label. */
  readonly ordinals: Uint8Array | Uint16Array | Uint32Array;
  /** The labels, by ordinal. For a category, all that were seen up to the end of this table. */
  readonly labels: readonly string[];
  /** How often each label occurs, by ordinal. Nulls are left out. Each call is one pass over the column. */
  counts(): number[];
}

/** An enum or category column with a `separator`. `get` makes a new array each time. */
export interface ListColumn<Value = EnumValue[] | null> extends EnumColumn<Value> {
  /** Has `length + 1` entries. The items of a row are the `ordinals` from its offset up to the next row's. */
  readonly offsets: Uint32Array;
}

/** The values are exact, and are given as strings. */
export interface DecimalColumn<Value = string | null> extends Column<Value> {
  /** Tells the kinds of column apart. */
  readonly type: "decimal";
  /** The values in units of the last decimal place. A null is 0 here: see `isNull`. */
  readonly values: BigInt64Array;
  /** The number of decimal places. */
  readonly scale: number;
}

/** Strings are made on demand, about a kilobyte at a time, so reading in order is cheapest. */
export interface StringColumn<Value = string | null> extends Column<Value> {
  /** Tells the kinds of column apart. */
  readonly type: "string";
}

/** A number, boolean or date column. `get` makes a new `Date` each time. */
export interface ScalarColumn<
  Value = number | bigint | boolean | Date | null,
  Values = Float64Array | BigInt64Array | Uint8Array,
> extends Column<Value> {
  /** Tells the kinds of column apart. */
  readonly type: "int" | "bigint" | "float" | "boolean" | "date";
  /** Dates are milliseconds since 1970, booleans 0 or 1. A null is 0 here: see `isNull`. */
  readonly values: Values;
}

type ColumnOfType<Type, Value> = Type extends Enum | "category" | "file"
  ? EnumColumn<Value>
  : Type extends "string"
    ? StringColumn<Value>
    : Type extends "decimal"
      ? DecimalColumn<Value>
      : Type extends "float"
        ? // The mark exists only in types. It tells `summarise` that the sum is never a bigint, as an int's may be.
          ScalarColumn<Value, Float64Array> & { readonly "~float"?: undefined }
        : ScalarColumn<
            Value,
            Type extends "bigint" ? BigInt64Array : Type extends "boolean" ? Uint8Array : Float64Array
          >;

export type ColumnsOf<Specs extends Columns> = {
  readonly [Key in keyof Specs]: Specs[Key] extends { readonly separator: string }
    ? ListColumn<CellOf<Specs[Key]>>
    : ColumnOfType<TypeOfSpec<Specs[Key]>, CellOf<Specs[Key]>>;
};

/** A column of any type. Its `type` tells which. */
export type AnyColumn = EnumColumn | StringColumn | ScalarColumn | DecimalColumn;

/** A new type also needs its case in `ColumnOfType`. */
export type EveryTypeHasAColumn = Covers<AnyColumn["type"], CellType>;

/** A list is kept out of `AnyColumn`, where `type: "enum"` means one member a cell. */
export type HeldColumn = AnyColumn | ListColumn;

/** Rows held as columns. Iterating makes a plain object for each row. */
export interface Table<TableRow = unknown, TableColumns = Readonly<Record<string, AnyColumn>>>
  extends Iterable<TableRow> {
  /** The number of rows. */
  readonly length: number;
  /** The names of all the file's columns, made distinct. Empty if it has none. */
  readonly headers: readonly string[];
  /** The columns, by key. */
  readonly columns: TableColumns;
  /** How the file is written, whether that was given or detected. */
  readonly dialect: Dialect;
  /** Where the read stands after these rows, for the option `resume`. `filter`, `take` and `slice` leave it as it is. */
  readonly position: Position;
  /** The first fault of each row skipped here, for the first 1,000 such rows of the read. */
  readonly errors: readonly CsvError[];
  /** The number of rows skipped here. */
  readonly errorCount: number;
  /** All the warnings of the read so far. */
  readonly warnings: readonly string[];
  /** The line on which a row starts, from 1. It needs the option `lineNumbers`. */
  lineOf(row: number): number;
  /** The rows that pass. `row` is a view that reads only the cells asked for, and is valid only during the call. */
  filter(predicate: (row: TableRow, index: number) => unknown): Table<TableRow, TableColumns>;
  /** The rows with these indexes, in this order. */
  take(rows: Iterable<number>): Table<TableRow, TableColumns>;
  /** The rows from `start` up to `end`, as for an array. */
  slice(start?: number, end?: number): Table<TableRow, TableColumns>;
  /** The rows, with bigints as strings, for `JSON.stringify`. */
  toJSON(): unknown[];
}

type TextColumns = Readonly<Record<string, StringColumn<string>>>;

/** The table that a set of options gives. */
export type TableOf<Options extends ReadOptions> = "columns" extends keyof Options
  ? NonNullable<Options["columns"]> extends infer Specs extends Columns
    ? string extends keyof Specs
      ? Table<Record<string, unknown>>
      : Options extends { readonly keepOtherColumns: true }
        ? Table<Row<Specs> & Record<string, unknown>, ColumnsOf<Specs> & Readonly<Record<string, AnyColumn>>>
        : Table<Row<Specs>, ColumnsOf<Specs>>
    : never
  : Table<
      Options extends { readonly header: false }
        ? string[]
        : Options extends { readonly header: "auto" }
          ? string[] | Record<string, string>
          : Record<string, string>,
      TextColumns
    >;

export type RowOf<Options extends ReadOptions> = TableOf<Options> extends Iterable<infer TableRow> ? TableRow : never;

/** Options with no misspelled name, which inference alone would let through. */
export type Checked<Options, Known = ReadOptions> = Options &
  Omit<ReadOptions, "columns"> & {
    readonly [Name in Exclude<keyof Options, keyof Known>]: never;
  } & (Options extends { readonly columns: infer Specs } ? { readonly columns: CheckedColumns<Specs> } : unknown);

import type { CsvError } from "../base/errors.js";
import type { MatchMode } from "../base/fold.js";
import type { Enum, EnumValue } from "../enum/types.js";

interface ValueOfType {
  string: string;
  category: string;
  int: number;
  bigint: bigint;
  float: number;
  boolean: boolean;
  date: Date;
}

export type ColumnType = keyof ValueOfType;

interface CommonSettings<Value> {
  /** A header name, an index (negative counts from the end) or a pattern. Default: the key. */
  readonly from?: string | number | RegExp;
  readonly nullable?: boolean;
  /** Stands in for a cell that is invalid or missing. */
  readonly fallback?: Value | null;
  /** Replaces the read option for this column. */
  readonly nullValues?: readonly string[];
  /** Replaces the read option for this column. */
  readonly trim?: boolean;
}

interface NumberFormat {
  /** Default `"."`, or `","` where `thousands` is `"."`. */
  readonly decimal?: string;
  readonly thousands?: string;
}

export type ColumnSpec =
  | ColumnType
  | Enum
  | (CommonSettings<EnumValue> & { readonly type: Enum })
  | (CommonSettings<string> & { readonly type: "string" })
  | (CommonSettings<string> & { readonly type: "category"; readonly match?: MatchMode })
  | (CommonSettings<number> & NumberFormat & { readonly type: "int" | "float" })
  | (CommonSettings<bigint> & NumberFormat & { readonly type: "bigint" })
  | (CommonSettings<boolean> & { readonly type: "boolean" })
  | (CommonSettings<Date> & { readonly type: "date"; readonly layout?: string });

export type Columns = Readonly<Record<string, ColumnSpec>>;

export type TypeOfSpec<Spec> = Spec extends { readonly type: infer Type } ? Type : Spec;

type SettingOf<Spec, Name extends string> = Spec extends unknown
  ? Name extends keyof Spec
    ? Spec[Name]
    : never
  : never;

type MayBeNull<Spec> =
  true extends SettingOf<Spec, "nullable"> ? true : null extends SettingOf<Spec, "fallback"> ? true : false;

type ValueOf<Type> = Type extends ColumnType ? ValueOfType[Type] : Type extends Enum ? Type["values"][number] : never;

export type CellOf<Spec> = MayBeNull<Spec> extends true ? ValueOf<TypeOfSpec<Spec>> | null : ValueOf<TypeOfSpec<Spec>>;

/** The row that a set of columns gives. */
export type Row<Specs extends Columns> = { -readonly [Key in keyof Specs]: CellOf<Specs[Key]> };

export interface Progress {
  /** Of the source as it is stored: compressed bytes for a gzip file. */
  readonly bytesRead: number;
  readonly totalBytes: number | undefined;
  readonly rows: number;
}

export interface ReadOptions<Specs extends Columns = Columns> {
  /** Without it, every column is a string. */
  readonly columns?: Specs;
  /** Also gives the columns that `columns` leaves out, as untouched text, and all in the file's order. */
  readonly keepOtherColumns?: boolean;
  readonly delimiter?: string;
  readonly quote?: string | null;
  readonly escape?: string;
  /** `false` if the first row is data; a list also names the columns of such a file. */
  readonly header?: boolean | readonly string[];
  readonly encoding?: string;
  readonly skipLines?: number;
  readonly trim?: boolean;
  readonly skipInitialSpace?: boolean;
  readonly comment?: string;
  readonly nullValues?: readonly string[];
  readonly limit?: number;
  readonly blankRows?: "skip" | "keep";
  readonly ragged?: "error" | "pad";
  readonly onInvalid?: "throw" | "skip";
  readonly maxRecordBytes?: number;
  readonly maxColumns?: number;
  readonly maxCategories?: number;
  /** For `fromFile` only. The calling thread is one of them. */
  readonly threads?: number | "auto";
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Called for every skipped row, with each of its faults and all of its bytes (UTF-8, without the line end). */
  readonly onSkip?: (errors: readonly CsvError[], row: Uint8Array) => void;
}

/** What a read used, whether given or detected. */
export interface Dialect {
  readonly delimiter: string;
  readonly quote: string | null;
  /** Equal to `quote` where quotes are doubled. */
  readonly escape: string | null;
  readonly encoding: string;
  readonly header: boolean;
  /** The lines above the header or the first row. */
  readonly skipLines: number;
  readonly skipInitialSpace: boolean;
}

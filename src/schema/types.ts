import type { CsvError } from "../base/errors.js";
import type { MatchMode } from "../base/fold.js";
import type { Enum, EnumValue } from "../enum/types.js";

interface ValueOfType {
  string: string;
  category: string;
  int: number;
  bigint: bigint;
  float: number;
  decimal: string;
  boolean: boolean;
  date: Date;
  file: string;
  line: number;
}

export type ColumnType = keyof ValueOfType;

interface CommonSettings<Value> {
  /** A header name, a list of names to try, an index (negative counts from the end) or a pattern. Default: the key. */
  readonly from?: string | readonly string[] | number | RegExp | undefined;
  /** Where several of the file's columns have that name: which of them, from 1. */
  readonly occurrence?: number | undefined;
  /** The file may lack the column. Its cells are then the `fallback`, or null. */
  readonly optional?: boolean | undefined;
  readonly nullable?: boolean | undefined;
  /** Stands in for a cell that is invalid or missing. */
  readonly fallback?: Value | null | undefined;
  /** Replaces the read option for this column. */
  readonly nullValues?: readonly string[] | undefined;
  /** Replaces the read option for this column. */
  readonly trim?: boolean | undefined;
}

interface NumberFormat {
  /** Default `"."`, or `","` where `thousands` is `"."`. */
  readonly decimal?: string | undefined;
  readonly thousands?: string | undefined;
  /** Text that may stand before or after the number. It does not scale: `12%` is 12. */
  readonly unit?: string | readonly string[] | undefined;
  /** `(4.20)` and `4.20-` are negative. */
  readonly accounting?: boolean | undefined;
}

interface ListFormat {
  /** Makes a cell a list of members. */
  readonly separator?: string | undefined;
}

interface BooleanFormat {
  /** Each replaces the usual words, in any case. The first is the one that is written. */
  readonly trueValues?: readonly string[] | undefined;
  readonly falseValues?: readonly string[] | undefined;
}

interface DateFormat {
  /** A `"day"` has no time, and a `"local"` time no zone. Both are `Date`s with their fields in UTC. Default `"instant"`. */
  readonly kind?: "instant" | "day" | "local" | undefined;
  /** Default: ISO 8601. Of a list, the first that fits reads a cell, and the first of all writes it. */
  readonly layout?: string | readonly string[] | undefined;
  /** An IANA zone, or an offset such as `"+05:30"`, for the times that have none. Default: UTC. */
  readonly timeZone?: string | undefined;
  /** Twelve names in place of the English ones. */
  readonly months?: readonly string[] | undefined;
}

interface FloatFormat extends NumberFormat {
  /** Written with at least this many places, and no exponent. */
  readonly scale?: number | undefined;
}

export type ColumnSpec =
  | ColumnType
  | Enum
  | (CommonSettings<EnumValue> & ListFormat & { readonly type: Enum })
  | (CommonSettings<string> & { readonly type: "string" })
  | (CommonSettings<string> & ListFormat & { readonly type: "category"; readonly match?: MatchMode | undefined })
  | (CommonSettings<number> & NumberFormat & { readonly type: "int" | "float" })
  | (CommonSettings<number> & FloatFormat & { readonly type: "float" })
  | (CommonSettings<bigint> & NumberFormat & { readonly type: "bigint" })
  | (CommonSettings<string> & NumberFormat & { readonly type: "decimal"; readonly scale: number })
  | (CommonSettings<boolean> & BooleanFormat & { readonly type: "boolean" })
  | (CommonSettings<Date> & DateFormat & { readonly type: "date" })
  | (Pick<CommonSettings<string>, "nullable" | "fallback"> & { readonly type: "file" })
  | { readonly type: "line" };

export type Columns = Readonly<Record<string, ColumnSpec>>;

export type TypeOfSpec<Spec> = Spec extends { readonly type: infer Type } ? Type : Spec;

type SettingOf<Spec, Name extends string> = Spec extends unknown
  ? Name extends keyof Spec
    ? Spec[Name]
    : never
  : never;

type MayBeNull<Spec> =
  true extends SettingOf<Spec, "nullable">
    ? true
    : null extends SettingOf<Spec, "fallback">
      ? true
      : true extends SettingOf<Spec, "optional">
        ? Spec extends { readonly fallback: NonNullable<unknown> }
          ? false
          : true
        : false;

type ValueOf<Type> = Type extends ColumnType ? ValueOfType[Type] : Type extends Enum ? Type["values"][number] : never;

type ContentOf<Spec> = Spec extends { readonly separator: string }
  ? ValueOf<TypeOfSpec<Spec>>[]
  : ValueOf<TypeOfSpec<Spec>>;

export type CellOf<Spec> = MayBeNull<Spec> extends true ? ContentOf<Spec> | null : ContentOf<Spec>;

/** The row that a set of columns gives. */
export type Row<Specs extends Columns> = { -readonly [Key in keyof Specs]: CellOf<Specs[Key]> } & {};

type KeysOf<Union> = Union extends unknown ? keyof Union : never;

/** The settings that go with a type. */
type SettingsOf<Type> = KeysOf<
  ColumnSpec extends infer Spec
    ? Spec extends { readonly type: infer Takes }
      ? Type extends Takes
        ? Spec
        : never
      : never
    : never
>;

/** A fallback that is known only as a string or a number is checked when the program runs. */
type CheckedFallback<Given, Type> = string extends Given
  ? unknown
  : number extends Given
    ? unknown
    : ValueOf<Type> | null | undefined;

type CheckedSpec<Spec> = Spec extends { readonly type: infer Type }
  ? {
      readonly [Name in keyof Spec]: Name extends SettingsOf<Type>
        ? Name extends "fallback"
          ? CheckedFallback<Spec[Name], Type>
          : unknown
        : never;
    }
  : unknown;

/** What the columns must also be: with no misspelled setting, none of another type, and only members as fallbacks. */
export type CheckedColumns<Specs> = string extends keyof Specs
  ? unknown
  : { readonly [Key in keyof Specs]: CheckedSpec<Specs[Key]> };

export interface Progress {
  /** Of the source as it is stored: compressed bytes for a gzip file. */
  readonly bytesRead: number;
  readonly totalBytes: number | undefined;
  readonly rows: number;
}

export interface ReadOptions<Specs extends Columns = Columns> {
  /** Without it, every column is a string. */
  readonly columns?: Specs | undefined;
  /** Also gives the columns that `columns` leaves out, as untouched text, and all in the file's order. */
  readonly keepOtherColumns?: boolean | undefined;
  readonly delimiter?: string | undefined;
  readonly quote?: string | null | undefined;
  readonly escape?: string | undefined;
  /** `false` if the first row is data; a list also names the columns of such a file. `"auto"` is `false` if it plainly is. */
  readonly header?: boolean | "auto" | readonly string[] | undefined;
  readonly encoding?: string | undefined;
  readonly skipLines?: number | undefined;
  /** This many rows under the header are not data, whatever their width. */
  readonly skipRows?: number | undefined;
  /** This many rows at the end, blank ones aside, are not data, whatever their width. At most 10,000. */
  readonly skipFooter?: number | undefined;
  /** For rows that equal the header. Default `"keep"`, with a warning. */
  readonly repeatedHeaders?: "keep" | "skip" | undefined;
  /** Makes `table.lineOf` work. */
  readonly lineNumbers?: boolean | undefined;
  readonly trim?: boolean | undefined;
  readonly skipInitialSpace?: boolean | undefined;
  readonly comment?: string | undefined;
  readonly nullValues?: readonly string[] | undefined;
  /** For `readBatches`: every batch but the last has this many rows. */
  readonly batchSize?: number | undefined;
  readonly limit?: number | undefined;
  readonly blankRows?: "skip" | "keep" | undefined;
  readonly ragged?: "error" | "strict" | "pad" | "cut" | undefined;
  readonly onInvalid?: "throw" | "skip" | undefined;
  readonly maxRecordBytes?: number | undefined;
  readonly maxColumns?: number | undefined;
  readonly maxCategories?: number | undefined;
  /** For `fromFile` only. The calling thread is one of them. */
  readonly threads?: number | "auto" | undefined;
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  /** Called for every skipped row, with each of its faults and all of its bytes (UTF-8, without the line end). */
  readonly onSkip?: ((errors: readonly CsvError[], row: Uint8Array) => void) | undefined;
  /** Hears each warning once, before the rows that it came with. */
  readonly onWarning?: ((warning: string) => void) | undefined;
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

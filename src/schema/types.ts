import type { CsvError } from "../base/errors.js";
import type { MatchMode } from "../base/fold.js";
import type { CellType, Covers } from "../column/cell-type.js";
import type { Enum, EnumValue } from "../enum/types.js";
import type { Position } from "./position.js";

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

/** The name of a type that is no enum. */
export type ColumnType = keyof ValueOfType;

interface CommonSettings<Value> {
  /** A header name, a list of names to try, an index (negative counts from the end) or a pattern. Default: the key. With null the file has no such column. */
  readonly from?: string | readonly string[] | number | RegExp | null | undefined;
  /** Where several of the file's columns have that name: which of them, from 1. */
  readonly occurrence?: number | undefined;
  /** The file may lack the column. Its cells are then the `fallback`, or null. */
  readonly optional?: boolean | undefined;
  /** An empty cell, or one of the `nullValues`, is null. Without this it is an error, except in a string column. */
  readonly nullable?: boolean | undefined;
  /** Stands in for a cell that is invalid or missing. */
  readonly fallback?: Value | null | undefined;
  /** Replaces the read option for this column. */
  readonly nullValues?: readonly string[] | undefined;
  /** Replaces the read option for this column. */
  readonly trim?: boolean | undefined;
}

interface Aliases {
  /** From a text that cannot be read to the text to read instead, such as `{ "61,0O": "61,00" }`. */
  readonly aliases?: Readonly<Record<string, string>> | undefined;
}

interface NumberFormat extends Aliases {
  /** Default `"."`, or `","` where `thousands` is `"."`. */
  readonly decimal?: string | undefined;
  /** The mark between groups of digits, such as `","`. Default: none. */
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

interface BooleanFormat extends Aliases {
  /** Each replaces the usual words, in any case. The first is the one that is written. */
  readonly trueValues?: readonly string[] | undefined;
  /** As `trueValues`, for false. */
  readonly falseValues?: readonly string[] | undefined;
}

interface DateFormat extends Aliases {
  /** A `"day"` has no time, and a `"local"` time no zone. Both are `Date`s with their fields in UTC. Default `"instant"`. */
  readonly kind?: "instant" | "day" | "local" | undefined;
  /** Reads a `"day"` from a timestamp, as the day that is written there. `"midnight"` refuses any time but 00:00. */
  readonly time?: "midnight" | "drop" | undefined;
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

/** How one column is read: a type, an enum, or either of those with settings. */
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

export type EveryTypeHasAValue = Covers<keyof ValueOfType | "enum", CellType>;
export type EveryTypeHasASpec = Covers<Extract<ColumnSpec, { readonly type: string }>["type"] | "enum", CellType>;

/** The columns to read, by the keys that they get in a row. */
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
      : true extends SettingOf<Spec, "optional"> | (Spec extends { readonly from: null } ? true : never)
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

/** How far a read has come. */
export interface Progress {
  /** Of the source as it is stored: compressed bytes for a gzip file. */
  readonly bytesRead: number;
  /** The size of the source, if it is known. */
  readonly totalBytes: number | undefined;
  /** The rows given so far. */
  readonly rows: number;
}

/** How a source is read. What is not set is detected, or has the default that is named. */
export interface ReadOptions<Specs extends Columns = Columns> {
  /** Without it, every column is a string. */
  readonly columns?: Specs | undefined;
  /** Also gives the columns that `columns` leaves out, as untouched text, and all in the file's order. */
  readonly keepOtherColumns?: boolean | undefined;
  /** What stands between fields. Default: detected. */
  readonly delimiter?: string | undefined;
  /** The character around quoted fields, or null if quotes are plain text. Default: detected, and usually `"`. */
  readonly quote?: string | null | undefined;
  /** What escapes a quote inside quotes, such as a backslash. Default: detected, and usually the quote itself. */
  readonly escape?: string | undefined;
  /** `false` if the first row is data; a list also names the columns of such a file. `"auto"` is `false` if it plainly is. */
  readonly header?: boolean | "auto" | readonly string[] | undefined;
  /** A name that `TextDecoder` knows. Default: by the byte-order mark, or UTF-8, or else windows-1252 with a warning. */
  readonly encoding?: string | undefined;
  /** This many lines above the header are passed over. Default: title lines are detected. */
  readonly skipLines?: number | undefined;
  /** This many rows under the header are not data, whatever their width. */
  readonly skipRows?: number | undefined;
  /** This many rows at the end, blank ones aside, are not data, whatever their width. At most 10,000. */
  readonly skipFooter?: number | undefined;
  /** Examples, as lists of cells. `skipRows` then passes over a row only if it has the words and the empty cells of one of them. */
  readonly skipRowsLike?: readonly (readonly string[])[] | undefined;
  /** The same for `skipFooter`. */
  readonly skipFooterLike?: readonly (readonly string[])[] | undefined;
  /** The warnings about its layout that the file had when `infer` saw it, with their counts. A strict `check` does not object to those. */
  readonly knownWarnings?: Readonly<Record<string, number>> | undefined;
  /** The guesses in a mapping that no person has confirmed. Each gives a warning for as long as its column has those settings. */
  readonly unconfirmed?: readonly { readonly column: string; readonly settings: object }[] | undefined;
  /** For rows that equal the header. Default `"keep"`, with a warning. */
  readonly repeatedHeaders?: "keep" | "skip" | undefined;
  /** Makes `table.lineOf` work. */
  readonly lineNumbers?: boolean | undefined;
  /** Drops the white space around unquoted text, and implies `skipInitialSpace`. Default false. */
  readonly trim?: boolean | undefined;
  /** Spaces after a delimiter are no part of the field. Default: detected. */
  readonly skipInitialSpace?: boolean | undefined;
  /** Lines that start with this text are passed over. */
  readonly comment?: string | undefined;
  /** Texts that mean no value, such as `"NA"`, beside the empty cell. */
  readonly nullValues?: readonly string[] | undefined;
  /** For `readBatches`: every batch but the last has this many rows. */
  readonly batchSize?: number | undefined;
  /** The read ends after this many rows. */
  readonly limit?: number | undefined;
  /** The `position` of a table from an earlier read of this source, after whose rows this read starts. Null starts at the top. */
  readonly resume?: Position | null | undefined;
  /** Renames the file's columns before anything is matched to them. It gets each name trimmed, and may be called for one more than once. */
  readonly transformHeader?: ((name: string, index: number) => string) | undefined;
  /** Whether a line of only spaces and delimiters is a row. Default `"skip"`. */
  readonly blankRows?: "skip" | "keep" | undefined;
  /**
   * For rows of another width than the header. `"error"`, the default, refuses them unless the extra fields are empty,
   * and `"strict"` refuses those too. `"pad"` fills short rows, and `"cut"` also drops extra fields.
   */
  readonly ragged?: "error" | "strict" | "pad" | "cut" | undefined;
  /** What a bad row does. Default `"throw"`. With `"skip"` it is left out, and reported in `errors` and to `onSkip`. */
  readonly onInvalid?: "throw" | "skip" | undefined;
  /** A longer row is an error. Default 16 MiB. */
  readonly maxRecordBytes?: number | undefined;
  /** A row with more fields is an error. Default 100,000. */
  readonly maxColumns?: number | undefined;
  /** A category column with more different values is an error. Default 1,000,000. */
  readonly maxCategories?: number | undefined;
  /** For `fromFile` only. The calling thread is one of them. */
  readonly threads?: number | "auto" | undefined;
  /** Ends the read with the signal's reason, and closes the source. */
  readonly signal?: AbortSignal | undefined;
  /** Called for each batch, and once at the end. */
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  /** Called for every skipped row, with each of its faults and all of its bytes (UTF-8, without the line end). */
  readonly onSkip?: ((errors: readonly CsvError[], row: Uint8Array) => void) | undefined;
  /** Hears each warning once, before the rows that it came with. */
  readonly onWarning?: ((warning: string) => void) | undefined;
  /** Hears which rows `skipRows` and `skipFooter` have passed over. */
  readonly onNote?: ((note: string) => void) | undefined;
}

/** What a read used, whether given or detected. */
export interface Dialect {
  /** What stands between fields. */
  readonly delimiter: string;
  /** Null if quotes are plain text. */
  readonly quote: string | null;
  /** Equal to `quote` where quotes are doubled. */
  readonly escape: string | null;
  /** As `TextDecoder` names it. */
  readonly encoding: string;
  /** Whether the file has a row of names. */
  readonly header: boolean;
  /** The lines above the header or the first row. */
  readonly skipLines: number;
  /** Whether spaces after a delimiter were passed over. */
  readonly skipInitialSpace: boolean;
}

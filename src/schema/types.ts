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

/** The name of a column type other than an enum. */
export type ColumnType = keyof ValueOfType;

interface CommonSettings<Value> {
  /**
   * Which column of the file to read: a header name, a list of names to try, an index (negative counts from the end) or a
   * pattern. Null means that the file has no such column. Default: the key.
   */
  readonly from?: string | readonly string[] | number | RegExp | null | undefined;
  /** Which column to read if several have the same name, counting from 1. */
  readonly occurrence?: number | undefined;
  /** Allows the file to lack this column. Every row then gets the `fallback`, or null. */
  readonly optional?: boolean | undefined;
  /** Reads an empty cell, or one of the `nullValues`, as null. Otherwise such a cell is an error, except in a string column. */
  readonly nullable?: boolean | undefined;
  /** The value to use for an invalid or missing cell. */
  readonly fallback?: Value | null | undefined;
  /** Overrides the read option of the same name for this column. */
  readonly nullValues?: readonly string[] | undefined;
  /** Overrides the read option of the same name for this column. */
  readonly trim?: boolean | undefined;
}

interface Aliases {
  /** Maps a text that cannot be read to the text to read instead, such as `{ "61,0O": "61,00" }`. */
  readonly aliases?: Readonly<Record<string, string>> | undefined;
}

interface NumberFormat extends Aliases {
  /** The decimal mark. Default `"."`, or `","` if `thousands` is `"."`. */
  readonly decimal?: string | undefined;
  /** The mark between groups of digits, such as `","`. Default: none. */
  readonly thousands?: string | undefined;
  /** Text to ignore before or after the number, such as `"$"`. It does not change the value: `12%` is 12. */
  readonly unit?: string | readonly string[] | undefined;
  /** Reads `(4.20)` and `4.20-` as negative numbers. */
  readonly accounting?: boolean | undefined;
}

interface ListFormat {
  /** Reads each cell as a list of members, split at this text. */
  readonly separator?: string | undefined;
}

interface BooleanFormat extends Aliases {
  /** The words that mean true, in upper or lower case. They replace the default words. The first is used for writing. */
  readonly trueValues?: readonly string[] | undefined;
  /** The words that mean false, in upper or lower case. They replace the default words. The first is used for writing. */
  readonly falseValues?: readonly string[] | undefined;
}

interface DateFormat extends Aliases {
  /**
   * A `"day"` has no time, and a `"local"` time has no zone. Both are `Date`s: read them with the UTC getters. Default
   * `"instant"`.
   */
  readonly kind?: "instant" | "day" | "local" | undefined;
  /**
   * Lets a `"day"` column read timestamps, keeping the date as written. `"drop"` ignores the time; `"midnight"` allows only
   * 00:00.
   */
  readonly time?: "midnight" | "drop" | undefined;
  /**
   * The date layout, such as `"dd/MM/yyyy"`. Default: ISO 8601. With a list, a cell is read with the first layout that fits, and
   * written with the first in the list.
   */
  readonly layout?: string | readonly string[] | undefined;
  /** The zone of times that do not state one: an IANA name, or an offset such as `"+05:30"`. Default: UTC. */
  readonly timeZone?: string | undefined;
  /** Twelve month names to use instead of the English ones. */
  readonly months?: readonly string[] | undefined;
}

interface FloatFormat extends NumberFormat {
  /** The minimum number of decimal places to write. The number is then written without an exponent. */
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

/** The columns to read. Each key becomes a property of the rows. */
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

/** Checks column specs at compile time: no misspelled setting, no setting of another type, and no fallback outside the enum. */
export type CheckedColumns<Specs> = string extends keyof Specs
  ? unknown
  : { readonly [Key in keyof Specs]: CheckedSpec<Specs[Key]> };

/** How far a read has come. */
export interface Progress {
  /** The bytes read so far, as the source stores them: compressed bytes for a gzip file. */
  readonly bytesRead: number;
  /** The size of the source, if it is known. */
  readonly totalBytes: number | undefined;
  /** The number of rows returned so far. */
  readonly rows: number;
}

/** How a source is read. An option that is not set is detected, or takes its stated default. */
export interface ReadOptions<Specs extends Columns = Columns> {
  /** The columns to read, with their types. Without this, every column is read as a string. */
  readonly columns?: Specs | undefined;
  /** Also returns the columns that `columns` does not list, as unchanged text. All columns then come in the file's order. */
  readonly keepOtherColumns?: boolean | undefined;
  /** The text that separates fields. Default: detected. */
  readonly delimiter?: string | undefined;
  /** The character around quoted fields, or null if quotes are plain text. Default: detected, and usually `"`. */
  readonly quote?: string | null | undefined;
  /** What escapes a quote inside quotes, such as a backslash. Default: detected, and usually the quote itself. */
  readonly escape?: string | undefined;
  /**
   * Whether the first row holds the column names. Use `false` if it is data, or a list of names for a file that has no header.
   * `"auto"` assumes a header unless the first row is clearly data.
   */
  readonly header?: boolean | "auto" | readonly string[] | undefined;
  /**
   * An encoding that `TextDecoder` knows. Default: what the byte-order mark says, else UTF-8 if valid, else windows-1252 with a
   * warning.
   */
  readonly encoding?: string | undefined;
  /** The number of lines to skip above the header. Default: title lines are detected. */
  readonly skipLines?: number | undefined;
  /** The number of rows to skip after the header. They may have any number of fields. */
  readonly skipRows?: number | undefined;
  /** The number of rows to skip at the end, not counting blank ones. They may have any number of fields. At most 10,000. */
  readonly skipFooter?: number | undefined;
  /** Example rows, as lists of cells. `skipRows` then skips a row only if it has the same words and empty cells as an example. */
  readonly skipRowsLike?: readonly (readonly string[])[] | undefined;
  /** Example rows that limit what `skipFooter` skips, as `skipRowsLike` does for `skipRows`. */
  readonly skipFooterLike?: readonly (readonly string[])[] | undefined;
  /** The layout warnings that `infer` saw in the file, with their counts. A strict `check` accepts up to that many of each. */
  readonly knownWarnings?: Readonly<Record<string, number>> | undefined;
  /** The guesses in a mapping that nobody has confirmed. Each causes a warning while its column still has the guessed settings. */
  readonly unconfirmed?: readonly { readonly column: string; readonly settings: object }[] | undefined;
  /** What to do with rows that repeat the header. Default: keep them, with a warning. */
  readonly repeatedHeaders?: "keep" | "skip" | undefined;
  /** Records each row's line number, which `table.lineOf` needs. */
  readonly lineNumbers?: boolean | undefined;
  /** Drops the white space around unquoted text, and implies `skipInitialSpace`. Default false. */
  readonly trim?: boolean | undefined;
  /** Ignores spaces after a delimiter. Default: detected. */
  readonly skipInitialSpace?: boolean | undefined;
  /** Skips lines that start with this text. */
  readonly comment?: string | undefined;
  /** Texts that mean no value, such as `"NA"`, in addition to the empty cell. */
  readonly nullValues?: readonly string[] | undefined;
  /** For `readBatches`: every batch but the last has this many rows. */
  readonly batchSize?: number | undefined;
  /** The read ends after this many rows. */
  readonly limit?: number | undefined;
  /** Continues an earlier read of this source: pass a table's `position` to start after its rows. Null starts at the beginning. */
  readonly resume?: Position | null | undefined;
  /**
   * Renames the file's columns before they are matched to `columns`. It gets trimmed names, and may be called repeatedly for the
   * same one.
   */
  readonly transformHeader?: ((name: string, index: number) => string) | undefined;
  /** Whether a line of only spaces and delimiters is a row. Default `"skip"`. */
  readonly blankRows?: "skip" | "keep" | undefined;
  /**
   * What to do with rows that have more or fewer fields than the header. `"error"`, the default, refuses them unless the extra
   * fields are empty, and `"strict"` refuses those too. `"pad"` fills short rows, and `"cut"` also drops extra fields.
   */
  readonly ragged?: "error" | "strict" | "pad" | "cut" | undefined;
  /** What to do with an invalid row. Default `"throw"`. `"skip"` leaves it out, and reports it in `errors` and to `onSkip`. */
  readonly onInvalid?: "throw" | "skip" | undefined;
  /** The maximum size of a row, in bytes. A longer row is an error. Default 16 MiB. */
  readonly maxRecordBytes?: number | undefined;
  /** A row with more fields is an error. Default 100,000. */
  readonly maxColumns?: number | undefined;
  /** A category column with more different values is an error. Default 1,000,000. */
  readonly maxCategories?: number | undefined;
  /** The number of threads to read with, including the calling thread. Only for `fromFile`. Default 1. */
  readonly threads?: number | "auto" | undefined;
  /** Aborting this signal ends the read with the signal's reason, and closes the source. */
  readonly signal?: AbortSignal | undefined;
  /** Called for each batch, and once at the end. */
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  /** Called for every skipped row, with each of its faults and all of its bytes (UTF-8, without the line end). */
  readonly onSkip?: ((errors: readonly CsvError[], row: Uint8Array) => void) | undefined;
  /** Called once for each warning, before the rows that came with it are returned. */
  readonly onWarning?: ((warning: string) => void) | undefined;
  /** Called with a note on which rows `skipRows` and `skipFooter` have skipped. */
  readonly onNote?: ((note: string) => void) | undefined;
}

/** The format that a read used, whether given or detected. */
export interface Dialect {
  /** The text that separates fields. Default: detected. */
  readonly delimiter: string;
  /** The character around quoted fields, or null if quotes are plain text. */
  readonly quote: string | null;
  /** The character that escapes a quote. It equals `quote` if quotes are escaped by doubling. */
  readonly escape: string | null;
  /** The encoding, as `TextDecoder` names it. */
  readonly encoding: string;
  /** Whether the file has a row of names. */
  readonly header: boolean;
  /** The number of lines skipped above the header or the first row. */
  readonly skipLines: number;
  /** Whether spaces after a delimiter were ignored. */
  readonly skipInitialSpace: boolean;
}

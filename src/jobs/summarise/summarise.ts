// The helper types are not exported, so that a user's declaration files spell them out instead of importing this file.

import { checkOptions, isTextList, rule } from "../../base/rules.js";
import { contentsOf } from "../../table/table.js";
import type { Column, Table } from "../../table/types.js";
import { type Group, groupsOf } from "./add-up.js";

export type { Group };

/** Which columns `summarise` groups by, and which it adds up. */
export interface SummariseOptions {
  /** The columns to group by, of any type. A row counts under each item of a list. Without this, all rows form one group. */
  readonly by?: string | readonly string[] | undefined;
  /** Number or boolean columns. Nulls add nothing. */
  readonly sum?: string | readonly string[] | undefined;
}

type Series<One> = One | Iterable<One> | AsyncIterable<One>;

type AnyTables = Series<Table<unknown, unknown>>;

/** Infers an object key by key. For a caller's type parameter that gives its constraint, against which names can be checked. */
type OneByOne<Shape> = { [Key in keyof Shape]: Shape[Key] };

type TablesWith<Known> = Series<Table<unknown, OneByOne<Known>>>;

type ColumnsIn<Tables> =
  Tables extends Table<unknown, infer Columns>
    ? Columns
    : Tables extends Iterable<infer One> | AsyncIterable<infer One>
      ? One extends Table<unknown, infer Columns>
        ? Columns
        : unknown
      : unknown;

/** The type of a column's total, or `never` if the column cannot be summed. */
type TotalOf<Summed> = Summed extends { readonly type: "decimal" }
  ? string
  : "~float" extends keyof Summed
    ? number
    : Summed extends Column<infer Cell>
      ? TotalOfCell<Cell, Summed>
      : never;

type TotalOfCell<Cell, Summed> = Summed extends { readonly values: unknown }
  ? Cell extends bigint
    ? bigint
    : Cell extends boolean
      ? number
      : Cell extends number
        ? number | bigint
        : never
  : never;

/** An empty list counts as null. */
type KeyOfCell<Cell> = Cell extends readonly (infer Item)[] ? Item | null : Cell extends Date | bigint ? string : Cell;

/** The names that a column is known by. A key such as `2031` is given as text. */
type NamesOf<Columns> = `${keyof Columns & (string | number)}`;

/** The column with this name, or `unknown` if it is not declared. */
type ColumnNamed<Columns, Name> = string extends Name
  ? unknown
  : {
        [Key in keyof Columns as string extends Key ? never : `${Key & (string | number)}`]: Columns[Key];
      } extends infer Declared
    ? Name extends keyof Declared
      ? Declared[Name]
      : unknown
    : never;

type KeyOf<Columns, Name> = Columns extends unknown
  ? ColumnNamed<Columns, Name> extends Column<infer Cell>
    ? Extract<KeyOfCell<Cell>, Group["key"][number]>
    : Group["key"][number]
  : never;

type SumOf<Columns, Name> = Columns extends unknown
  ? unknown extends ColumnNamed<Columns, Name>
    ? Group["sums"][string]
    : TotalOf<ColumnNamed<Columns, Name>>
  : never;

type OptionOf<Options, Name extends keyof SummariseOptions> = Options extends unknown
  ? Name extends keyof Options
    ? Options[Name]
    : undefined
  : never;

type NamesIn<Given> = Extract<Given extends readonly (infer Name)[] ? Name : Given, string>;

/** The type of a group's `key`: a tuple, or an array of any length if `by` may be undefined. */
type KeysOf<Columns, By> = [By] extends [string]
  ? [KeyOf<Columns, By>]
  : [By] extends [readonly string[]]
    ? { -readonly [At in keyof By]: KeyOf<Columns, By[At]> }
    : readonly KeyOf<Columns, NamesIn<By>>[];

/** It is still a `Group`, so its sums can be looked up by any string. */
type GroupOf<Tables, Options> = {
  readonly key: KeysOf<ColumnsIn<Tables>, OptionOf<Options, "by">>;
  readonly sums: { readonly [Name in NamesIn<OptionOf<Options, "sum">>]: SumOf<ColumnsIn<Tables>, Name> };
} & Group;

type Summable<Columns> = {
  [Key in keyof Columns as [TotalOf<Columns[Key]>] extends [never] ? never : Key]: Columns[Key];
};

/** Any name will do unless all the columns are declared. */
type Allowed<Columns, Fit> = [keyof Columns] extends [never]
  ? string
  : string extends keyof Columns
    ? string
    : NamesOf<Fit>;

/** A name that is known only as a string is checked when the program runs. */
type Names<Name, Given> =
  Name | readonly Name[] | undefined | (string extends NamesIn<Given> ? string | readonly string[] : never);

/** No value has this type. It only lets TypeScript infer `Options` without accepting whatever is passed. */
type Inferred<Options> = OneByOne<Options> & ([Options] extends [never] ? unknown : never);

/** The options that fit these columns, with no misspelled name. */
type OptionsFor<Columns, Options> =
  | Inferred<Options>
  | ({
      readonly by?: Names<Allowed<Columns, Columns>, OptionOf<Options, "by">>;
      readonly sum?: Names<Allowed<Columns, Summable<Columns>>, OptionOf<Options, "sum">>;
    } & { readonly [Name in Exclude<keyof Options, keyof SummariseOptions>]: never });

const NAMES = rule("the key of a column, or a list of them", (value) => isTextList([value].flat()));

/**
 * Counts and sums a table, or a series of tables, by groups. Returns only the groups that occur, sorted with members in ordinal
 * order, numbers and dates ascending, and null last.
 */
export async function summarise<
  Tables extends AnyTables,
  Known,
  const Options extends SummariseOptions = SummariseOptions,
>(
  tables: Tables | TablesWith<Known>,
  options: OptionsFor<NoInfer<Known>, Options> = {} as never,
): Promise<GroupOf<Tables, Options>[]> {
  checkOptions(options, { by: NAMES, sum: NAMES }, "bad_option", "summarise");
  const { by, sum } = options as SummariseOptions;
  return (await groupsOf(contentsOf(tables), [by ?? []].flat(), [sum ?? []].flat())) as GroupOf<Tables, Options>[];
}

import { CsvError } from "../base/errors.js";
import type { MatchMode } from "../base/fold.js";
import { ANYTHING, checkOptions, isRecord, isTextList, matching, rule, TEXT_LIST } from "../base/rules.js";
import { printable, show } from "../base/text.js";
import type { CellType } from "../column/cell-type.js";
import { defineEnum } from "../enum/define-enum.js";
import type { EnumOptions, EnumValue } from "../enum/types.js";
import { ENUM_COLUMN_KEYS } from "./column-plan.js";
import { adviseOnForeignOption } from "./foreign-options.js";
import { parserOf } from "./formats.js";
import { ONLY_FOR_READS, READ_RULES, toSettings } from "./settings.js";
import type { ColumnType, ReadOptions } from "./types.js";

export const SCHEMA_VERSION = 1;

/** One column in a schema file: a column spec as JSON. */
export interface SchemaColumn extends EnumOptions {
  /** The column's type. An `"enum"` also needs `members`. */
  readonly type: ColumnType | "enum";
  /** The labels of an enum, or an object from each name to its value. */
  readonly members?: readonly string[] | Readonly<Record<string, EnumValue>> | undefined;
  /** How far a text may differ from a label and still match it. Default `"style"`. */
  readonly match?: MatchMode | undefined;
  /** Reads each cell as a list of members, split at this text. */
  readonly separator?: string | undefined;
  /** Allows the file to lack this column. Every row then gets the `fallback`, or null. */
  readonly optional?: boolean | undefined;
  /** Text to ignore before or after the number, such as `"$"`. It does not change the value: `12%` is 12. */
  readonly unit?: string | readonly string[] | undefined;
  /** Reads `(4.20)` and `4.20-` as negative numbers. */
  readonly accounting?: boolean | undefined;
  /** The words that mean true, in upper or lower case. They replace the default words. The first is used for writing. */
  readonly trueValues?: readonly string[] | undefined;
  /** The words that mean false, in upper or lower case. They replace the default words. The first is used for writing. */
  readonly falseValues?: readonly string[] | undefined;
  /**
   * Which column of the file to read: a header name, a list of names to try, an index (negative counts from the end) or a
   * pattern. Null means that the file has no such column. Default: the key.
   */
  readonly from?:
    | string
    | readonly string[]
    | number
    | { readonly pattern: string; readonly flags?: string }
    | null
    | undefined;
  /** Which column to read if several have the same name, counting from 1. */
  readonly occurrence?: number | undefined;
  /** An empty cell, or one of the `nullValues`, is null. */
  readonly nullable?: boolean | undefined;
  /** The value to use for an invalid or missing cell. Write a bigint or a date as a string. */
  readonly fallback?: string | number | boolean | null | undefined;
  /** Overrides the read option of the same name for this column. */
  readonly nullValues?: readonly string[] | undefined;
  /** Overrides the read option of the same name for this column. */
  readonly trim?: boolean | undefined;
  /** The decimal mark. Default `"."`, or `","` where `thousands` is `"."`. */
  readonly decimal?: string | undefined;
  /** The mark between groups of digits. Default: none. */
  readonly thousands?: string | undefined;
  /** The number of decimal places: exact for a decimal, and the minimum to write for a float. */
  readonly scale?: number | undefined;
  /**
   * The date layout, such as `"dd/MM/yyyy"`. Default: ISO 8601. With a list, a cell is read with the first layout that fits, and
   * written with the first in the list.
   */
  readonly layout?: string | readonly string[] | undefined;
  /** A `"day"` has no time, and a `"local"` time no zone. Default `"instant"`. */
  readonly kind?: "instant" | "day" | "local" | undefined;
  /**
   * Lets a `"day"` column read timestamps, keeping the date as written. `"drop"` ignores the time; `"midnight"` allows only
   * 00:00.
   */
  readonly time?: "midnight" | "drop" | undefined;
  /** The zone of times that do not state one: an IANA name, or an offset such as `"+05:30"`. Default: UTC. */
  readonly timeZone?: string | undefined;
  /** Twelve month names to use instead of the English ones. */
  readonly months?: readonly string[] | undefined;
}

/** A text of a file that matches no member of its column. */
export interface UnknownValue {
  /** The key of the column. */
  readonly column: string;
  /** Its commonest spelling. */
  readonly value: string;
  /** The number of cells that have this value. */
  readonly count: number;
  /** Up to three labels that are near it, the likeliest first. They are for a person to choose from, and may all be wrong. */
  readonly candidates: readonly string[];
}

/** A value that may be the same thing as a member. It changes nothing until it is accepted. */
export interface Suggestion {
  /** The key of the column. */
  readonly column: string;
  /** A label among the column's members, or a text that matches none of them. */
  readonly value: string;
  /** The label of the member that `value` may be. */
  readonly member: string;
  /** The number of rows that have `value`. */
  readonly count: number;
  /** A word such as `"typo"`, `"spelling"` or `"abbreviation"`. Later releases may have more. */
  readonly reason: string;
}

export interface Seen {
  /** The names of the columns. */
  readonly headers?: readonly string[] | undefined;
  /** Rows that looked like totals, and that a person has said to be data. */
  readonly dataRows?: readonly (readonly string[])[] | undefined;
  /** The questions that were answered with no change to a setting. */
  readonly confirmed?: readonly string[] | undefined;
}

/** The content of a schema file: the read options as JSON. */
export interface Schema
  extends Omit<
    ReadOptions,
    "columns" | "resume" | "transformHeader" | "signal" | "onProgress" | "onSkip" | "onWarning" | "onNote"
  > {
  /** The format of the schema file. */
  readonly version?: typeof SCHEMA_VERSION | undefined;
  /** The columns to read. Each key becomes a property of the rows. */
  readonly columns?: Readonly<Record<string, ColumnType | SchemaColumn>> | undefined;
  /** For people. The reader ignores them. */
  readonly notes?: readonly string[] | undefined;
  /**
   * Identifies the `notes` that `infer` wrote, each by a hash of its text. Other notes were written by a person, and are always
   * kept.
   */
  readonly generatedNotes?:
    | readonly { readonly id: string; readonly code: string; readonly column?: string | undefined }[]
    | undefined;
  /** Values that may be the same as a member, for a person to review. The reader ignores them. */
  readonly suggestions?: readonly Suggestion[] | undefined;
  /** In a mapping: the values that are left to decide on, commonest first. The reader ignores them. */
  readonly unknown?: readonly UnknownValue[] | undefined;
  /** In a mapping: the open questions on columns, formats and rows. While there is one, `loadSchema` refuses the mapping. */
  readonly questions?: readonly { readonly id: string; readonly text: string }[] | undefined;
  /** In a mapping: what the sender's earlier files looked like, used to spot what is new in a later file. The reader ignores it. */
  readonly seen?: Seen | undefined;
  /** For editors: the path to the JSON Schema `enumcsv/schema.json`. */
  readonly $schema?: string | undefined;
}

const OBJECT_LIST = rule("a list of objects", (value) => Array.isArray(value) && value.every(isRecord));

const SCHEMA_RULES = {
  ...READ_RULES,
  resume: ONLY_FOR_READS,
  version: rule(`${SCHEMA_VERSION} (a later one needs a newer enumcsv)`, (value) => value === SCHEMA_VERSION),
  notes: TEXT_LIST,
  suggestions: rule("a list", Array.isArray),
  generatedNotes: OBJECT_LIST,
  unknown: OBJECT_LIST,
  questions: OBJECT_LIST,
  seen: rule(
    "an object of lists, as a mapping has it",
    (value) =>
      isRecord(value) &&
      Array.isArray(value.dataRows ?? []) &&
      [value.headers ?? [], value.confirmed ?? [], ...((value.dataRows ?? []) as unknown[])].every(isTextList),
  ),
  $schema: matching("a string", /^/),
};

/** The keys that an enum column may have. Their values are checked later, where they are used. */
const ENUM_KEYS = Object.fromEntries(
  ["members", "aliases", "match", "accept", ...ENUM_COLUMN_KEYS].map((key) => [key, ANYTHING]),
);

const asItIs = (fallback: unknown): unknown => fallback;

/**
 * Converts a fallback from JSON, which has no bigint or date. One that cannot be converted is left for the column's rules to
 * refuse.
 */
const REVIVERS: Readonly<Record<CellType, (fallback: unknown) => unknown>> = {
  enum: asItIs,
  category: asItIs,
  string: asItIs,
  int: asItIs,
  float: asItIs,
  boolean: asItIs,
  bigint: (fallback) =>
    Number.isSafeInteger(fallback) || (typeof fallback === "string" && /^-?\d+$/.test(fallback))
      ? BigInt(fallback as string | number)
      : fallback,
  decimal: (fallback) => (typeof fallback === "number" ? String(fallback) : fallback),
  date(fallback) {
    const time = typeof fallback === "string" ? parserOf({ type: "date" })(fallback) : undefined;
    return time === undefined ? fallback : new Date(time as number);
  },
};

function reviveFallback(type: unknown, fallback: unknown): unknown {
  return typeof type === "string" && Object.hasOwn(REVIVERS, type) ? REVIVERS[type as CellType](fallback) : fallback;
}

function reviveColumn(key: string, spec: unknown): unknown {
  if (!isRecord(spec)) return spec;
  if (spec.type === "enum") checkOptions(spec, ENUM_KEYS, "bad_schema", `the column ${show(key)}`);
  try {
    const revived: Record<string, unknown> = { ...spec, fallback: reviveFallback(spec.type, spec.fallback) };
    if (isRecord(spec.from) && typeof spec.from.pattern === "string")
      revived.from = new RegExp(spec.from.pattern, spec.from.flags as string);
    if (spec.type !== "enum") return revived;
    const { members, aliases, match, accept, ...rest } = revived;
    return { ...rest, type: defineEnum(members as string[], { aliases, match, accept } as EnumOptions<string>) };
  } catch (error) {
    if (error instanceof CsvError && error.code !== "bad_schema") throw error;
    const { suggestion } = error as CsvError;
    throw new CsvError("bad_schema", `In the column ${show(key)}: ${(error as Error).message}`, {
      column: key,
      suggestion,
    });
  }
}

const NOT_OPTIONS = [
  "version",
  "columns",
  "notes",
  "generatedNotes",
  "suggestions",
  "unknown",
  "questions",
  "seen",
  "$schema",
] as const;

export type SchemaOptions = Omit<Schema, (typeof NOT_OPTIONS)[number]>;

/** The read options of a schema, without its columns. */
export function optionsIn(schema: Schema): SchemaOptions {
  return Object.fromEntries(
    Object.entries(schema).filter(([name]) => !(NOT_OPTIONS as readonly string[]).includes(name)),
  );
}

/** Turns the content of a schema file into read options. Throws `bad_schema` or `bad_option` if it is wrong. */
export function loadSchema(schema: unknown): ReadOptions {
  if (!isRecord(schema))
    throw new CsvError("bad_schema", `A schema is an object, as JSON.parse gives it, not ${show(schema)}.`);
  const { columns } = schema;
  const options: Record<string, unknown> = optionsIn(schema);
  const others = Object.entries(schema).filter(([name]) => !Object.hasOwn(options, name));
  // Checked before the options: a newer format may have unknown options, and its version is the more useful error.
  checkOptions(Object.fromEntries(others), SCHEMA_RULES, "bad_schema", "a schema");
  const [open] = (schema as Schema).questions ?? [];
  if (open)
    throw new CsvError(
      "bad_schema",
      `The mapping has an open question. ${printable(String(open.text))} Answer it with enumcsv map, or with inferMapping.`,
    );
  checkOptions(options, SCHEMA_RULES, "bad_option", "a schema", adviseOnForeignOption);
  if (isRecord(columns))
    options.columns = Object.fromEntries(Object.entries(columns).map(([key, spec]) => [key, reviveColumn(key, spec)]));
  toSettings(options);
  return options;
}

import type { Notice, NoticeCode } from "../base/notice.js";
import type { Schema } from "../schema/load-schema.js";
import type { ReadOptions } from "../schema/types.js";

export interface JudgeOptions extends Omit<ReadOptions, "columns" | "keepOtherColumns"> {
  /** The share of a column's cells that may fail its type. With the default, 0, the schema passes `check`. */
  readonly tolerance?: number | undefined;
}

/** Options that are not stored in a schema, as they control the run and do not describe the file. */
const NOT_CARRIED = /^(columns|keepOtherColumns|tolerance|limit|batchSize|threads|signal|transformHeader|on[A-Z].*)$/;

/** The options that go into a schema. */
export function carriedOptions(options: JudgeOptions): Schema {
  return Object.fromEntries(
    Object.entries(options).filter(
      ([name, value]) => value !== undefined && value !== "auto" && !NOT_CARRIED.test(name),
    ),
  );
}

/**
 * A schema's options, overridden by a call's. If the call gives a number of rows to skip, the stored examples of such rows are
 * dropped.
 */
export function overridden<Options extends ReadOptions | Schema>(stored: Options, given: Options): Options {
  const isGiven = ([name, value]: [string, unknown]): boolean =>
    value !== undefined && !(name === "header" && value === "auto");
  const isVoid = (name: string): boolean =>
    (name === "skipRowsLike" && given.skipRows !== undefined) ||
    (name === "skipFooterLike" && given.skipFooter !== undefined);
  const kept = Object.entries(stored).filter(([name]) => !isVoid(name));
  return Object.fromEntries([...kept, ...Object.entries(given).filter(isGiven)]) as Options;
}

/** The warnings about a file's layout, as opposed to those about an odd row or cell. */
const OF_THE_LAYOUT: readonly NoticeCode[] = [
  "title_lines",
  "encoding_fallback",
  "space_after_delimiter",
  "unnamed_first_column",
  "doubtful_header",
  "unused_delimiter",
  "other_delimiter",
  "other_quote",
];

/** The option that lets a strict `check` pass a file that is laid out like the one with these warnings. */
export function knowing(warnings: readonly Notice[], { knownWarnings }: Schema = {}): Pick<Schema, "knownWarnings"> {
  const known = { ...knownWarnings };
  for (const { code, count = 1 } of warnings)
    if (OF_THE_LAYOUT.includes(code)) known[code] = Math.max(count, known[code] ?? 0);
  return Object.keys(known).length > 0 ? { knownWarnings: known } : {};
}

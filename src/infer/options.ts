import type { Schema } from "../schema/load-schema.js";
import type { ReadOptions } from "../schema/types.js";

export interface JudgeOptions extends Omit<ReadOptions, "columns" | "keepOtherColumns"> {
  /** The share of a column's cells that may fail its type. With the default, 0, the schema passes `check`. */
  readonly tolerance?: number | undefined;
}

/** These say how to run, not how the file is written. */
const NOT_CARRIED = /^(columns|keepOtherColumns|tolerance|limit|batchSize|threads|signal|transformHeader|on[A-Z].*)$/;

/** The options that go into a schema. */
export function carriedOptions(options: JudgeOptions): Schema {
  return Object.fromEntries(
    Object.entries(options).filter(
      ([name, value]) => value !== undefined && value !== "auto" && !NOT_CARRIED.test(name),
    ),
  );
}

/** The options of a call that take the place of a schema's. */
export function overridesIn(options: ReadOptions): ReadOptions {
  return Object.fromEntries(
    Object.entries(options).filter(([name, value]) => value !== undefined && !(name === "header" && value === "auto")),
  );
}

/** The options of `inferSchema`: those of a read, and its own. */
export interface InferOptions extends JudgeOptions {
  /** The content of a schema file, to be updated: all that it says is kept, and what is new in the source is added. */
  readonly schema?: Schema | undefined;
  /**
   * The columns that are wanted: the content of a schema file, or `{ columns }` as for a read. The result is then a
   * mapping, which reads the source as exactly those columns. `schema` may be an earlier mapping.
   */
  readonly target?: Schema | ReadOptions | undefined;
  /** Makes each suggested value an alias of its member. */
  readonly mergeSuggested?: boolean | undefined;
}

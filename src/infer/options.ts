import type { Schema } from "../schema/load-schema.js";
import type { ReadOptions } from "../schema/types.js";

export interface JudgeOptions extends Omit<ReadOptions, "columns" | "keepOtherColumns"> {
  /** The share of a column's cells that may fail its type. With the default, 0, the schema passes `check`. */
  readonly tolerance?: number | undefined;
}

/** The options of `inferSchema`: those of a read, and its own. */
export interface InferOptions extends JudgeOptions {
  /** The content of a schema file, to be updated: all that it says is kept, and what is new in the source is added. */
  readonly schema?: Schema | undefined;
  /** Makes each suggested value an alias of its member. */
  readonly mergeSuggested?: boolean | undefined;
}

import type { JudgeOptions } from "../infer/options.js";
import type { Schema } from "../schema/load-schema.js";
import type { TargetSpec } from "./target.js";

/** The options of `inferSchema`: those of a read, and its own. */
export interface InferOptions extends JudgeOptions {
  /** The content of a schema file, to be updated: all that it says is kept, and what is new in the source is added. */
  readonly schema?: Schema | undefined;
  /**
   * The columns that are wanted, as for `inferMapping`. The result is then a mapping, which takes likely columns and
   * formats as guesses, and warns of them in every read. `schema` may be an earlier mapping.
   */
  readonly target?: TargetSpec | undefined;
  /** Makes each suggested value an alias of its member. */
  readonly mergeSuggested?: boolean | undefined;
}

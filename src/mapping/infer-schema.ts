import type { Schema } from "../schema/load-schema.js";
import type { Source } from "../source/source.js";
import { draftSchema, mergeAnswers } from "./draft-schema.js";
import type { InferOptions } from "./infer-options.js";

/**
 * Proposes a schema that loses nothing, with `notes` on what it merged and what it left open, and `suggestions` of what
 * else may be merged. `limit` makes it read a sample. The options that say how the file is written, given or found, are
 * carried into a new schema. With `target` it gives a mapping, whose `unknown` lists the values that match no member.
 */
export async function inferSchema(source: Source, options: InferOptions = {}): Promise<Schema> {
  const draft = await draftSchema(source, options);
  if (options.mergeSuggested) await draft.answer(mergeAnswers(draft.schema));
  return draft.schema;
}

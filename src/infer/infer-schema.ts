import { FLAG, isRecord, rule } from "../base/rules.js";
import { plural } from "../base/text.js";
import { jobSettings } from "../read/job-settings.js";
import { SCHEMA_VERSION, type Schema } from "../schema/load-schema.js";
import type { Source } from "../source/source.js";
import { judge } from "./judge.js";
import type { InferOptions, JudgeOptions } from "./options.js";
import { acceptSuggestions, suggestFor, withSuggestions } from "./suggestions.js";
import { updateSchema } from "./update/update-schema.js";
import { notesOnColumn, specOf } from "./verdict.js";

const RULES = {
  tolerance: rule("a share from 0 to 1", (value) => typeof value === "number" && value >= 0 && value <= 1),
  schema: rule("the content of a schema file", isRecord),
  mergeSuggested: FLAG,
};

/** These say how to run, not how the file is written. */
const NOT_CARRIED = /^(columns|keepOtherColumns|tolerance|limit|batchSize|threads|signal|on[A-Z].*)$/;

async function proposeSchema(source: Source, options: JudgeOptions): Promise<Schema> {
  const verdict = await judge(source, options);
  const { rows, warnings, decisions, doubts, columns } = verdict;
  for (const doubt of doubts) options.onWarning?.(doubt);
  const notes = [
    ...warnings,
    ...decisions,
    ...doubts,
    ...(rows === options.limit ? [`Only the first ${plural(rows, "row")} were read, so later rows may not fit.`] : []),
    ...columns.flatMap(notesOnColumn),
  ];
  const carried = Object.entries({ ...options, ...verdict.options }).filter(
    ([name, value]) => value !== undefined && value !== "auto" && !NOT_CARRIED.test(name),
  );
  const specs = Object.fromEntries(columns.map((column) => [column.key, specOf(column)]));
  return withSuggestions(
    { version: SCHEMA_VERSION, ...Object.fromEntries(carried), columns: specs, notes },
    columns.flatMap(({ key, members }) => suggestFor(key, members)),
  );
}

/**
 * Proposes a schema that loses nothing, with `notes` on what it merged and what it left open, and `suggestions` of what
 * else may be merged. `limit` makes it read a sample. The options that say how the file is written, given or found, are
 * carried into a new schema.
 */
export async function inferSchema(source: Source, options: InferOptions = {}): Promise<Schema> {
  jobSettings(source, options, RULES, "inferSchema");
  const { schema: old, mergeSuggested, ...asked } = options;
  const schema = await (old ? updateSchema(source, old, asked) : proposeSchema(source, asked));
  return mergeSuggested ? acceptSuggestions(schema) : schema;
}

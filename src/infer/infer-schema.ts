import { notice, tellWarning, wordNotice, wordNotices } from "../base/notice.js";
import { FLAG, isRecord, rule } from "../base/rules.js";
import { plural } from "../base/text.js";
import { jobSettings } from "../read/job-settings.js";
import { SCHEMA_VERSION, type Schema } from "../schema/load-schema.js";
import type { Source } from "../source/source.js";
import { judge } from "./judge.js";
import type { InferOptions, JudgeOptions } from "./options.js";
import type { Draft } from "./stored-notes.js";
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

async function proposeSchema(source: Source, options: JudgeOptions): Promise<Draft> {
  const verdict = await judge(source, options);
  const { rows, warnings, decisions, doubts, columns } = verdict;
  for (const doubt of doubts) tellWarning(options.onWarning, doubt);
  const notices = [
    ...warnings,
    ...decisions,
    ...doubts,
    ...(rows === options.limit
      ? [notice("remark", `Only the first ${plural(rows, "row")} were read, so later rows may not fit.`)]
      : []),
    ...columns.flatMap(notesOnColumn),
  ];
  const carried = Object.entries({ ...options, ...verdict.options }).filter(
    ([name, value]) => value !== undefined && value !== "auto" && !NOT_CARRIED.test(name),
  );
  const specs = Object.fromEntries(columns.map((column) => [column.key, specOf(column)]));
  const schema = withSuggestions(
    { version: SCHEMA_VERSION, ...Object.fromEntries(carried), columns: specs, notes: wordNotices(notices) },
    columns.flatMap(({ key, members }) => suggestFor(key, members)),
  );
  return { schema, notices: new Map(notices.map((one) => [wordNotice(one), one])) };
}

/** As `inferSchema`, with no suggestion merged, and with the data of the notes. */
export async function draftSchema(source: Source, options: InferOptions): Promise<Draft> {
  jobSettings(source, options, RULES, "inferSchema");
  const { schema: old, mergeSuggested, ...asked } = options;
  return old ? updateSchema(source, old, asked) : proposeSchema(source, asked);
}

/**
 * Proposes a schema that loses nothing, with `notes` on what it merged and what it left open, and `suggestions` of what
 * else may be merged. `limit` makes it read a sample. The options that say how the file is written, given or found, are
 * carried into a new schema.
 */
export async function inferSchema(source: Source, options: InferOptions = {}): Promise<Schema> {
  const { schema } = await draftSchema(source, options);
  return options.mergeSuggested ? acceptSuggestions(schema) : schema;
}

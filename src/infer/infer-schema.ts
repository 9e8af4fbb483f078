import { notice, tellWarning, wordNotice } from "../base/notice.js";
import { FLAG, isRecord, rule } from "../base/rules.js";
import { plural } from "../base/text.js";
import { jobSettings } from "../read/job-settings.js";
import { loadSchema, SCHEMA_VERSION, type Schema } from "../schema/load-schema.js";
import type { Source } from "../source/source.js";
import { closingOnError } from "../source/source.js";
import type { Decision } from "./decisions.js";
import { acceptSuggestions } from "./decisions.js";
import { judge } from "./judge.js";
import type { InferOptions, JudgeOptions } from "./options.js";
import { carriedOptions, knowing } from "./options.js";
import { type Draft, toNote } from "./stored-notes.js";
import { suggestFor, withSuggestions } from "./suggestions.js";
import type { Mapper } from "./target/mapping.js";
import { openMapper } from "./target/open-mapper.js";
import { updateSchema } from "./update/update-schema.js";
import { notesOnBadRows, notesOnColumn, specOf } from "./verdict.js";

const RULES = {
  tolerance: rule("a share from 0 to 1", (value) => typeof value === "number" && value >= 0 && value <= 1),
  schema: rule("the content of a schema file", isRecord),
  target: rule("the content of a schema file, or an object with columns", isRecord),
  mergeSuggested: FLAG,
};

async function proposeSchema(source: Source, options: JudgeOptions): Promise<Draft> {
  const verdict = await judge(source, options);
  const { rows, warnings, decisions, doubts, columns } = verdict;
  for (const doubt of doubts) tellWarning(options.onWarning, doubt);
  const notices = [
    ...warnings,
    ...decisions,
    ...doubts,
    ...notesOnBadRows(verdict.skipped),
    ...(rows === options.limit
      ? [notice("remark", `Only the first ${plural(rows, "row")} were read, so later rows may not fit.`)]
      : []),
    ...columns.flatMap(notesOnColumn),
  ];
  const carried = carriedOptions({ ...options, ...verdict.options });
  const specs = Object.fromEntries(columns.map((column) => [column.key, specOf(column)]));
  const schema = withSuggestions(
    { version: SCHEMA_VERSION, ...carried, ...knowing(warnings, carried), columns: specs },
    columns.flatMap(({ key, members }) => suggestFor(key, members)),
    notices.map(toNote),
  );
  return { schema, notices: new Map(notices.map((one) => [wordNotice(one), one])) };
}

/** A draft that can take decisions. A mapping is then made anew, as one decision may settle other values too. */
export interface OpenDraft extends Draft {
  decide(decisions: readonly Decision[]): OpenDraft;
}

function toOpenDraft(draft: Draft, mapper?: Mapper): OpenDraft {
  return {
    ...draft,
    decide(decisions) {
      const schema = acceptSuggestions(draft.schema, decisions);
      return toOpenDraft(mapper ? mapper.map(schema) : { ...draft, schema }, mapper);
    },
  };
}

/** As `inferSchema`, with no suggestion merged, and with the data of the notes. */
export async function draftSchema(source: Source, options: InferOptions): Promise<OpenDraft> {
  jobSettings(source, options, RULES, "inferSchema");
  const { schema: old, target, mergeSuggested, ...asked } = options;
  if (!target) return toOpenDraft(await (old ? updateSchema(source, old, asked) : proposeSchema(source, asked)));
  if (old) closingOnError(source, () => loadSchema(old));
  const mapper = await openMapper(source, target, asked, old);
  return toOpenDraft(mapper.map(old), mapper);
}

/**
 * Proposes a schema that loses nothing, with `notes` on what it merged and what it left open, and `suggestions` of what
 * else may be merged. `limit` makes it read a sample. The options that say how the file is written, given or found, are
 * carried into a new schema. With `target` it gives a mapping, whose `unknown` lists the values that match no member.
 */
export async function inferSchema(source: Source, options: InferOptions = {}): Promise<Schema> {
  const draft = await draftSchema(source, options);
  return (options.mergeSuggested ? draft.decide(draft.schema.suggestions ?? []) : draft).schema;
}

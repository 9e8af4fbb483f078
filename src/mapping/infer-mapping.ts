import { FLAG, isRecord, rule } from "../base/rules.js";
import type { JudgeOptions } from "../infer/options.js";
import { jobSettings } from "../read/job-settings.js";
import type { Schema } from "../schema/load-schema.js";
import type { Source } from "../source/source.js";
import type { Answer, Question } from "./questions.js";
import { acceptSuggested, MappingSession } from "./session.js";
import { TARGET_RULE, type TargetSpec } from "./target.js";

/** The options of `inferMapping`: those of a read, and its own. */
export interface MappingOptions extends Omit<JudgeOptions, "tolerance"> {
  /** The content of a schema file, `{ columns }` as for a read, a Standard Schema such as zod's, or the JSON Schema of a row. */
  readonly target: TargetSpec;
  /** This sender's mapping, from an earlier call. Its answers are kept. */
  readonly mapping?: Schema | undefined;
  /** From the `id` of a question to its answer. They may open further questions. */
  readonly answers?: Readonly<Record<string, Answer | undefined>> | undefined;
  /** Takes every suggested answer, after `answers`. */
  readonly acceptSuggested?: boolean | undefined;
}

/** What `inferMapping` has found. */
export interface MappingResult {
  /** Plain JSON to store. `loadSchema` takes it once no question on a column, a format or rows is open. */
  readonly mapping: Schema;
  /** For each column of the target: the header that it reads, its index in a file with no header, or null. */
  readonly columns: readonly { readonly column: string; readonly from: string | number | null }[];
  /** What is still open: first columns, then rows, formats and values. */
  readonly questions: readonly Question[];
}

const RULES = {
  target: TARGET_RULE,
  mapping: rule("the mapping that an earlier call gave", isRecord),
  answers: rule("an object from the ids of questions to their answers", isRecord),
  acceptSuggested: FLAG,
};

/** Maps a source onto a target. What is sure is done, and the rest comes back as questions, some with a suggested answer. */
export async function inferMapping(source: Source, options: MappingOptions): Promise<MappingResult> {
  jobSettings(source, { ...options, target: options?.target ?? null }, RULES, "inferMapping");
  const { target, mapping, answers = {}, acceptSuggested: accepts, ...asked } = options;
  const session = await MappingSession.open(source, target, asked, mapping);
  const given = Object.entries(answers).filter((entry): entry is [string, Answer] => entry[1] !== undefined);
  await session.answer(new Map(given));
  if (accepts) await acceptSuggested(session);
  const { survey, placer } = session.mapper;
  const columns = session.draft.placements.map(({ key, field }) => ({
    column: key,
    from: field === undefined ? null : survey.hasNames ? placer.fields[field].label : field,
  }));
  return { mapping: session.mapping, columns, questions: session.questions };
}

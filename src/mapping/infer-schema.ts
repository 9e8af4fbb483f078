import { type Notice, tellWarning } from "../base/notice.js";
import { FLAG, isRecord, rule } from "../base/rules.js";
import type { JudgeOptions } from "../infer/options.js";
import { proposeSchema } from "../infer/propose-schema.js";
import type { Draft } from "../infer/stored-notes.js";
import type { Survey } from "../infer/survey.js";
import { updateSchema } from "../infer/update-schema.js";
import { notesOnUnseen } from "../infer/verdict.js";
import { jobSettings } from "../read/job-settings.js";
import { loadSchema, type Schema } from "../schema/load-schema.js";
import { toSettings } from "../schema/settings.js";
import type { Source } from "../source/source.js";
import { type Answers, applyAnswers } from "./answers.js";
import { type GuessedMapping, mapByGuessing } from "./guesses.js";
import { idOfValue, type Question, toQuestion, valueQuestions } from "./questions.js";
import { type Answerable, MappingSession } from "./session.js";
import { TARGET_RULE, type TargetSpec } from "./target.js";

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

const RULES = {
  tolerance: rule("a share from 0 to 1", (value) => typeof value === "number" && value >= 0 && value <= 1),
  schema: rule("the content of a schema file", isRecord),
  target: TARGET_RULE,
  mergeSuggested: FLAG,
};

/** A draft whose values can be decided on. */
export interface OpenDraft extends Answerable, Draft {
  /** Of a mapping: the questions that keep the file from being read rightly. */
  readonly open: readonly Question[];
}

/** On how a source is read, and on its rows. */
export function notesOnSource(survey: Survey, limit: number | undefined): Notice[] {
  return [...survey.warnings, ...survey.decisions, ...survey.doubts, ...notesOnUnseen(survey, limit)];
}

/** A mapping is made anew by `remap`, as one answer may settle other values too. */
function toOpenDraft(first: Draft | GuessedMapping, remap?: (mapping: Schema) => GuessedMapping): OpenDraft {
  let draft = first;
  return {
    get schema() {
      return draft.schema;
    },
    get notices() {
      return draft.notices;
    },
    get open() {
      return "open" in draft ? draft.open.map(toQuestion) : [];
    },
    get questions() {
      return valueQuestions(draft.schema);
    },
    async answer(answers) {
      const { schema } = applyAnswers(draft.schema, [], answers);
      draft = remap?.(schema) ?? { ...draft, schema };
    },
  };
}

/** As `inferSchema`, with no suggestion merged, and with the data of the notes. */
export async function draftSchema(source: Source, options: InferOptions): Promise<OpenDraft> {
  jobSettings(source, options, RULES, "inferSchema");
  const { schema: old, target, mergeSuggested, ...asked } = options;
  if (!target) return toOpenDraft(await (old ? updateSchema(source, old, asked) : proposeSchema(source, asked)));
  const session = await MappingSession.open(source, target, asked, old);
  const remap = (mapping: Schema | undefined): GuessedMapping =>
    mapByGuessing(session.mapper, mapping, notesOnSource(session.mapper.survey, asked.limit), old !== undefined);
  let draft = remap(old);
  if (await session.countEnums(draft)) draft = remap(old);
  for (const warning of toSettings(loadSchema(draft.schema)).warnings) tellWarning(asked.onWarning, warning);
  return toOpenDraft(draft, remap);
}

export function mergeAnswers({ suggestions = [] }: Schema): Answers {
  return new Map(suggestions.map(({ column, value, member }) => [idOfValue(column, value), member]));
}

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

// Gives a new schema, an update or a mapping one interface, through which the command and the page answer questions on values.
import { tellWarning } from "../base/notice.js";
import { FLAG, isRecord, rule } from "../base/rules.js";
import { proposeSchema } from "../infer/propose-schema.js";
import type { Draft } from "../infer/stored-notes.js";
import { updateSchema } from "../infer/update-schema.js";
import { notesOnSource } from "../infer/verdict.js";
import { jobSettings } from "../read/job-settings.js";
import { loadSchema, type Schema } from "../schema/load-schema.js";
import { toSettings } from "../schema/settings.js";
import type { Source } from "../source/source.js";
import { type Answers, applyAnswers } from "./answers.js";
import { type GuessedMapping, mapByGuessing } from "./guesses.js";
import type { InferOptions } from "./infer-options.js";
import { idOfValue, type Question, toQuestion, valueQuestions } from "./questions.js";
import { type Answerable, MappingSession } from "./session.js";
import { TARGET_RULE } from "./target.js";

const RULES = {
  tolerance: rule("a share from 0 to 1", (value) => typeof value === "number" && value >= 0 && value <= 1),
  schema: rule("the content of a schema file", isRecord),
  target: TARGET_RULE,
  mergeSuggested: FLAG,
};

/** A draft whose values can be decided on. */
export interface OpenDraft extends Answerable, Draft {
  /** For a mapping: the questions that must be answered before the file can be read correctly. */
  readonly open: readonly Question[];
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

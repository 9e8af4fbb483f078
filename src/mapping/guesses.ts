// `infer --target` cannot wait for answers. It takes a suggested column or format as a guess, which the
// mapping lists as unconfirmed, and what is only a choice becomes a note.
import { foldText } from "../base/fold.js";
import { type Notice, notice } from "../base/notice.js";
import { show, showList } from "../base/text.js";
import { valuesAmong } from "../infer/profile/null-words.js";
import { type Draft, toNote, toNoteOfUpdate } from "../infer/stored-notes.js";
import { withSuggestions } from "../infer/suggestions.js";
import type { Schema, SchemaColumn } from "../schema/load-schema.js";
import { columnsOf } from "../schema/schema-columns.js";
import { showSettings } from "../schema/unconfirmed.js";
import { applyAnswers } from "./answers.js";
import type { Placement } from "./columns/place-columns.js";
import { formatOf, parserFor, withFormat, withoutUndefined } from "./formats/format.js";
import { isChange, type Mapper, type MappingDraft } from "./mapper.js";
import type { Doubt } from "./questions.js";
import { suggestedAnswers } from "./session.js";

type Guess = NonNullable<Schema["unconfirmed"]>[number];

export interface GuessedMapping extends Draft {
  readonly placements: readonly Placement[];
  /** The questions that must be answered before the file can be read correctly, although the mapping loads. */
  readonly open: readonly Doubt[];
}

/** The record of a doubt's first choice, for `unconfirmed`. Null stands for a setting that the guess leaves out. */
function guessOf({ column, choices: [{ effect }] }: Doubt, { type }: SchemaColumn): Guess {
  const { from, occurrence, ...others } = effect.settings ?? { type };
  const settings = from === undefined ? others : withoutUndefined({ from, occurrence });
  return {
    column: column as string,
    settings: Object.fromEntries(Object.entries(settings).map(([key, value]) => [key, value ?? null])),
  };
}

/** Makes a column refuse its ambiguous cells, so that they are not misread, and removes any fallback that would hide this. */
function refusing({ fallback, ...column }: SchemaColumn, { profile }: Placement): [SchemaColumn, object | undefined] {
  const texts = valuesAmong(profile?.samples ?? []).map(({ text }) => text);
  const isNumber = !["date", "category", "enum"].includes(column.type);
  const marks =
    isNumber &&
    texts.every((text) => parserFor(column)(text) !== undefined) &&
    texts.some((text) => text.includes("."));
  if (!marks) return [column, undefined];
  return [
    withFormat(column, { ...formatOf(column), decimal: ",", thousands: undefined }),
    { decimal: ",", thousands: null },
  ];
}

function noteOnColumn(
  { key, field, choices, doubt, isLost }: Placement,
  mapper: Mapper,
  isOptional: boolean,
): Notice[] {
  const labels = mapper.placer.fields.map(({ label }) => label);
  if (field !== undefined)
    return mapper.survey.hasNames && foldText(labels[field], "loose") === foldText(key, "loose")
      ? []
      : [{ code: "read_from", column: key, text: `is read from ${show(labels[field])}.`, values: [labels[field]] }];
  const opening = isLost
    ? "is no longer where the mapping had it."
    : `${isOptional ? "is optional, and " : ""}was not found in the file.`;
  if (!doubt.isOpen) return [{ code: "column_absent", column: key, text: opening }];
  const offered =
    choices.length > 0
      ? `It may be ${choices.map((at) => show(labels[at])).join(" or ")}.`
      : `The file has ${showList(labels, 20)}.`;
  const cure = 'Name the right one in its "from", or let enumcsv map ask.';
  return [{ ...notice("question", `${opening} ${offered}`, cure), column: key }];
}

function noteOnDoubt({ column, text, choices }: Doubt): Notice {
  const cures = choices.flatMap(({ effect: { settings } }) =>
    settings && showSettings(settings) ? [{ words: showSettings(settings), settings }] : [],
  );
  const hint =
    cures.length > 0
      ? [...cures.flatMap((cure, at) => [at > 0 ? ", or " : "Give it ", cure]), "."]
      : "Answer with enumcsv map.";
  return column === null
    ? notice("doubtful_total", text, hint)
    : { ...notice("question", `is in doubt. ${text}`, hint), column };
}

/** `general` are the notices on the source as a whole. */
export function mapByGuessing(
  mapper: Mapper,
  earlier: Schema | undefined,
  general: readonly Notice[],
  isUpdate: boolean,
): GuessedMapping {
  const guesses: Guess[] = [];
  const taken = new Set<string>();
  let draft: MappingDraft = mapper.map(earlier);
  const dropped = draft.notices.filter(isChange);
  const { confirmed } = draft.schema.seen ?? {};
  for (;;) {
    const likely = draft.doubts.filter(({ id, isOpen, suggested }) => isOpen && suggested && !taken.has(id));
    if (likely.length === 0) break;
    const columns = new Map(columnsOf(draft.schema));
    for (const doubt of likely) taken.add(doubt.id);
    guesses.push(
      ...likely.flatMap((doubt) =>
        doubt.column === null ? [] : [guessOf(doubt, columns.get(doubt.column) as SchemaColumn)],
      ),
    );
    draft = mapper.map(applyAnswers(draft.schema, draft.doubts, suggestedAnswers(likely)).schema);
  }

  const { questions, ...schema } = draft.schema;
  const columns = new Map(columnsOf(schema));
  const placements = new Map(draft.placements.map((placement) => [placement.key, placement]));
  const open = draft.doubts.filter(({ isOpen }) => isOpen);
  const refused = open.flatMap(({ kind, column: key }) => {
    if (kind !== "format" || key === null) return [];
    const [column, settings] = refusing(columns.get(key) as SchemaColumn, placements.get(key) as Placement);
    if (settings) guesses.push({ column: key, settings });
    return [[key, column]];
  });
  const notices = [
    ...general,
    ...draft.placements.flatMap((placement, at) =>
      noteOnColumn(placement, mapper, mapper.target.columns[at].plan.optional === true),
    ),
    ...open.filter(({ kind }) => kind === "format").map(noteOnDoubt),
    ...new Map([...dropped, ...draft.notices].map((one) => [toNote(one).text, one])).values(),
  ];
  const word = isUpdate ? toNoteOfUpdate : toNote;
  const { suggestions = [], unknown, ...rest } = schema;
  const result = {
    ...rest,
    columns: { ...schema.columns, ...Object.fromEntries(refused) },
    seen: withoutUndefined({ ...schema.seen, confirmed }),
    ...(guesses.length > 0 && { unconfirmed: guesses }),
  };
  return {
    schema: withSuggestions(result, suggestions, notices.map(word), unknown),
    notices: new Map(notices.map((one) => [word(one).text, one])),
    placements: draft.placements,
    open: open.filter(
      ({ kind, column }) => kind === "format" || (kind === "column" && placements.get(column as string)?.isLost),
    ),
  };
}

// Passes a person's answers to the session of `inferMapping`, and collects its questions. The session makes all the decisions.
import type { Answer, Question, Schema, SchemaColumn } from "../../index.js";
import {
  columnsOf,
  type Doubt,
  idOfColumn,
  MappingSession,
  mayBeAbsent,
  planOf,
  toQuestion,
  withoutUndefined,
} from "../../jobs/for-page.js";
import type { Asked, ColumnMatch, Hooks, Matching } from "../protocol.js";
import { attempt } from "./failure.js";
import type { Log } from "./log.js";
import type { OpenFile } from "./open-file.js";
import { optionsOf } from "./preview.js";
import { replacementsIn, withoutReplacements } from "./replacements.js";

export interface Mapped {
  readonly session: MappingSession;
  readonly matching: Matching;
}

export type GivenAnswer = readonly [id: string, answer: Answer, isNew: boolean];

/** Gives all the answers at once, which is faster. If one is refused, each is tried alone. */
export async function answerAll(session: MappingSession, answers: readonly GivenAnswer[]): Promise<void> {
  const give = async (some: readonly GivenAnswer[]): Promise<true> => {
    await session.answer(new Map(some.map(([id, answer]) => [id, answer])));
    return true;
  };
  if (await attempt(false, () => give(answers))) return;
  for (const one of answers) await attempt(one[2], () => give([one]));
}

function toAsked(doubt: Doubt, answer?: Asked["answer"]): Asked {
  const isTyped = doubt.kind === "format" && doubt.effectOf !== undefined;
  const takes = doubt.id.startsWith("zone:") ? "zone" : "layout";
  return { ...toQuestion(doubt), answer, takes: isTyped ? takes : undefined };
}

/** Answers the questions on formats and rows, as each comes up. Gives those that were answered. */
async function answerDoubts(session: MappingSession, log: Log): Promise<Map<string, Asked>> {
  const answered = new Map<string, Asked>();
  const answers = log.of("answer");
  const subjectOf = ({ column, text }: Question): string | undefined =>
    column === null ? text : sourceOf(session, column);
  for (;;) {
    const next = session.draft.doubts.flatMap((doubt) => {
      const entry = answers.findLast(({ id, about }) => id === doubt.id && about === subjectOf(doubt));
      return entry && doubt.isOpen && !answered.has(doubt.id) ? [{ doubt, entry }] : [];
    });
    if (next.length === 0) return answered;
    for (const { doubt, entry } of next) answered.set(doubt.id, toAsked(doubt, entry.answer));
    await answerAll(
      session,
      next.map(({ entry: { id, answer, isNew } }) => [id, answer, isNew]),
    );
  }
}

/** Puts the formats that the person has set into the mapping, where they are judged like those of a saved mapping. */
async function withFormats(session: MappingSession, log: Log): Promise<Schema> {
  const columns = new Map(columnsOf(session.schema));
  for (const { key, about, settings, isNew } of log.of("settings")) {
    if (about !== sourceOf(session, key)) continue;
    const column = withoutUndefined({ ...columns.get(key), ...settings } as SchemaColumn);
    if (await attempt(isNew, () => planOf(key, withoutUndefined({ ...column, aliases: undefined }))))
      columns.set(key, column);
  }
  return { ...session.schema, columns: { ...session.schema.columns, ...Object.fromEntries(columns) } };
}

function sourceOf({ draft, mapper }: MappingSession, key: string): string | undefined {
  const field = draft.placements.find((placement) => placement.key === key)?.field;
  return field === undefined ? undefined : mapper.placer.fields[field].label;
}

/** With `isFixed` false, `target` is a schema that may be changed, so the file may lack any of its columns. */
export async function mapFile(
  hooks: Hooks,
  open: OpenFile,
  { target, mapping, isFixed }: { target: Schema; mapping: Schema | undefined; isFixed: boolean },
  log: Log,
): Promise<Mapped> {
  const { chosen } = log;
  const first = await open.remember("survey", chosen, () =>
    MappingSession.open(open.file, target, optionsOf(chosen, hooks), mapping),
  );
  const headers = first.mapper.placer.fields.map(({ label }) => label);
  const mayLack = new Map(first.mapper.target.columns.map((column) => [column.plan.key, mayBeAbsent(column)]));
  const picks = log.of("source").filter(({ source }) => typeof source !== "string" || headers.includes(source));
  const sources = [...new Map(picks.map((pick) => [pick.key, pick])).values()];
  const dropped = sources.flatMap(({ key, source }) => (source === null && !isFixed && !mayLack.get(key) ? [key] : []));
  const onColumns = sources
    .filter(({ key }) => !dropped.includes(key))
    .map(({ key, source, isNew }): GivenAnswer => {
      return [idOfColumn(key), typeof source === "string" ? headers.indexOf(source) : source, isNew];
    });
  const kept = mapping && withoutReplacements(mapping, log.of("forget"));
  // This step is cached too, because a column that turns out to be an enum may need another read of the file.
  const matched = await open.remember("columns", [chosen, kept, onColumns.map((one) => one.slice(0, 2))], async () => {
    const session = first.fork(kept, hooks);
    await answerAll(session, onColumns);
    return session;
  });
  const session = matched.fork(isFixed ? await withFormats(matched, log) : matched.schema, hooks);
  const questions = await answerDoubts(session, log);
  for (const doubt of session.draft.doubts) if (doubt.isOpen) questions.set(doubt.id, toAsked(doubt));
  const matches = columnsOf(session.schema).map(
    ([key, { from, fallback = null }]): ColumnMatch => ({
      key,
      source: dropped.includes(key) ? undefined : sourceOf(session, key),
      constant: from === null && fallback !== null ? String(fallback) : undefined,
      mayBeNone: !isFixed || mayLack.get(key) === true,
    }),
  );
  return {
    session,
    matching: {
      headers,
      matches,
      questions: [...questions.values()].filter(({ column }) => !dropped.includes(column as string)),
      replacements: kept ? replacementsIn(kept, target) : [],
    },
  };
}

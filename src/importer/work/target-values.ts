// The questions on a target's values, with a person's answers to them.
import type { Question, Schema, SchemaColumn } from "../../index.js";
import {
  booleanLabels,
  columnsOf,
  enumOf,
  foldText,
  idOfValue,
  labelOfFallback,
  type ValueRow,
} from "../../jobs/for-page.js";
import type { ColumnView, ValueAnswer } from "../protocol.js";
import { listValues } from "./column-views.js";
import type { Log } from "./log.js";
import { answerAll, type GivenAnswer, type Mapped } from "./map.js";
import { leftOutIn } from "./replacements.js";

type Answered = ReadonlyMap<string, { readonly member: ValueAnswer[1]; readonly isNew: boolean }>;

/** The last answer to each value, by the id of its question. */
function answersIn(log: Log, { matching }: Mapped): Answered {
  const sources = new Map(matching.matches.map(({ key, source }) => [key, source]));
  const entries = log.of("assign").filter(({ key, about }) => about === sources.get(key));
  return new Map(
    entries.flatMap(({ key, answers, isNew }) =>
      answers.map(([text, member]) => [idOfValue(key, text), { member, isNew }]),
    ),
  );
}

function membersOf(spec: SchemaColumn): readonly string[] {
  return spec.type === "enum" ? enumOf(spec).labels : spec.type === "boolean" ? booleanLabels(spec) : [];
}

/** Gives the mapping as it is to be saved, and what is shown of its columns. */
export async function answerValues(mapped: Mapped, log: Log): Promise<{ mapping: Schema; columns: ColumnView[] }> {
  const { session } = mapped;
  const onValues = (): Question[] => session.questions.filter(({ kind }) => kind === "value");
  const [asked, answered] = [onValues(), answersIn(log, mapped)];
  const given = asked.flatMap(({ id }): GivenAnswer[] => {
    const { member, isNew = false } = answered.get(id) ?? {};
    return member === undefined ? [] : [[id, member, isNew]];
  });
  await answerAll(session, given);

  const { mapping, draft, mapper, changes } = session;
  const open = new Map(onValues().map((question) => [question.id, question]));
  const reasons = new Map(mapping.suggestions?.map(({ column, value, reason }) => [idOfValue(column, value), reason]));
  const confirmed = new Set(mapping.seen?.confirmed);
  const columns = columnsOf(mapping).map(([key, spec], at): ColumnView => {
    const fold = (text: string): string => foldText(text, spec.match ?? "style");
    const stored = new Map(leftOutIn(mapping, key).map((text) => [fold(text), idOfValue(key, text)]));
    const toRow = ({ id, value: text = "", count = 0 }: Question): ValueRow => {
      const [question, storedId] = [open.get(id), stored.get(fold(text))];
      const closed = { text, count, isOpen: false, candidates: [] };
      if (!question) {
        if (storedId) confirmed.delete(storedId);
        return { ...closed, member: answered.get(id)?.member ?? null };
      }
      const isLeftOut = answered.has(id) ? answered.get(id)?.member === undefined : storedId !== undefined;
      // A column with a fallback cannot leave rows out, because every unknown value gets the fallback.
      if (isLeftOut && spec.fallback === undefined) {
        confirmed.add(storedId ?? id);
        return { ...closed, member: undefined };
      }
      const candidates = question.choices.flatMap(({ answer }) => (answer === null ? [] : [String(answer)]));
      return { text, count, member: undefined, isOpen: true, candidates, reason: reasons.get(id) };
    };
    const { field } = draft.placements[at];
    return {
      key,
      spec,
      examples: field === undefined ? [] : mapper.placer.fields[field].cells.examples,
      notes: changes.filter(({ code, column }) => column === key && code === "aliases_dropped"),
      members: membersOf(spec),
      fallback: spec.fallback !== undefined && membersOf(spec).length > 0 ? labelOfFallback(spec) : undefined,
      ...listValues(asked.filter(({ column }) => column === key).map(toRow)),
    };
  });
  const seen = { ...mapping.seen, confirmed: confirmed.size > 0 ? [...confirmed] : undefined };
  return { mapping: JSON.parse(JSON.stringify({ ...mapping, seen })), columns };
}

// The one function that applies answers, wherever they were collected.
import { CsvError } from "../base/errors.js";
import { show, showList } from "../base/text.js";
import { acceptSuggestions, type Decision, labelNamed } from "../infer/decisions.js";
import { skippingAlso } from "../infer/structure/detect-structure.js";
import type { Schema, SchemaColumn } from "../schema/load-schema.js";
import { columnsOf, entriesOf, labelOf, planOf } from "../schema/schema-columns.js";
import { withoutUndefined } from "./formats/format.js";
import { type Answer, booleanLabels, type Doubt, type Effect, idOfValue } from "./questions.js";

/** From the ids of questions to their answers. */
export type Answers = ReadonlyMap<string, Answer>;

function refuse(reason: string, column?: string | null): never {
  throw new CsvError("bad_option", reason, { column: column ?? undefined });
}

function effectOf(doubt: Doubt, answer: Answer): Effect {
  const effect = doubt.choices.find((choice) => choice.answer === answer)?.effect ?? doubt.effectOf?.(answer);
  const offered = showList(doubt.choices.map((choice) => choice.answer));
  return (
    effect ?? refuse(`${show(answer)} is no answer to ${show(doubt.id)}. The answers are ${offered}.`, doubt.column)
  );
}

/** The decision for an id of the form `value:<key>:<text>`, or undefined for any other id. The key may itself contain colons. */
function decisionOn(id: string, answer: Answer, columns: ReadonlyMap<string, SchemaColumn>): Decision | undefined {
  const keys = Array.from(id.startsWith("value:") ? id.matchAll(/:/g) : [], ({ index }) =>
    id.slice("value:".length, index),
  );
  const column = keys.slice(1).findLast((key) => columns.has(key));
  if (column === undefined) return undefined;
  if (typeof answer === "object" && answer !== null) refuse(`The answer to ${show(id)} is a member, or null.`, column);
  const spec = columns.get(column) as SchemaColumn;
  const [text, labels] = [String(answer), entriesOf(spec)];
  const byValue = labels.find(([, value]) => value === answer);
  const byWord =
    spec.type === "boolean" && /^(?:true|false)$/.test(text)
      ? booleanLabels(spec)[Number(text === "false")]
      : undefined;
  const member =
    answer === null ? null : (byWord ?? (byValue ? labelOf(byValue) : labelNamed(text, labels.map(labelOf))) ?? text);
  return { column, value: id.slice(idOfValue(column, "").length), member };
}

/**
 * The schema with these answers in it, and the answers that are left, as their questions may be yet to come. Throws
 * `bad_option` for an answer that does not fit its question, or that the target does not allow.
 */
export function applyAnswers(
  given: Schema,
  doubts: readonly Doubt[],
  answers: Answers,
): { schema: Schema; left: Answers } {
  const columns = new Map(columnsOf(given));
  const [left, changed] = [new Map(answers), new Set<string>()];
  const { headers = [], dataRows = [], confirmed = [] } = given.seen ?? {};
  const seen = { headers: new Set(headers), dataRows: [...dataRows], confirmed: new Set(confirmed) };
  let options: Schema = {};
  for (const doubt of doubts) {
    const { id, column: key } = doubt;
    // Apply one answer per column at a time, as it may change the column's other questions.
    if (!answers.has(id) || changed.has(key as string)) continue;
    left.delete(id);
    const effect = effectOf(doubt, answers.get(id) as Answer);
    if (key !== null) {
      columns.set(key, withoutUndefined({ ...columns.get(key), ...effect.settings } as SchemaColumn));
      changed.add(key);
      try {
        planOf(key, withoutUndefined({ ...columns.get(key), aliases: undefined }) as SchemaColumn);
      } catch (error) {
        refuse((error as Error).message, key);
      }
    }
    if (effect.isConfirmation) seen.confirmed.add(id);
    if (effect.confirms) seen.confirmed.add(effect.confirms);
    for (const header of effect.headers ?? []) seen.headers.add(header);
    seen.dataRows.push(...(effect.dataRows ?? []));
    if (effect.skip)
      options = { ...options, ...skippingAlso(given, effect.skip.option, effect.skip.rows, effect.skip.count) };
  }
  const lists = Object.entries(seen).flatMap(([name, items]) => ([...items].length > 0 ? [[name, [...items]]] : []));
  const schema: Schema = {
    ...given,
    ...options,
    ...(changed.size > 0 && {
      columns: {
        ...given.columns,
        ...Object.fromEntries(Array.from(changed, (key) => [key, columns.get(key) as SchemaColumn] as const)),
      },
    }),
    ...(lists.length > 0 && { seen: Object.fromEntries(lists) }),
    ...(given.unconfirmed && { unconfirmed: given.unconfirmed.filter(({ column }) => !changed.has(column)) }),
  };

  const unsettled = new Set([...changed, ...doubts.flatMap(({ isOpen, column }) => (isOpen ? [column] : []))]);
  const counts = new Map(
    [...(given.suggestions ?? []), ...(given.unknown ?? [])].map((one) => [
      idOfValue(one.column, one.value),
      one.count,
    ]),
  );
  const decisions = [...left].flatMap(([id, answer]) => {
    const decision = decisionOn(id, answer, columns);
    // The text that stands for a number or a date depends on the format, which may be yet to be settled.
    if (!decision || (unsettled.has(decision.column) && columns.get(decision.column)?.type !== "enum")) return [];
    left.delete(id);
    return [{ ...decision, count: counts.get(id) }];
  });
  return { schema: decisions.length > 0 ? acceptSuggestions(schema, decisions) : schema, left };
}

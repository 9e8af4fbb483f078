import { type Notice, notice } from "../base/notice.js";
import { plural, show, showList } from "../base/text.js";
import { findSame, type Value } from "../same/find-same.js";
import type { Schema, Suggestion, UnknownValue } from "../schema/load-schema.js";
import { columnsOf, entriesOf, labelOf } from "../schema/schema-columns.js";
import { cellsIn, groupBy } from "./profile/samples.js";
import { notesOf, type StoredNote, toNote, withNotes } from "./stored-notes.js";
import { aboutColumn } from "./verdict.js";

const MAX_NOTED = 20;

/** For each reason, the words that relate a value to its member in a note. */
const RELATIONS: Readonly<Record<string, string>> = {
  typo: "a typo of",
  encoding: "a damaged form of",
  number: "the number of",
  name: "the name of",
  spelling: "another spelling of",
  plural: "the plural or singular of",
  order: "another order of",
};

/** Such as `may be a typo of "Shipped"`. */
export function guessAbout({ reason, member }: Suggestion): string {
  return `may be ${RELATIONS[reason] ?? "the same as"} ${show(member)}`;
}

export function suggestFor(
  column: string,
  values: readonly Value[] = [],
  declared?: Parameters<typeof findSame>[1],
): Suggestion[] {
  return findSame(values, declared).map((duplicate) => ({ column, ...duplicate }));
}

export function notesOn<Item extends { readonly column: string }>(
  suggestions: readonly Item[],
  describe: (one: Item) => Notice,
  describeRest: (rest: number) => Notice,
): StoredNote[] {
  return groupBy(suggestions, ({ column }) => column).flatMap((own) =>
    aboutColumn(own[0].column, [
      ...own.slice(0, MAX_NOTED).map(describe),
      ...(own.length > MAX_NOTED ? [describeRest(own.length - MAX_NOTED)] : []),
    ]).map(toNote),
  );
}

function notesOnOpen(suggestions: readonly Suggestion[]): StoredNote[] {
  return notesOn(
    suggestions,
    (one) => ({
      code: "suggestion",
      text: `has ${show(one.value)} in ${plural(one.count, "row")}, which ${guessAbout(one)}.`,
      values: [one.value],
      member: one.member,
      count: one.count,
    }),
    (rest) => notice("suggestion", `has ${plural(rest, "more suggestion")}, which the schema lists.`),
  );
}

function notesOnUnknown(unknown: readonly UnknownValue[]): StoredNote[] {
  return groupBy(unknown, ({ column }) => column).flatMap((own) => {
    const [values, count] = [own.map(({ value }) => value), cellsIn(own)];
    const text = `has ${plural(own.length, "value")} that no member matches, in ${plural(count, "row")}: ${showList(values, 5)}.`;
    return aboutColumn(own[0].column, [{ code: "unknown_values", text, values, count }]).map(toNote);
  });
}

/** Replaces a schema's suggestions and unknown values, and the notes about them. */
export function withSuggestions(
  schema: Schema,
  open: readonly Suggestion[],
  more: readonly StoredNote[] = [],
  left: readonly UnknownValue[] | undefined = schema.unknown,
): Schema {
  const { suggestions = [], unknown = [], ...rest } = schema;
  const outdated = new Set([...notesOnOpen(suggestions), ...notesOnUnknown(unknown)].map(({ text }) => text));
  const notes = [
    ...notesOf(schema).filter(({ text }) => !outdated.has(text)),
    ...more,
    ...notesOnUnknown(left ?? []),
    ...notesOnOpen(open),
  ];
  return {
    ...withNotes(rest, notes),
    ...(open.length > 0 && { suggestions: open }),
    ...(left && { unknown: left }),
  };
}

/** The suggestions that a person has not settled by editing the schema. `isMember` says that the value is a member itself. */
export function waitingSuggestions(schema: Schema): (Suggestion & { readonly isMember: boolean })[] {
  const columns = new Map(columnsOf(schema));
  // A read ignores the suggestions, so nothing has checked their shape.
  const wellFormed = (schema.suggestions ?? []).filter((one) => typeof one?.value === "string");
  return groupBy(wellFormed, ({ column }) => column).flatMap((own) => {
    const column = columns.get(own[0].column);
    if (!column?.members) return [];
    const labels = new Set(entriesOf(column).map(labelOf));
    const settled = new Set([...Object.keys(column.aliases ?? {}), ...(column.nullValues ?? [])]);
    return own
      .filter(({ value, member }) => labels.has(member) && !settled.has(value))
      .map((one) => ({ ...one, isMember: labels.has(one.value) }));
  });
}

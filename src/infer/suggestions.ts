// Suggestions in a schema: how they are listed, and how they are accepted.
import { CsvError } from "../base/errors.js";
import { wordNotices } from "../base/notice.js";
import { plural, show } from "../base/text.js";
import type { EnumValue } from "../enum/types.js";
import { findSame, type Value } from "../same/find-same.js";
import type { Schema, SchemaColumn, Suggestion } from "../schema/load-schema.js";
import { entriesOf, labelOf } from "../schema/schema-columns.js";
import { groupBy } from "./profile/samples.js";
import { aboutColumn } from "./verdict.js";

const MAX_NOTED = 20;

/** What a value may be of its member, by reason. */
const RELATIONS: Readonly<Record<string, string>> = {
  typo: "a typo of",
  spelling: "another spelling of",
  plural: "the plural or singular of",
  order: "another order of",
};

export function suggestFor(
  column: string,
  values: readonly Value[] = [],
  declared?: Parameters<typeof findSame>[1],
): Suggestion[] {
  return findSame(values, declared).map((likeness) => ({ column, ...likeness }));
}

function notesOn(
  suggestions: readonly Suggestion[],
  word: (one: Suggestion) => string,
  wordRest: (rest: number) => string,
): string[] {
  return groupBy(suggestions, ({ column }) => column).flatMap((own) =>
    wordNotices(
      aboutColumn(own[0].column, [
        ...own.slice(0, MAX_NOTED).map(word),
        ...(own.length > MAX_NOTED ? [wordRest(own.length - MAX_NOTED)] : []),
      ]),
    ),
  );
}

function notesOnOpen(suggestions: readonly Suggestion[]): string[] {
  return notesOn(
    suggestions,
    ({ value, member, count, reason }) =>
      `has ${show(value)} in ${plural(count, "row")}, which may be ${RELATIONS[reason] ?? "the same as"} ${show(member)}.`,
    (rest) => `has ${plural(rest, "more suggestion")}, which the schema lists.`,
  );
}

/** Gives a schema its list of suggestions in place of the one it has, and the notes that tell of them. */
export function withSuggestions(schema: Schema, open: readonly Suggestion[], more: readonly string[] = []): Schema {
  const { notes: before = [], suggestions = [], ...rest } = schema;
  const outdated = new Set(notesOnOpen(suggestions));
  const notes = [...before.filter((note) => !outdated.has(note)), ...more, ...notesOnOpen(open)];
  return { ...rest, ...(notes.length > 0 && { notes }), ...(open.length > 0 && { suggestions: open }) };
}

/** For each value, the member that it ends up as. A merge that would close a circle is left out. */
function followMerges(merges: readonly Suggestion[]): Map<string, string> {
  const next = new Map<string, string>();
  const endOf = (label: string): string => {
    let end = label;
    while (next.has(end)) end = next.get(end) as string;
    return end;
  };
  for (const { value, member } of merges) if (!next.has(value) && endOf(member) !== value) next.set(value, member);
  return new Map(Array.from(next.keys(), (value) => [value, endOf(value)]));
}

function mergeMembers(key: string, spec: unknown, ends: ReadonlyMap<string, string>): SchemaColumn {
  const column = (spec ?? {}) as SchemaColumn;
  const entries = entriesOf(column);
  const values = new Map(entries.map((entry) => [labelOf(entry), entry[1]]));
  const stranger = [...ends].flat().find((label) => !values.has(label));
  if (stranger !== undefined)
    throw new CsvError("bad_option", `${show(stranger)} is not a member of the column ${show(key)}.`, { column: key });
  const moved = new Map<unknown, EnumValue | undefined>(
    Array.from(ends, ([value, member]) => [values.get(value), values.get(member)]),
  );
  const kept = entries.filter(([, value]) => !moved.has(value));
  const aliases = [
    ...Object.entries(column.aliases ?? {}),
    ...entries.flatMap((entry) => (moved.has(entry[1]) ? [[labelOf(entry), entry[1]] as const] : [])),
  ];
  return {
    ...column,
    members: Array.isArray(column.members) ? kept.map(labelOf) : Object.fromEntries(kept),
    aliases: Object.fromEntries(aliases.map(([text, value]) => [text, moved.get(value) ?? value])),
    ...(moved.has(column.fallback) && { fallback: moved.get(column.fallback) }),
  };
}

/**
 * A schema in which the value of each of these suggestions is an alias of its member, and no longer a member. Later
 * members move up. Its other suggestions stay. Throws `bad_option` if a value or a member is not in its column.
 */
export function acceptSuggestions(schema: Schema, accepted: readonly Suggestion[] = schema.suggestions ?? []): Schema {
  const ends = new Map(groupBy(accepted, ({ column }) => column).map((own) => [own[0].column, followMerges(own)]));
  const columns = new Map(Object.entries(schema.columns ?? {}));
  for (const [key, own] of ends) columns.set(key, mergeMembers(key, columns.get(key), own));
  const endOf = (column: string, label: string): string => ends.get(column)?.get(label) ?? label;
  const isMerged = ({ column, value }: Suggestion): boolean => endOf(column, value) !== value;
  const open = (schema.suggestions ?? [])
    .map((one) => ({ ...one, member: endOf(one.column, one.member) }))
    .filter((one) => !isMerged(one) && one.member !== one.value);
  const notes = notesOn(
    accepted.filter(isMerged),
    ({ column, value, count }) => `merges ${show(value)} (${count}) into ${show(endOf(column, value))}, as an alias.`,
    (rest) => `merges ${plural(rest, "more value")}, which its aliases list.`,
  );
  return withSuggestions({ ...schema, ...(schema.columns && { columns: Object.fromEntries(columns) }) }, open, notes);
}

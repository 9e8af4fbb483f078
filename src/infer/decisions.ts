// Writes what a person has decided about values into a schema.

import { CsvError } from "../base/errors.js";
import { foldText } from "../base/fold.js";
import { notice } from "../base/notice.js";
import { plural, show } from "../base/text.js";
import type { EnumValue } from "../enum/types.js";
import type { Schema, SchemaColumn } from "../schema/load-schema.js";
import { columnsOf, entriesOf, enumOf, labelOf, planOf } from "../schema/schema-columns.js";
import { groupBy } from "./profile/samples.js";
import { toNote } from "./stored-notes.js";
import { notesOn, withSuggestions } from "./suggestions.js";
import { aboutColumn } from "./verdict.js";

/** A decision to read a value of a column as a member. A `Suggestion` can be used as one. */
export interface Decision {
  /** The key of the column. */
  readonly column: string;
  /** One of its members, or any other text. */
  readonly value: string;
  /**
   * The label of a member, or in a column of numbers, dates or booleans the text to read instead. Null stands for no
   * value, in a column that is nullable.
   */
  readonly member: string | null;
  /** How many rows have `value`. It is only shown in the note. */
  readonly count?: number | undefined;
}

type Ends = ReadonlyMap<string, string | null>;

function refuse(key: string, reason: string): never {
  throw new CsvError("bad_option", reason, { column: key });
}

/** The label that an answer names, in any spelling that names only one. */
export function labelNamed(answer: string, labels: readonly string[]): string | undefined {
  if (labels.includes(answer)) return answer;
  const alike = labels.filter((label) => foldText(label, "lenient") === foldText(answer, "lenient"));
  return alike.length === 1 ? alike[0] : undefined;
}

/** For each value, the member that it ends up as. A merge that would close a circle is left out. */
function followMerges(merges: readonly Decision[]): Ends {
  const next = new Map<string, string | null>();
  const endOf = (label: string | null): string | null => {
    let end = label;
    while (end !== null && next.has(end)) end = next.get(end) as string | null;
    return end;
  };
  for (const { value, member } of merges) if (!next.has(value) && endOf(member) !== value) next.set(value, member);
  return new Map(Array.from(next.keys(), (value) => [value, endOf(value)]));
}

/** The same column with the default match, "style", or undefined if that would merge two of its members. */
function matchedByStyle({ match, aliases = {}, ...column }: SchemaColumn): SchemaColumn | undefined {
  const known = new Set(entriesOf(column).map((entry) => foldText(labelOf(entry), "style")));
  try {
    enumOf({ ...column, aliases });
  } catch {
    return undefined;
  }
  const needed = Object.entries(aliases).filter(
    ([text]) => !known.has(foldText(text, "style")) && known.add(foldText(text, "style")),
  );
  return needed.length > 0 ? { ...column, aliases: Object.fromEntries(needed) } : column;
}

function withMemberAliases(key: string, column: SchemaColumn, ends: ReadonlyMap<string, string>): SchemaColumn {
  const entries = entriesOf(column);
  const values = new Map(entries.map((entry) => [labelOf(entry), entry[1]]));
  const stranger = [...ends.values()].find((label) => !values.has(label));
  if (stranger !== undefined) refuse(key, `${show(stranger)} is not a member of the column ${show(key)}.`);
  const moved = new Map<unknown, EnumValue | undefined>(
    [...ends].flatMap(([value, member]) => (values.has(value) ? [[values.get(value), values.get(member)]] : [])),
  );
  const kept = entries.filter(([, value]) => !moved.has(value));
  const fold = (text: string): string => foldText(text, column.match ?? "style");
  const labels = new Map(kept.map((entry) => [fold(labelOf(entry)), labelOf(entry)]));
  const added = [...ends].filter(([value, member]) => {
    const matched = values.has(value) ? undefined : labels.get(fold(value));
    if (matched !== undefined && matched !== member)
      refuse(
        key,
        `${show(value)} is a spelling of the member ${show(matched)}, so it cannot stand for ${show(member)}.`,
      );
    return !values.has(value) && matched === undefined;
  });
  // A new decision takes the place of an old one on the same text.
  const decided = new Set(added.map(([value]) => fold(value)));
  const aliases = [
    ...Object.entries(column.aliases ?? {}).filter(([text]) => !decided.has(fold(text))),
    ...entries.flatMap((entry) => (moved.has(entry[1]) ? [[labelOf(entry), entry[1]] as const] : [])),
    ...new Map(added.map(([value, member]) => [fold(value), [value, values.get(member)] as const])).values(),
  ];
  const merged = {
    ...column,
    members: Array.isArray(column.members) ? kept.map(labelOf) : Object.fromEntries(kept),
    ...(aliases.length > 0 && {
      aliases: Object.fromEntries(aliases.map(([text, value]) => [text, moved.get(value) ?? value])),
    }),
    ...(moved.has(column.fallback) && { fallback: moved.get(column.fallback) }),
  } as SchemaColumn;
  // If the exact match was only there to keep the merged members apart, go back to the default match.
  const wasNeeded = column.match === "exact" && moved.size > 0 && !matchedByStyle(column);
  return (wasNeeded && matchedByStyle(merged)) || merged;
}

/** The members of a mapping are its target's, so none of them may come to mean something else. */
function protectMembers(key: string, column: SchemaColumn, ends: Ends): void {
  const fold = (text: string): string => foldText(text, column.match ?? "style");
  const labels = new Map(entriesOf(column).map((entry) => [fold(labelOf(entry)), labelOf(entry)]));
  for (const [value, member] of ends) {
    const own = labels.get(fold(value)) ?? member;
    if (own !== member)
      refuse(
        key,
        `${show(value)} is the member ${show(own)} of the column ${show(key)}, so it cannot stand for ${member === null ? "no value" : show(member)}.`,
      );
  }
}

/** A new decision takes the place of an old one on the same text. */
function withoutOldDecisions(column: SchemaColumn, ends: Ends): SchemaColumn {
  const fold = (text: string): string => foldText(text, column.type === "enum" ? (column.match ?? "style") : "exact");
  const decided = new Map(Array.from(ends, ([value, member]) => [fold(value), member]));
  const { aliases, nullValues } = column;
  return {
    ...column,
    ...(aliases && {
      aliases: Object.fromEntries(Object.entries(aliases).filter(([text]) => decided.get(fold(text)) !== null)),
    }),
    ...(nullValues && { nullValues: nullValues.filter((text) => typeof decided.get(fold(text)) !== "string") }),
  };
}

function withDecisions(schema: Schema, key: string, before: SchemaColumn | undefined, ends: Ends): SchemaColumn {
  if (!before) refuse(key, `The schema has no column ${show(key)}.`);
  const given = withoutOldDecisions(before, ends);
  const empty = [...ends].flatMap(([value, member]) => (member === null ? [value] : []));
  const others = new Map([...ends].flatMap(([value, member]) => (member === null ? [] : [[value, member]])));
  if (schema.unknown && given.type === "enum") protectMembers(key, given, ends);
  if (empty.length > 0 && !given.nullable && given.fallback !== null)
    refuse(key, `The column ${show(key)} needs a value in every row.`);
  const nullValues = [...new Set([...(given.nullValues ?? schema.nullValues ?? []), ...empty])];
  const column = empty.length > 0 ? { ...given, nullValues } : given;
  if (others.size === 0) return column;
  if (column.type === "enum") return withMemberAliases(key, column, others);
  if (column.type === "string" || column.type === "category")
    refuse(key, `The column ${show(key)} is of the type ${column.type}, which has no aliases.`);
  return { ...column, aliases: { ...column.aliases, ...Object.fromEntries(others) } };
}

/**
 * A schema in which each of these values is an alias of its member. A value that was a member is one no longer, and
 * later members move up. The other suggestions and unknown values stay. Throws `bad_option` if a member is not in its column,
 * if the schema would not load, or if a mapping would lose a member of its target.
 */
export function acceptSuggestions(schema: Schema, accepted: readonly Decision[] = schema.suggestions ?? []): Schema {
  const ends = new Map(groupBy(accepted, ({ column }) => column).map((own) => [own[0].column, followMerges(own)]));
  const before = new Map(columnsOf(schema));
  const changed = new Map(Array.from(ends, ([key, own]) => [key, withDecisions(schema, key, before.get(key), own)]));
  for (const [key, column] of changed) {
    try {
      planOf(key, column, schema);
    } catch (error) {
      refuse(key, (error as Error).message);
    }
  }
  const idOf = (column: string, value: string): string =>
    JSON.stringify([column, foldText(value, before.get(column)?.match ?? "style")]);
  const decided = new Set([...ends].flatMap(([column, own]) => Array.from(own.keys(), (value) => idOf(column, value))));
  const isOpen = ({ column, value }: Omit<Decision, "member">): boolean => !decided.has(idOf(column, value));
  const open = (schema.suggestions ?? [])
    .map((one) => ({ ...one, member: ends.get(one.column)?.get(one.member) ?? one.member }))
    .filter((one) => isOpen(one) && one.member !== one.value);
  const notes = notesOn(
    accepted.filter(({ column, value }) => ends.get(column)?.has(value)),
    ({ column, value, count }) => {
      const [subject, end] = [
        `${show(value)}${count === undefined ? "" : ` (${count})`}`,
        ends.get(column)?.get(value),
      ];
      return notice(
        "value_decided",
        end === null ? `takes ${subject} to mean no value.` : `merges ${subject} into ${show(end)}, as an alias.`,
      );
    },
    (rest) => notice("value_decided", `merges ${plural(rest, "more value")}, which its aliases list.`),
  );
  const relaxed = [...changed].flatMap(([key, { match }]) =>
    match === before.get(key)?.match
      ? []
      : aboutColumn(key, [
          notice("match_relaxed", "ignores case again, as no members are left that only case tells apart."),
        ]),
  );
  const columns = schema.columns && { columns: { ...schema.columns, ...Object.fromEntries(changed) } };
  return withSuggestions(
    { ...schema, ...columns },
    open,
    [...notes, ...relaxed.map(toNote)],
    schema.unknown?.filter(isOpen),
  );
}

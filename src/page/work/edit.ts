// The user's corrections, applied to a schema.
import { defineEnum, type EnumValue, type MatchMode, type SchemaColumn } from "../../index.js";
import { entriesOf, enumOf, labelOf, mergeSpellings } from "../../jobs/for-page.js";
import type { Edit, ShownType } from "../protocol.js";

type Member = readonly [name: string, value: EnumValue];
type Counts = ReadonlyMap<string, number>;

export const MAX_MEMBERS = 5000;

/** Keeps the form in which the members were written, and drops the aliases of those that are gone. */
function rebuilt(column: SchemaColumn, members: readonly Member[], aliases: readonly Member[]): SchemaColumn {
  const values = new Set(members.map(([, value]) => value));
  const kept = aliases.filter(([, value]) => values.has(value));
  return {
    ...column,
    members: Array.isArray(column.members) ? members.map(labelOf) : Object.fromEntries(members),
    aliases: kept.length > 0 ? Object.fromEntries(kept) : undefined,
  };
}

/** Groups the members and their spellings anew, so that a stricter match splits what a looser one joined. */
function withMatch(column: SchemaColumn, match: MatchMode, counts: Counts): SchemaColumn {
  const members = entriesOf(column);
  const byLabel = new Map(members.map((member) => [labelOf(member), member]));
  const unaliased = enumOf({ ...column, aliases: undefined, accept: undefined });
  const spellings = [...counts].filter(([text]) => unaliased.tryParse(text) !== undefined);
  const groups = mergeSpellings([...members.map((member) => [labelOf(member), 0] as const), ...spellings], match);
  const regrouped = groups.map(
    ({ label, spellings: texts }): Member => texts.map(([text]) => byLabel.get(text)).find(Boolean) ?? [label, label],
  );

  const plain = enumOf({ ...rebuilt(column, regrouped, []), match });
  const labels = new Map(members.map((member) => [member[1], labelOf(member)]));
  const aliases = Object.entries(column.aliases ?? {}).filter(([text]) => plain.tryParse(text) === undefined);
  return {
    ...rebuilt(
      column,
      regrouped,
      aliases.map(([text, value]) => [text, plain.parse(labels.get(value) as string)]),
    ),
    match,
  };
}

/** Makes a member of one spelling. If the match would merge it again, the match becomes exact, and aliases keep the other merges. */
function withOwnMember(column: SchemaColumn, text: string, counts: Counts): SchemaColumn {
  const before = enumOf(column);
  const members: Member[] = [...entriesOf(column), [text, text]];
  const sameText = defineEnum([text], { match: column.match });
  const aliases = Object.entries(column.aliases ?? {}).filter(([alias]) => sameText.tryParse(alias) === undefined);
  if (enumOf(rebuilt(column, entriesOf(column), aliases)).tryParse(text) === undefined)
    return rebuilt(column, members, aliases);
  const others = [...counts.keys()].filter((spelling) => spelling !== text && !before.labels.includes(spelling));
  const merges = others.flatMap((spelling): Member[] =>
    before.tryParse(spelling) === undefined ? [] : [[spelling, before.parse(spelling)]],
  );
  return { ...rebuilt(column, members, merges), match: "exact" };
}

/** The old label becomes an alias, so that the file still fits. */
function renamed(column: SchemaColumn, label: string, name: string): SchemaColumn {
  const members = entriesOf(column);
  const [oldName, oldValue] = members.find((member) => labelOf(member) === label) as Member;
  const member: Member = typeof oldValue === "string" ? [oldName, name] : [name, oldValue];
  const aliases = Object.entries(column.aliases ?? {}).map(
    ([text, value]): Member => [text, value === oldValue ? member[1] : value],
  );
  const changed = rebuilt(
    column,
    members.map((old) => (old[1] === oldValue ? member : old)),
    [...aliases, [label, member[1]]],
  );
  return column.fallback === oldValue ? { ...changed, fallback: member[1] } : changed;
}

/** Keeps the settings that the new type has too. An enum starts as a category, until its members are counted. */
function withType(column: SchemaColumn, type: ShownType, examples: readonly string[] = []): SchemaColumn {
  const { from, optional, nullValues, separator, match, decimal, thousands, unit, accounting, scale } = column;
  const common = {
    from,
    optional,
    nullValues,
    nullable: column.nullable || column.type === "string" || undefined,
  };
  if (type === "string") return { type, from, optional };
  const mark = separator ?? [...";|,"].find((one) => examples.some((text) => text.includes(one))) ?? ";";
  if (type === "list") return { type: "category", ...common, separator: mark, match };
  if (type === "enum" || type === "category") return { type: "category", ...common, match };
  if (type === "boolean" || type === "date") return { type, ...common };
  const places = type === "decimal" ? (scale ?? 2) : type === "float" ? scale : undefined;
  return { type, ...common, decimal, thousands, unit, accounting, scale: places };
}

/** Makes an enum of all the values that a category has. */
export function withMembers(column: SchemaColumn, counts: Counts): SchemaColumn {
  const values = [...counts].filter(([text]) => !column.nullValues?.includes(text.trim()));
  const members = mergeSpellings(values, column.match).map(({ label }) => label);
  if (members.length === 0 || members.length > MAX_MEMBERS)
    throw new Error(
      `The column has ${members.length} different values. A list of choices can have 1 to ${MAX_MEMBERS}.`,
    );
  return { ...column, type: "enum", members };
}

/** The first cells of the column, and the words for no value that the whole file has. */
interface EditContext {
  readonly examples: readonly string[];
  readonly nullValues: readonly string[];
}

export function editColumn(
  column: SchemaColumn,
  edit: Edit,
  counts: Counts,
  { examples, nullValues }: EditContext,
): SchemaColumn {
  if (edit.kind === "type") return withType(column, edit.type, [...examples, ...counts.keys()]);
  if (edit.kind === "settings") {
    const { settings } = edit;
    // Only an instant has a zone.
    if (settings.timeZone) return { ...column, ...settings, kind: "instant" };
    if (settings.kind && settings.kind !== "instant") return { ...column, ...settings, timeZone: undefined };
    if (column.type === "enum" && settings.match) return withMatch(column, settings.match, counts);
    return { ...(column.type === "enum" && "separator" in settings ? withType(column, "list") : column), ...settings };
  }
  const { label } = edit;
  const again = (other: Edit): SchemaColumn => editColumn(column, other, counts, { examples, nullValues });
  if (edit.kind === "empty") {
    const isSame = defineEnum([label], { match: column.match ?? "exact" });
    const spellings = [...counts.keys()]
      .filter((text) => isSame.tryParse(text) !== undefined)
      .map((text) => text.trim());
    return {
      ...column,
      nullable: true,
      nullValues: [...new Set([...(column.nullValues ?? nullValues), label, ...spellings])],
    };
  }
  if (edit.kind === "split") return withOwnMember(column, label, counts);
  if (edit.kind === "member" && edit.name !== label) {
    const named = enumOf(column).tryParse(edit.name);
    if (named !== undefined && named !== enumOf(column).tryParse(label))
      return again({ ...edit, kind: "alias", member: edit.name });
    return renamed(again({ ...edit, name: label }), label, edit.name);
  }
  const members = entriesOf(column);
  const others = members.filter((member) => labelOf(member) !== label);
  const sameText = defineEnum([label], { match: column.match });
  const aliases = Object.entries(column.aliases ?? {}).filter(([text]) => sameText.tryParse(text) === undefined);
  if (edit.kind !== "alias") {
    return rebuilt(
      column,
      edit.kind === "invalid" ? others : others.length < members.length ? members : [...members, [label, label]],
      aliases,
    );
  }
  const target = enumOf(column).parse(edit.member);
  const replaced = members.find((member) => labelOf(member) === label)?.[1];
  return rebuilt(column, others, [
    ...aliases.map(([text, value]): Member => [text, value === replaced ? target : value]),
    [label, target],
  ]);
}

// Applies a person's changes to one column of an editable schema. A target is never changed.
import { defineEnum, type MatchMode, type SchemaColumn } from "../../index.js";
import { entriesOf, enumOf, labelOf, MAX_MEMBERS, mergeSpellings } from "../../jobs/for-page.js";
import type { ShownType } from "../protocol.js";
import { Refusal } from "./failure.js";
import { fieldSettingsOf } from "./leniency.js";
import { type MemberEntry, rebuilt } from "./members.js";
import type { Counts } from "./spelling-counts.js";

/** Groups the members and their spellings anew, so that a stricter match splits what a looser one joined. */
function withMatch(column: SchemaColumn, match: MatchMode, counts: Counts): SchemaColumn {
  const members = entriesOf(column);
  const byLabel = new Map(members.map((member) => [labelOf(member), member]));
  const unaliased = enumOf({ ...column, aliases: undefined, accept: undefined });
  const spellings = [...counts].filter(([text]) => unaliased.tryParse(text) !== undefined);
  const groups = mergeSpellings([...members.map((member) => [labelOf(member), 0] as const), ...spellings], match);
  const regrouped = groups.map(
    ({ label, spellings: texts }): MemberEntry =>
      texts.map(([text]) => byLabel.get(text)).find(Boolean) ?? [label, label],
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
export function withOwnMember(column: SchemaColumn, text: string, counts: Counts): SchemaColumn {
  const before = enumOf(column);
  const members: MemberEntry[] = [...entriesOf(column), [text, text]];
  const sameText = defineEnum([text], { match: column.match });
  const aliases = Object.entries(column.aliases ?? {}).filter(([alias]) => sameText.tryParse(alias) === undefined);
  if (enumOf(rebuilt(column, entriesOf(column), aliases)).tryParse(text) === undefined)
    return rebuilt(column, members, aliases);
  const others = [...counts.keys()].filter((spelling) => spelling !== text && !before.labels.includes(spelling));
  const merges = others.flatMap((spelling): MemberEntry[] =>
    before.tryParse(spelling) === undefined ? [] : [[spelling, before.parse(spelling)]],
  );
  return { ...rebuilt(column, members, merges), match: "exact" };
}

/** Keeps the settings that the new type has too. An enum starts as a category, until its members are counted. */
export function withType(column: SchemaColumn, type: ShownType, examples: readonly string[]): SchemaColumn {
  const { nullValues, separator, match, decimal, thousands, unit, accounting, scale } = column;
  const common = {
    ...fieldSettingsOf(column),
    nullValues,
    nullable: column.nullable || column.type === "string" || undefined,
  };
  if (type === "string") return { type, ...fieldSettingsOf(column) };
  const mark = separator ?? [...";|,"].find((one) => examples.some((text) => text.includes(one))) ?? ";";
  if (type === "list") return { type: "category", ...common, separator: mark, match };
  if (type === "enum" || type === "category") return { type: "category", ...common, match };
  if (type === "boolean" || type === "date") return { type, ...common };
  const withScale = type === "decimal" ? { scale: scale ?? 2 } : type === "float" && { scale };
  return { type, ...common, decimal, thousands, unit, accounting, ...withScale };
}

/** Makes an enum of all the values that a category has. */
export function withMembers(column: SchemaColumn, counts: Counts): SchemaColumn {
  const values = [...counts].filter(([text]) => !column.nullValues?.includes(text.trim()));
  const members = mergeSpellings(values, column.match).map(({ label }) => label);
  if (members.length === 0 || members.length > MAX_MEMBERS)
    throw new Refusal(
      `The column has ${members.length} different values. A list of choices can have 1 to ${MAX_MEMBERS}.`,
    );
  return { ...column, type: "enum", members };
}

export function withSettings(column: SchemaColumn, settings: Partial<SchemaColumn>, counts: Counts): SchemaColumn {
  if (column.type === "enum" && settings.match) return withMatch(column, settings.match, counts);
  if (column.type === "enum" && "separator" in settings) return { ...withType(column, "list", []), ...settings };
  // Only an instant has a zone.
  const zoning = settings.timeZone
    ? { kind: "instant" as const }
    : settings.kind && settings.kind !== "instant" && { timeZone: undefined };
  return { ...column, ...settings, ...zoning };
}

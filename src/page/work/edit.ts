// The user's corrections, applied to a schema.
import {
  defineEnum,
  type Enum,
  type EnumOptions,
  type EnumValue,
  groupSpellings,
  type MatchMode,
  type Schema,
  type SchemaColumn,
} from "../../index.js";
import type { Edit } from "../protocol.js";

type Member = readonly [name: string, value: EnumValue];
type Counts = ReadonlyMap<string, number>;

function labelOf([name, value]: Member): string {
  return typeof value === "string" ? value : name;
}

function membersOf({ members = [] }: SchemaColumn): Member[] {
  return Array.isArray(members) ? members.map((label: string) => [label, label]) : Object.entries(members);
}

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

export function enumOf({ members, aliases, match, accept }: SchemaColumn): Enum {
  return defineEnum(members as string[], { aliases, match, accept } as EnumOptions<string>);
}

/** Groups the members and their spellings anew, so that a stricter match splits what a looser one joined. */
function withMatch(column: SchemaColumn, match: MatchMode, counts: Counts): SchemaColumn {
  const members = membersOf(column);
  const byLabel = new Map(members.map((member) => [labelOf(member), member]));
  const unaliased = enumOf({ ...column, aliases: undefined, accept: undefined });
  const spellings = [...counts].filter(([text]) => unaliased.tryParse(text) !== undefined);
  const groups = groupSpellings([...members.map((member) => [labelOf(member), 0] as const), ...spellings], match);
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

function editColumn(column: SchemaColumn, edit: Edit, counts: Counts): SchemaColumn {
  if (edit.kind === "text") return { type: "string", from: column.from };
  if (edit.kind === "match")
    return column.type === "enum" ? withMatch(column, edit.match, counts) : { ...column, match: edit.match };
  const { label } = edit;
  const members = membersOf(column);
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

export function applyEdit(schema: Schema, edit: Edit, counts: Counts = new Map()): Schema {
  const columns = Object.entries(schema.columns ?? {}).map(([key, spec]) => [
    key,
    key === edit.key ? editColumn(typeof spec === "string" ? { type: spec } : spec, edit, counts) : spec,
  ]);
  return { ...schema, columns: Object.fromEntries(columns) };
}

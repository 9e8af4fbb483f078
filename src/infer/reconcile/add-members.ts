// Adds the new values of a file to a declared enum, after its members, so that no ordinal changes.

import { foldText } from "../../base/fold.js";
import type { Notice } from "../../base/notice.js";
import { plural, show, showList } from "../../base/text.js";
import type { Members } from "../../column/cell-format.js";
import { labelsAndAliases } from "../../enum/nearest-member.js";
import type { EnumValue } from "../../enum/types.js";
import type { SchemaColumn } from "../../schema/load-schema.js";
import { entriesOf, labelOf } from "../../schema/schema-columns.js";
import { isIndexLike } from "../../table/key-order.js";
import { labelMembers } from "../members/labels.js";
import { aliasesFor, commonestFirst, gatherSure, type Member, mergeNotes } from "../members/merges.js";
import { cellsIn, factsOf, groupBy, type Sample } from "../profile/samples.js";
import { suggestFor } from "../suggestions.js";
import type { Reconciled } from "./values.js";

/** These match modes say that case or punctuation matters, so only spellings that differ in padding are merged. */
const STRICT_MATCHES = ["exact", "case", "ident"];
const MAX_NOTED = 20;

/** Splits unknown texts into new spellings of existing members (`respelled`) and the spellings of each new member (`fresh`). */
export function sortOut(unknown: readonly Sample[], members: Members): { respelled: Member[]; fresh: Sample[][] } {
  const { match } = members;
  const old = new Map(labelsAndAliases(members).map(([text, label]) => [[{ text, count: 1 }], label]));
  const groups = groupBy(unknown, ({ text }) => foldText(text.trim(), match));
  const all = [...old.keys(), ...groups];
  const gathered = STRICT_MATCHES.includes(match) ? groupBy(all, ([{ text }]) => text.trim()) : gatherSure(all);
  const [respelled, fresh]: [Member[], Sample[][]] = [[], []];
  for (const alike of gathered) {
    const labels = new Set(alike.flatMap((group) => old.get(group) ?? []));
    const own = alike.filter((group) => !old.has(group));
    const spellings = own.flat().sort(commonestFirst);
    if (own.length === 0) continue;
    if (labels.size === 1) respelled.push({ label: [...labels][0], count: cellsIn(spellings), spellings });
    else fresh.push(...(labels.size === 0 ? [spellings] : own));
  }
  return { respelled, fresh };
}

/**
 * Appends members. If they are declared as an object, a new one is keyed by its label, and gets the next number if they are
 * numbered.
 */
function withLabels(column: SchemaColumn, labels: readonly string[]): NonNullable<SchemaColumn["members"]> {
  if (Array.isArray(column.members)) return [...column.members, ...labels];
  const entries = new Map(entriesOf(column));
  const numbers = [...entries.values()].filter((value) => typeof value === "number");
  let next =
    numbers.length === entries.size
      ? Math.floor(numbers.reduce((most, value) => Math.max(most, value))) + 1
      : undefined;
  for (const label of labels) {
    // An object sorts a key such as `7` first, which would change ordinals. Such a member gets a `_` before its key, and its
    // label as its value.
    let name = label;
    while (entries.has(name) || isIndexLike(name)) name = `_${name}`;
    entries.set(name, next !== undefined && name === label ? next++ : label);
  }
  return Object.fromEntries(entries);
}

function notesOnNew(added: readonly Member[], respelled: readonly Member[]): Notice[] {
  const labels = added.map(({ label }) => label);
  const rest = respelled.slice(MAX_NOTED);
  const notes: (Notice | false)[] = [
    added.length > 0 && {
      code: "new_members",
      text: `gains ${plural(added.length, "new value")}: ${showList(labels, MAX_NOTED)}.`,
      values: labels,
      count: cellsIn(added),
    },
    ...respelled.slice(0, MAX_NOTED).map(({ label, spellings }): Notice => {
      const facts = factsOf(spellings);
      const text = `has the new spelling ${showList(facts.values)} of ${show(label)}, as an alias.`;
      return { code: "new_aliases", text, member: label, ...facts };
    }),
    rest.length > 0 && {
      code: "new_aliases",
      text: `has new aliases of ${plural(rest.length, "more member")}.`,
      ...factsOf(rest.flatMap(({ spellings }) => spellings)),
    },
  ];
  return notes.filter((note) => note !== false);
}

/** `unknown` are the texts of the column, or the items of its lists, that are values and match no member. */
export function addMembers(
  key: string,
  column: SchemaColumn,
  members: Members,
  unknown: readonly Sample[],
): Reconciled {
  const { respelled, fresh } = sortOut(unknown, members);
  const added = labelMembers(fresh, members.labels);
  const labels = added.map(({ label }) => label);
  const grown = { ...column, members: withLabels(column, labels) };
  const values = new Map(entriesOf(grown).map((entry): [string, EnumValue] => [labelOf(entry), entry[1]]));
  const aliases = [...respelled, ...added].flatMap((member) =>
    aliasesFor(member, members.match).map((text) => [text, values.get(member.label)]),
  );
  return {
    column: aliases.length > 0 ? { ...grown, aliases: { ...column.aliases, ...Object.fromEntries(aliases) } } : grown,
    notes: [...notesOnNew(added, respelled), ...mergeNotes(added)],
    suggestions: suggestFor(key, added, labelsAndAliases(members)),
  };
}

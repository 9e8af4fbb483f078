// Where a schema may be changed, an answer can also make, rename or drop a member. `applyAnswers` does the rest.
import type { EnumValue, SchemaColumn } from "../../index.js";
import { applyAnswers, entriesOf, foldText, idOfValue, labelOf } from "../../jobs/for-page.js";
import type { ValueAnswer } from "../protocol.js";
import { Refusal } from "./failure.js";
import type { Counts } from "./spelling-counts.js";

export type MemberEntry = readonly [name: string, value: EnumValue];

export interface MemberContext {
  /** The column's texts in the file. */
  readonly counts: Counts;
  /** The null words that apply to the whole file. */
  readonly nullValues: readonly string[];
  /** The members were declared by a person, so a member's label changes only if that member is itself selected. */
  readonly isDeclared: boolean;
}

/** Keeps the form in which the members were written, and drops the aliases of those that are gone. */
export function rebuilt(
  column: SchemaColumn,
  members: readonly MemberEntry[],
  aliases: readonly MemberEntry[],
): SchemaColumn {
  const values = new Set(members.map(([, value]) => value));
  const kept = aliases.filter(([, value]) => values.has(value));
  return {
    ...column,
    members: Array.isArray(column.members) ? members.map(labelOf) : Object.fromEntries(members),
    aliases: kept.length > 0 ? Object.fromEntries(kept) : undefined,
  };
}

export function withAnswers(
  column: SchemaColumn,
  answers: readonly ValueAnswer[],
  { counts, nullValues, isDeclared }: MemberContext,
): SchemaColumn {
  const fold = (text: string): string => foldText(text, column.match ?? "style");
  const chosen = new Set(answers.map(([text]) => fold(text)));
  const named = new Set(answers.flatMap(([, name]) => (typeof name === "string" ? [fold(name)] : [])));
  const aliases = Object.entries(column.aliases ?? {}).filter(([text]) => !chosen.has(fold(text)));
  /** The members, keyed by their original values, which the aliases and the fallback still refer to. */
  const members = new Map<unknown, MemberEntry>(entriesOf(column).map((entry) => [entry[1], entry]));
  const byLabel = new Map(Array.from(members, ([value, entry]) => [fold(labelOf(entry)), value]));
  const byAlias = new Map(aliases.map(([text, value]) => [fold(text), value]));
  const nulls = new Set<string>();
  const decisions = new Map<string, string | null>();

  const labelFor = (text: string, name: string): string => {
    const own = byLabel.get(fold(name));
    const standing = members.get(own ?? byAlias.get(fold(name)));
    if (standing && (own === undefined || (isDeclared && !chosen.has(fold(name))))) return labelOf(standing);
    // A new name renames the member that it was given for, so the member keeps its index and its numeric value.
    const heir = own ?? (named.has(fold(text)) ? undefined : byLabel.get(fold(text))) ?? Symbol();
    const [oldName = name, oldValue = name] = members.get(heir) ?? [];
    members.set(heir, typeof oldValue === "string" ? [oldName, name] : [name, oldValue]);
    byLabel.set(fold(name), heir);
    return name;
  };
  for (const [text, name] of answers) {
    if (typeof name === "string") decisions.set(text, labelFor(text, name));
    else members.delete(byLabel.get(fold(text)));
    if (name !== null) continue;
    nulls.add(fold(text));
    // If a member becomes null, so do its aliases.
    for (const [alias, value] of byAlias) if (value === byLabel.get(fold(text))) nulls.add(alias);
  }
  if (members.size === 0) throw new Refusal("The column needs one choice at least.");
  for (const text of counts.keys()) if (nulls.has(fold(text))) decisions.set(text.trim(), null);

  const movedTo = (value: unknown): EnumValue => members.get(value)?.[1] ?? (value as EnumValue);
  const oldNulls = column.nullValues ?? nullValues;
  const keptNulls = oldNulls.filter((text) => !chosen.has(fold(text)));
  const changed: SchemaColumn = {
    ...rebuilt(
      column,
      [...members.values()],
      aliases.map(([text, value]) => [text, movedTo(value)]),
    ),
    ...(column.fallback !== undefined && { fallback: movedTo(column.fallback) }),
    ...(keptNulls.length < oldNulls.length && { nullValues: keptNulls }),
    ...(nulls.size > 0 && { nullable: true }),
  };
  const byId = new Map(Array.from(decisions, ([text, member]) => [idOfValue("own", text), member]));
  return applyAnswers({ nullValues, columns: { own: changed } }, [], byId).schema.columns?.own as SchemaColumn;
}

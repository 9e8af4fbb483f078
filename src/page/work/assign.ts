// Says what some values of an enum column are: one member, no value, or a fault.
import type { EnumValue, SchemaColumn } from "../../index.js";
import { entriesOf, enumOf, foldText, labelOf } from "../../jobs/for-page.js";

export type Member = readonly [name: string, value: EnumValue];

export interface AssignContext {
  /** The column's texts in the file. */
  readonly counts: ReadonlyMap<string, number>;
  /** The words for no value that the whole file has. */
  readonly nullValues: readonly string[];
  /** The column is a target's, so its members stay and it gets no more lenient. */
  readonly isFixed: boolean;
}

/** Keeps the form in which the members were written, and drops the aliases of those that are gone. */
export function rebuilt(column: SchemaColumn, members: readonly Member[], aliases: readonly Member[]): SchemaColumn {
  const values = new Set(members.map(([, value]) => value));
  const kept = aliases.filter(([, value]) => values.has(value));
  return {
    ...column,
    members: Array.isArray(column.members) ? members.map(labelOf) : Object.fromEntries(members),
    aliases: kept.length > 0 ? Object.fromEntries(kept) : undefined,
  };
}

/** `name` is a member, or one to be made. Null stands for no value, and undefined for a fault. */
export function assigned(
  column: SchemaColumn,
  texts: readonly string[],
  name: string | null | undefined,
  { counts, nullValues, isFixed }: AssignContext,
): SchemaColumn {
  const fold = (text: string): string => foldText(text, column.match ?? "style");
  const chosen = new Set(texts.map(fold));
  const isChosen = (text: string): boolean => chosen.has(fold(text));
  const entries = entriesOf(column);
  const staying = isFixed ? entries : entries.filter((entry) => !isChosen(labelOf(entry)));
  const otherAliases = Object.entries(column.aliases ?? {}).filter(([text]) => !isChosen(text));
  const stayingValues = new Set(staying.map(([, value]) => value));
  const leaving = entries.filter(([, value]) => !stayingValues.has(value));
  const oldNulls = column.nullValues ?? nullValues;
  const nulls = oldNulls.filter((text) => !isChosen(text));
  const base = nulls.length < oldNulls.length ? { ...column, nullValues: nulls } : column;

  if (typeof name !== "string") {
    if (staying.length === 0) throw new Error("The column needs one choice at least.");
    const without = rebuilt(base, staying, otherAliases);
    if (name === undefined) return without;
    if (isFixed && !column.nullable) throw new Error("This column needs a value in every row.");
    // The aliases of a member that goes share its fate.
    for (const [text, value] of otherAliases) if (!stayingValues.has(value)) chosen.add(fold(text));
    const spellings = [...texts, ...counts.keys()].filter(isChosen).map((text) => text.trim());
    return { ...without, nullable: true, nullValues: [...new Set([...nulls, ...spellings])] };
  }

  const found = isChosen(name) && !isFixed ? undefined : enumOf(column).tryParse(name);
  const existing = staying.find(([, value]) => value === found);
  if (!existing && isFixed) throw new Error(`${name} is not among the choices.`);
  // A new name goes to one of the members that leave, which so keeps its place and its number.
  const heir = existing ? undefined : (leaving.find((entry) => fold(labelOf(entry)) === fold(name)) ?? leaving[0]);
  const member: Member =
    existing ?? (!heir ? [name, name] : typeof heir[1] === "string" ? [heir[0], name] : [name, heir[1]]);
  const members = entries.flatMap((entry) => (entry === heir ? [member] : stayingValues.has(entry[1]) ? [entry] : []));
  const aliases = [
    ...otherAliases.map(([text, value]): Member => [text, stayingValues.has(value) ? value : member[1]]),
    ...texts.map((text): Member => [text, member[1]]),
  ].filter(([text]) => fold(text) !== fold(labelOf(member)));
  const merged = rebuilt(base, existing || heir ? members : [...members, member], aliases);
  return leaving.some(([, value]) => value === column.fallback) ? { ...merged, fallback: member[1] } : merged;
}

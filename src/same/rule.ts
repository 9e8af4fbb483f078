// What the rules have in common.
import type { ListedMembers } from "./lists/listed-members.js";
import type { Phrase } from "./phrase.js";

/** Why two values seem to be the same thing. */
export type Reason =
  "encoding" | "spelling" | "filler" | "order" | "plural" | "typo" | "place" | "synonym" | "abbreviation";

export interface Entry extends Phrase {
  /** Its own text, or for an alias that of its member. */
  readonly label: string;
  /** Its rows, and those of the entries that were joined to it. */
  count: number;
  /** A label or an alias in a schema. It needs no rows, and is joined to nothing. */
  readonly isDeclared: boolean;
}

export interface Rule {
  readonly reason: Reason;
  /**
   * The rule is skipped for a long list that was not typed by hand, where it matches by chance: `Wood` and `Woods` are two
   * surnames.
   */
  readonly needsTyping: boolean;
  /** The rule's pairs count even where both values are common. */
  readonly isSure?: boolean;
  /** `entries` has the declared ones first, and then the commonest. Returns each value with the entry that it should become. */
  findPairs(entries: readonly Entry[], listed?: ListedMembers): Iterable<readonly [value: Entry, member: Entry]>;
}

/** A slip is this many times rarer than what it was meant to be. */
export const SLIP_RATIO = 5;

export function isMuchRarer(value: Entry, member: Entry): boolean {
  return member.isDeclared || value.count * SLIP_RATIO <= member.count;
}

/** Groups the entries by key, in their order. Groups of one, and empty keys, are left out. */
export function sharingKeys(entries: readonly Entry[], keyOf: (entry: Entry) => string): Entry[][] {
  const firsts = new Map<string, Entry>();
  const groups = new Map<Entry, Entry[]>();
  for (const entry of entries) {
    const key = keyOf(entry);
    const first = firsts.get(key);
    if (!first) firsts.set(key, entry);
    else if (key && !groups.get(first)?.push(entry)) groups.set(first, [first, entry]);
  }
  return [...groups.values()];
}

export function areOtherMembers(left: Entry, right: Entry): boolean {
  return left.isDeclared && right.isDeclared && left.label !== right.label;
}

/** Pairs each of a group with its first, unless the group has two declared members, either of which could be meant. */
export function toFirst([first, ...others]: readonly Entry[]): [Entry, Entry][] {
  return others.some((other) => areOtherMembers(first, other)) ? [] : others.map((entry) => [entry, first]);
}

/** Groups the entries whose own keys differ, but whose `keyOf` is equal. It is fast because `keyOf` leaves most keys unchanged. */
export function sharingPlainerKeys(entries: readonly Entry[], keyOf: (entry: Entry) => string): Entry[][] {
  const plainer = new Map<Entry, string>();
  for (const entry of entries) {
    const key = keyOf(entry);
    if (key !== entry.key) plainer.set(entry, key);
  }
  const keys = new Set(plainer.values());
  const keyOfAny = (entry: Entry): string => plainer.get(entry) ?? entry.key;
  const concerned = keys.size > 0 ? entries.filter((entry) => keys.has(keyOfAny(entry))) : [];
  return sharingKeys(concerned, keyOfAny).map(([first, ...others]) => [
    first,
    ...others.filter(({ key }) => key !== first.key),
  ]);
}

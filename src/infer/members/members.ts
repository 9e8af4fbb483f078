// Proposes an enum, and says what it merges.
import { foldText } from "../../base/fold.js";
import { notice } from "../../base/notice.js";
import { showList } from "../../base/text.js";
import type { SchemaColumn } from "../../schema/load-schema.js";
import { cellsIn, factsOf, groupBy, type Proposal, type Sample } from "../profile/samples.js";
import { labelMembers } from "./labels.js";
import { aliasesFor, chooseMatch, gatherSure, isDoubtful, mergeNotes, withoutPadding } from "./merges.js";

/** More values than this are probably names, and the next file would have new ones. The schema would also be slow to load. */
export const MAX_MEMBERS = 10_000;
const MAX_MEMBER_LENGTH = 100;
/** A longer text is a member only if it recurs, as an answer to a survey does. */
const LONG_ANSWER = { length: 400, count: 10 };
/** The share of a column's cells that may be outliers without affecting its type. */
const FEW = 1 / 20;
/** In a long list, a member with this many rows counts as established, and not as a stray value. */
const ESTABLISHED = 5;
/** The fewest cells for each member of a long list. */
export const MIN_REPEATS_OF_MANY = 10;

export function areFew(odd: readonly Sample[], all: readonly Sample[]): boolean {
  return cellsIn(odd) <= Math.max(1, cellsIn(all) * FEW);
}

export function isProse(samples: readonly Sample[]): boolean {
  const isLong = ({ text, count }: Sample): boolean =>
    text.length > (count < LONG_ANSWER.count ? MAX_MEMBER_LENGTH : LONG_ANSWER.length);
  const long = samples.filter(isLong);
  const repeats = cellsIn(samples) > samples.length * (1 + FEW);
  return long.length > 0 && !(repeats && areFew(long, samples));
}

/** Hashes a text into 52 bits, ignoring case, spaces and `_.-`. This is many times faster than building the folded text. */
function looseHashOf(text: string): number {
  const lower = text.toLowerCase();
  let first = 0;
  let second = 0;
  for (let at = 0; at < lower.length; at++) {
    const unit = lower.charCodeAt(at);
    if (unit <= 0x20 || unit === 0xa0 || unit === 0x5f || unit === 0x2e || unit === 0x2d) continue;
    first = Math.imul(first ^ unit, 0x01000193);
    second = (Math.imul(second, 0x2c1b3c6d) + unit) | 0;
  }
  return (first >>> 0) * 2 ** 20 + (second >>> 12);
}

/** Whether the texts are too many for an enum, even without their case and their gaps. */
export function areTooMany(samples: readonly Sample[], most: number = MAX_MEMBERS): boolean {
  const keys = new Set<number>();
  for (let at = 0; keys.size <= most && keys.size + samples.length - at > most; at++)
    keys.add(looseHashOf(samples[at].text));
  return keys.size > most;
}

/** Members must repeat, and the more of them there are, the more often. */
export function isEnumLike(members: readonly { readonly count: number }[]): boolean {
  const { length } = members;
  return length > 0 && cellsIn(members) >= length * (length <= 12 ? 4 / 3 : length <= 100 ? 3 : MIN_REPEATS_OF_MANY);
}

/**
 * What people type into a box, such as their town, has a long tail of values that come once. It is an enum all the same
 * if it is spelled in several ways and much of it recurs. The commonest value is left aside: it may be `None` among remarks.
 */
function isTypedCategory(groups: readonly (readonly Sample[])[]): boolean {
  const counts = groups
    .map(cellsIn)
    .sort((left, right) => right - left)
    .slice(1);
  const sum = (some: readonly number[]): number => some.reduce((total, count) => total + count, 0);
  const established = counts.filter((count) => count >= ESTABLISHED);
  const respelled = groups.filter(({ length }) => length > 1);
  const isShort = groups.filter(([{ text }]) => text.length > MAX_MEMBER_LENGTH / 2).length <= groups.length / 4;
  return (
    established.length > 2 &&
    sum(established) * 3 >= sum(counts) &&
    respelled.length >= Math.max(3, groups.length / 50) &&
    isShort
  );
}

/**
 * The samples must not be blank. Where spellings that differ only in case must stay apart, the match is exact, and
 * aliases make the merges.
 */
export function proposeMembers(samples: readonly Sample[]): Proposal | undefined {
  if (isProse(samples) || areTooMany(samples)) return undefined;
  const byStyle = groupBy(samples, ({ text }) => foldText(text, "style"));
  const sure = gatherSure(byStyle).map((alike) => (alike.length > 1 ? alike.flat() : alike[0]));
  const apart = new Set(sure.filter(isDoubtful));
  const groups = sure.flatMap((spellings) =>
    apart.has(spellings) ? groupBy(spellings, ({ text }) => text.trim()) : [spellings],
  );
  if (!isEnumLike(groups.map((spellings) => ({ count: cellsIn(spellings) }))) && !isTypedCategory(groups))
    return undefined;

  const members = labelMembers(groups);
  const isStyleEnough = apart.size === 0 && sure.length === byStyle.length;
  const match = isStyleEnough ? "style" : apart.size > 0 ? "exact" : chooseMatch(members);
  const aliases = isStyleEnough
    ? []
    : members.flatMap((member) => aliasesFor(member, match).map((text) => [text, member.label]));
  const column: SchemaColumn = {
    type: "enum",
    members: members.map(({ label }) => label),
    ...(match !== "style" && { match }),
    ...(aliases.length > 0 && { aliases: Object.fromEntries(aliases) }),
  };
  const notes = [...apart].slice(0, 1).map((spellings) => {
    const facts = factsOf(withoutPadding(spellings));
    const text = `keeps ${showList(facts.values)} apart, as the difference may carry meaning.`;
    return { ...notice("kept_apart", text, 'If it does not, keep one and take "match" out.'), ...facts };
  });
  return { column, notes, schemaNotes: mergeNotes(members), members };
}

// Groups the spellings that are surely one member, and chooses the match mode and aliases that merge them.
import { foldText, type MatchMode, plainForm } from "../../base/fold.js";
import type { Notice } from "../../base/notice.js";
import { plural, show } from "../../base/text.js";
import { mayDifferInMeaning } from "../../same/meaningful-case.js";
import { addUp, cellsIn, factsOf, groupBy, type Sample } from "../profile/samples.js";

const MAX_NOTED = 20;
const MAX_SPELLINGS_NOTED = 8;
const GAP_BETWEEN_LETTERS = /(?<=[a-z\u00c0-\uffff])[\s.-]+(?=[a-z\u00c0-\uffff])/g;

export interface Member {
  readonly label: string;
  readonly count: number;
  /** Commonest first, and with their padding. */
  readonly spellings: readonly Sample[];
}

export const commonestFirst = (left: Sample, right: Sample): number => right.count - left.count;

/** Commonest first. */
export function withoutPadding(spellings: readonly Sample[]): Sample[] {
  if (spellings.every(({ text }) => text === text.trim())) return spellings.toSorted(commonestFirst);
  return addUp(spellings.map(({ text, count }) => ({ text: text.trim(), count }))).sort(commonestFirst);
}

export function isDoubtful(spellings: readonly Sample[]): boolean {
  return spellings.length > 1 && mayDifferInMeaning(withoutPadding(spellings));
}

/**
 * A key that ignores case, gaps between letters, and accents in longer texts: `In Progress` matches `in_progress`, but `A-` does
 * not match `A`, nor `sí` `si`.
 */
function sureKey([{ text }]: readonly Sample[]): string {
  const typed = /[^\0-\x7f]/.test(text) && text.trim().length > 4 ? plainForm(text) : text;
  return foldText(typed, "style").replace(GAP_BETWEEN_LETTERS, "");
}

/** Gathers the groups of spellings that are surely one member. Where that is in doubt, each group stays alone. */
export function gatherSure<Group extends readonly Sample[]>(groups: readonly Group[]): Group[][] {
  return groupBy(groups, sureKey).flatMap((alike) =>
    alike.length > 1 && isDoubtful(alike.flat() as Sample[]) ? alike.map((one) => [one]) : [alike],
  );
}

/** The aliases of a member: one for each spelling that the match would not find by itself. */
export function aliasesFor({ label, spellings }: Member, match: MatchMode): string[] {
  if (spellings.length === 1 && spellings[0].text === label) return [];
  const key = foldText(label, match);
  return groupBy(spellings, ({ text }) => foldText(text, match)).flatMap(([{ text }]) =>
    foldText(text, match) === key ? [] : [match === "exact" ? text : text.trim()],
  );
}

/** The match that needs the fewest aliases, and that joins no two members. */
export function chooseMatch(members: readonly Member[]): MatchMode {
  const keepsApart = (match: MatchMode): boolean => {
    const keys = members.flatMap(({ spellings }) => [...new Set(spellings.map(({ text }) => foldText(text, match)))]);
    return new Set(keys).size === keys.length;
  };
  const needed = (match: MatchMode): number =>
    members.reduce((total, member) => total + aliasesFor(member, match).length, 0);
  let best: MatchMode = "style";
  for (const match of ["loose", "lenient"] as const)
    if (needed(match) < needed(best) && keepsApart(match)) best = match;
  return best;
}

function otherSpellings({ label, spellings }: Member): Sample[] {
  return spellings.filter(({ text }) => text !== label);
}

export function mergeNotes(members: readonly Member[]): Notice[] {
  const merging = members.filter(({ label, spellings }) => spellings.some(({ text }) => text !== label));
  const summed = (samples: readonly Sample[]): string =>
    `${plural(samples.length, "more spelling")} (${cellsIn(samples)})`;
  const notes = merging.slice(0, MAX_NOTED).map((member): Notice => {
    const others = otherSpellings(member);
    const listed = others.slice(0, MAX_SPELLINGS_NOTED).map(({ text, count }) => `${show(text)} (${count})`);
    if (others.length > listed.length) listed.push(summed(others.slice(listed.length)));
    const text = `merges ${listed.join(", ")} into ${show(member.label)} (${member.count - cellsIn(others)}).`;
    return { code: "merges", text, member: member.label, ...factsOf(others) };
  });
  const rest = merging.slice(MAX_NOTED);
  if (rest.length === 0) return notes;
  const others = rest.flatMap(otherSpellings);
  const text = `merges ${summed(others)} into ${plural(rest.length, "other member")}; count lists them.`;
  return [...notes, { code: "merges", text, ...factsOf(others) }];
}

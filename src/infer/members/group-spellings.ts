import type { MatchMode } from "../../base/fold.js";
import { foldText, MATCH_MODES } from "../../base/fold.js";
import { checkOptions, oneOf } from "../../base/rules.js";
import { findSame } from "../../same/find-same.js";

/** The spellings of one member. */
export interface SpellingGroup {
  /** The commonest spelling. */
  readonly label: string;
  /** The cells of all its spellings. */
  readonly count: number;
  /** Commonest first. */
  readonly spellings: readonly (readonly [text: string, count: number])[];
  /** The label of a much commoner member that this one is likely a slip of. */
  readonly typoOf?: string;
}

type Counts = Iterable<readonly [text: string, count: number]>;

/** Merges counted texts that match each other, in order of first sight. Blank texts are left out. */
export function mergeSpellings(counts: Counts, match: MatchMode = "style"): SpellingGroup[] {
  const byKey = new Map<string, Map<string, number>>();
  for (const [text, count] of counts) {
    const key = foldText(text, match);
    if (key === "") continue;
    const spelling = match === "exact" ? text : text.trim();
    const tally = byKey.get(key) ?? new Map<string, number>();
    byKey.set(key, tally.set(spelling, (tally.get(spelling) ?? 0) + count));
  }
  return Array.from(byKey.values(), (tally) => {
    const spellings = [...tally].sort((left, right) => right[1] - left[1]);
    return { label: spellings[0][0], count: spellings.reduce((total, [, count]) => total + count, 0), spellings };
  });
}

/** Merges counted texts that match each other, in order of first sight, and marks likely typos. Blank texts are left out. */
export function groupSpellings(counts: Counts, match: MatchMode = "style"): SpellingGroup[] {
  checkOptions({ match }, { match: oneOf(...MATCH_MODES) }, "bad_option", "groupSpellings");
  const groups = mergeSpellings(counts, match);
  const typos = new Map(
    findSame(groups).flatMap(({ value, member, reason }) => (reason === "typo" ? [[value, member]] : [])),
  );
  return groups.map((group) => (typos.has(group.label) ? { ...group, typoOf: typos.get(group.label) } : group));
}

import type { MatchMode } from "../../base/fold.js";
import { foldText, MATCH_MODES } from "../../base/fold.js";
import { checkShape, oneOf } from "../../base/rules.js";
import { Suggester } from "../../base/suggest.js";

/** The spellings of one member. */
export interface SpellingGroup {
  /** The commonest spelling. */
  readonly label: string;
  readonly count: number;
  /** Commonest first. */
  readonly spellings: readonly (readonly [text: string, count: number])[];
  /** The label of a much commoner member that this one is an edit or two away from. */
  readonly typoOf?: string;
}

/** A typo is at most this share of what it was meant to be. */
const TYPO_SHARE = 1 / 10;
const MOST_TYPO_TARGETS = 1000;

function findTypos(groups: readonly SpellingGroup[]): SpellingGroup[] {
  const targets = groups
    .filter(({ count }) => count * TYPO_SHARE >= 1)
    .sort((left, right) => right.count - left.count)
    .slice(0, MOST_TYPO_TARGETS);
  const suggester = new Suggester(targets.map(({ label }) => label));
  const letters = (label: string): string => foldText(label, "loose").replace(/\d/g, "");
  return groups.map((group) => {
    const isTarget = (index: number): boolean =>
      group.count <= targets[index].count * TYPO_SHARE &&
      // Another digit makes another model or size, not a slip.
      (targets[index].label.replace(/\D/g, "") === group.label.replace(/\D/g, "") || !/\d/.test(targets[index].label));
    const length = letters(group.label).length;
    // Short codes are all near each other.
    const target =
      length < (/\d/.test(group.label) ? 5 : 3)
        ? undefined
        : targets[suggester.find(group.label, length < 8 ? 1 : 2, isTarget)];
    return target ? { ...group, typoOf: target.label } : group;
  });
}

/** Merges counted texts that match each other, in order of first sight, and marks likely typos. Blank texts are left out. */
export function groupSpellings(
  counts: Iterable<readonly [text: string, count: number]>,
  match: MatchMode = "style",
): SpellingGroup[] {
  checkShape({ match }, { match: oneOf(...MATCH_MODES) }, "bad_option", "groupSpellings");
  const byKey = new Map<string, Map<string, number>>();
  for (const [text, count] of counts) {
    const key = foldText(text, match);
    if (key === "") continue;
    const spelling = match === "exact" ? text : text.trim();
    const tally = byKey.get(key) ?? new Map<string, number>();
    byKey.set(key, tally.set(spelling, (tally.get(spelling) ?? 0) + count));
  }
  const groups = Array.from(byKey.values(), (tally) => {
    const spellings = [...tally].sort((left, right) => right[1] - left[1]);
    return { label: spellings[0][0], count: spellings.reduce((total, [, count]) => total + count, 0), spellings };
  });
  return findTypos(groups);
}

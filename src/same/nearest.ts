// What each value that matches no member may be: a suggestion if a rule finds one, and the candidates.

import { CandidateFinder, MAX_CANDIDATES } from "./candidates/candidates.js";
import { areOpposites } from "./candidates/denials.js";
import { stanceOfSketch, toSketch } from "./candidates/likeness.js";
import type { Duplicate, Value } from "./find-same.js";
import { findSame } from "./find-same.js";
import { listedMembersOf } from "./lists/listed-members.js";

export interface Nearest {
  readonly suggestion: Duplicate | undefined;
  /** If there is a suggestion, its member comes first. */
  readonly candidates: readonly string[];
}

/**
 * One answer for each of `values`. `rows` says how common each label is in the file. A value for which `isRanked` is false is not
 * ranked.
 */
export function findNearest(
  values: readonly Value[],
  declared: readonly (readonly [text: string, label: string])[],
  rows?: ReadonlyMap<string, number>,
  isRanked: (at: number, hasSuggestion: boolean) => boolean = () => true,
): Nearest[] {
  if (values.length === 0) return [];
  const labels = new Set(declared.map(([, label]) => label));
  const suggestions = new Map(
    findSame(values, declared).flatMap((one) => (labels.has(one.member) ? [[one.value, one]] : [])),
  );
  let finder: CandidateFinder | undefined;
  const findNear = (text: string): string[] => {
    finder ??= new CandidateFinder(declared, rows);
    return finder.find(text);
  };
  const rank = (text: string): string[] =>
    listedMembersOf(declared)
      ?.candidatesFor(text, findNear)
      .filter((member) => !areOpposites(stanceOfSketch(toSketch(text)), stanceOfSketch(toSketch(member)))) ??
    findNear(text);
  return values.map(({ label }, at) => {
    const suggestion = suggestions.get(label);
    const candidates = new Set([
      ...(suggestion ? [suggestion.member] : []),
      ...(isRanked(at, suggestion !== undefined) ? rank(label) : []),
    ]);
    return { suggestion, candidates: [...candidates].slice(0, MAX_CANDIDATES) };
  });
}

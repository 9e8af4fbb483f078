// A read suggests a member from one bad value alone. `check` has seen all the values, so it uses the same rules as `infer`.

import { adviceOn } from "../../enum/members.js";
import { labelsAndAliases } from "../../enum/nearest-member.js";
import { cellsIn } from "../../infer/profile/samples.js";
import { keepingMembersApart } from "../../read/faults/member-advice.js";
import { findNearest } from "../../same/nearest.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import type { Tally } from "./fault-groups.js";
import type { FaultGroup } from "./problems.js";

/** Only the commonest bad values of a column get a candidate, which costs more than a suggestion. */
const MAX_RANKED = 1000;
/** The rules compare each value with the others, so they get this many values even if fewer are shown. */
const MIN_SEEN = 200;

/** Describes the first `top` of one column's groups, which must be sorted commonest first. */
export function describeCommonest(
  groups: readonly Tally[],
  plan: ColumnPlan | undefined,
  top: number,
  rows: number,
): FaultGroup[] {
  const isMostlyGood = cellsIn(groups) * 2 < rows;
  const members = plan?.members;
  const unknown = groups.slice(0, Math.max(top, MIN_SEEN)).filter(({ unknownValue }) => unknownValue !== undefined);
  const values = unknown.map(({ unknownValue, count }) => ({ label: unknownValue as string, count }));
  const needsCandidate = (at: number, hasSuggestion: boolean): boolean =>
    at < Math.min(top, MAX_RANKED) && !hasSuggestion;
  const found =
    members && values.length > 0 ? findNearest(values, labelsAndAliases(members), undefined, needsCandidate) : [];
  const nearestOf = new Map(found.map((nearest, at) => [unknown[at], nearest]));
  return groups.slice(0, top).map((group) => {
    const { count, lines, files, unknownValue = "" } = group;
    const fault = group.describe(isMostlyGood);
    const nearest = nearestOf.get(group);
    const [suggestion, candidate] = [nearest?.suggestion?.member, nearest?.candidates[0]];
    if (!members || candidate === undefined) return { fault, count, lines, files };
    const advice = keepingMembersApart(adviceOn(unknownValue, members, suggestion, candidate), members);
    const advised = { ...fault, suggestion, advice };
    return { fault: advised, count, lines, files, ...(suggestion === undefined && { candidate }) };
  });
}

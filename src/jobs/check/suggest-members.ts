// A read suggests from one bad value alone. `check` has seen them all, and asks the rules that `infer` asks.

import { adviceOn } from "../../enum/members.js";
import { labelsAndAliases } from "../../enum/nearest-member.js";
import { groupBy } from "../../infer/profile/samples.js";
import { findNearest } from "../../same/nearest.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import type { FaultGroup } from "./problems.js";

/** Only the commonest bad values of a column get a candidate, which costs more than a suggestion. */
const MAX_RANKED = 1000;

const needsCandidate = (at: number, hasSuggestion: boolean): boolean => at < MAX_RANKED && !hasSuggestion;

export function suggestMembers(groups: readonly FaultGroup[], plans: readonly ColumnPlan[] = []): FaultGroup[] {
  const byColumn = groupBy(
    groups.filter(({ fault }) => fault.code === "unknown_member"),
    ({ fault }) => fault.column as string,
  );
  const unknown = new Map(byColumn.map((own) => [own[0].fault.column, own]));
  const revised = new Map<FaultGroup, FaultGroup>();
  for (const { key, members } of plans) {
    const own = unknown.get(key);
    if (!own || !members) continue;
    const values = own.map(({ fault, count }) => ({ label: fault.value as string, count }));
    for (const [at, nearest] of findNearest(values, labelsAndAliases(members), undefined, needsCandidate).entries()) {
      const [suggestion, candidate] = [nearest.suggestion?.member, nearest.candidates[0]];
      if (candidate === undefined) continue;
      const advice = adviceOn(values[at].label, members, suggestion, candidate);
      const fault = { ...own[at].fault, suggestion, advice };
      revised.set(own[at], { ...own[at], fault, ...(suggestion === undefined && { candidate }) });
    }
  }
  return groups.map((group) => revised.get(group) ?? group);
}

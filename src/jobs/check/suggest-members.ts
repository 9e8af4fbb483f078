// A read suggests from one bad value alone. `check` has seen them all, and asks the rules that `infer` asks.

import type { Fault } from "../../base/errors.js";
import { adviceOn } from "../../enum/members.js";
import { labelsAndAliases } from "../../enum/nearest-member.js";
import { groupBy } from "../../infer/profile/samples.js";
import { findSame } from "../../same/find-same.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import type { FaultGroup } from "./problems.js";

export function suggestMembers(groups: readonly FaultGroup[], plans: readonly ColumnPlan[] = []): FaultGroup[] {
  const byColumn = groupBy(
    groups.filter(({ fault }) => fault.code === "unknown_member"),
    ({ fault }) => fault.column as string,
  );
  const unknown = new Map(byColumn.map((own) => [own[0].fault.column, own]));
  const revised = new Map<FaultGroup, Fault>();
  for (const { key, members } of plans) {
    const own = unknown.get(key);
    if (!own || !members) continue;
    const labels = new Set(members.labels);
    const duplicates = findSame(
      own.map(({ fault, count }) => ({ label: fault.value as string, count })),
      labelsAndAliases(members),
    );
    const suggested = new Map(duplicates.flatMap(({ value, member }) => (labels.has(member) ? [[value, member]] : [])));
    for (const group of own) {
      const value = group.fault.value as string;
      const suggestion = suggested.get(value);
      if (suggestion !== undefined)
        revised.set(group, { ...group.fault, suggestion, advice: adviceOn(value, members, suggestion) });
    }
  }
  return groups.map((group) => ({ ...group, fault: revised.get(group) ?? group.fault }));
}

// A read suggests from one bad value alone. `check` has seen them all, and asks the rules that `infer` asks.

import type { Members } from "../../column/cell-format.js";
import { adviceOn } from "../../enum/members.js";
import { labelsAndAliases } from "../../enum/nearest-member.js";
import { groupBy } from "../../infer/profile/samples.js";
import { findSame } from "../../same/find-same.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import type { Problem } from "./problems.js";

function withSuggestion(given: Problem, members: Members, suggestion: string | undefined): Problem {
  if (suggestion === undefined) return given;
  const { message, problem: cause, ...rest } = given;
  const [plainAdvice, plainHint] = adviceOn(given.value as string, members, undefined);
  const [advice, hint] = adviceOn(given.value as string, members, suggestion);
  const problem = cause.slice(0, -plainAdvice.length) + advice;
  const otherHints = message.slice(cause.length).replace(plainHint, "").trim();
  return { ...rest, suggestion, message: [problem, otherHints, hint].filter(Boolean).join(" "), problem };
}

export function suggestMembers(problems: readonly Problem[], plans: readonly ColumnPlan[] = []): Problem[] {
  const byColumn = groupBy(
    problems.filter(({ code }) => code === "unknown_member"),
    ({ column }) => column as string,
  );
  const unknown = new Map(byColumn.map((own) => [own[0].column, own]));
  const revised = new Map<Problem, Problem>();
  for (const { key, members } of plans) {
    const own = unknown.get(key);
    if (!own || !members) continue;
    const labels = new Set(members.labels);
    const duplicates = findSame(
      own.map(({ value, count }) => ({ label: value as string, count })),
      labelsAndAliases(members),
    );
    const suggested = new Map(duplicates.flatMap(({ value, member }) => (labels.has(member) ? [[value, member]] : [])));
    for (const problem of own)
      revised.set(problem, withSuggestion(problem, members, suggested.get(problem.value as string)));
  }
  return problems.map((problem) => revised.get(problem) ?? problem);
}

// A looser match can join two members, and an enum with such a match reads nothing.

import type { MemberAdvice } from "../../base/errors.js";
import { foldText, type MatchMode } from "../../base/fold.js";
import type { Members } from "../../column/cell-format.js";
import { labelsAndAliases } from "../../enum/nearest-member.js";

/** Kept, as each bad value would otherwise fold every label. */
const verdicts = new WeakMap<Members, Partial<Record<MatchMode, boolean>>>();

function joinsMembers(members: Members, match: MatchMode): boolean {
  const known = verdicts.get(members) ?? {};
  verdicts.set(members, known);
  if (known[match] === undefined) {
    const keyed = labelsAndAliases(members).map(([text, label]) => [foldText(text, match), label] as const);
    const labelOfKey = new Map(keyed);
    known[match] = keyed.some(([key, label]) => labelOfKey.get(key) !== label);
  }
  return known[match];
}

/** Takes out the hint if it advises such a match. */
export function keepingMembersApart(advice: MemberAdvice, members: Members): MemberAdvice {
  const isHarmful = advice.hint?.some((part) => {
    const { match }: { match?: MatchMode } = typeof part === "object" && "settings" in part ? part.settings : {};
    return match && joinsMembers(members, match);
  });
  return isHarmful ? { detail: advice.detail } : advice;
}

// Drops advice to loosen an enum's `match` where two members would then be equal, since such an enum cannot be read at all.

import type { MemberAdvice } from "../../base/errors.js";
import { foldText, type MatchMode } from "../../base/fold.js";
import type { Members } from "../../column/cell-format.js";
import { labelsAndAliases } from "../../enum/nearest-member.js";
import { rememberByOwner } from "./remember.js";

const rememberVerdict = rememberByOwner<boolean>();

function joinsMembers(members: Members, match: MatchMode): boolean {
  const keyed = labelsAndAliases(members).map(([text, label]) => [foldText(text, match), label] as const);
  const labelOfKey = new Map(keyed);
  return keyed.some(([key, label]) => labelOfKey.get(key) !== label);
}

/** Removes the hint if it advises a match mode under which two members are equal. */
export function keepingMembersApart(advice: MemberAdvice, members: Members): MemberAdvice {
  const isHarmful = advice.hint?.some((part) => {
    const { match }: { match?: MatchMode } = typeof part === "object" && "settings" in part ? part.settings : {};
    return match && rememberVerdict(members, match, () => joinsMembers(members, match));
  });
  return isHarmful ? { detail: advice.detail } : advice;
}

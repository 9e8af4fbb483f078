// What keeps a pair that a rule has found from being suggested. With a list of members it is then only a candidate.

import type { ListedMembers } from "./lists/listed-members.js";
import { NULL_WORD } from "./no-value.js";
import type { Entry, Reason } from "./rule.js";

/** A list this short may be the choices of a form. */
export const MAX_CHOICES = 30;
const MIN_ROWS_OF_A_CHOICE = 5;
const MAX_RATIO_OF_CHOICES = 3;

/** `Yes?` is not `Yes`, `/home` is not `home`, and `I/II` is not `III`. */
function meaningfulMarks({ text }: Entry): string {
  return (
    text
      .trim()
      .match(/\?(?![a-z])|^[/\\](?=.)|(?<=\b[ivx]+ ?)[/-](?= ?[ivx]+\b)/gi)
      ?.join("") ?? ""
  );
}

/** Whether the texts say that they are two things. `NA` means no value, and is nobody's initials. */
export function differInMeaning(value: Entry, member: Entry, reason: Reason): boolean {
  if (reason === "encoding") return false;
  const hasNoValue = [value, member].some(({ text }) => NULL_WORD.test(text.trim()));
  return (
    (hasNoValue && reason !== "spelling" && reason !== "typo") || meaningfulMarks(value) !== meaningfulMarks(member)
  );
}

/** A name in the members' list is no slip or short form of another: `Juni` is not `Juli`, nor `mi` `min`. */
export function differInList(value: Entry, member: Entry, reason: Reason, listed: ListedMembers | undefined): boolean {
  const isGuess = reason === "typo" || reason === "abbreviation" || reason === "plural" || reason === "order";
  return isGuess && listed?.mayDiffer(value, member) === true;
}

/** Two values that are both common were both on offer, unless they are the same letters. */
export function areBothChoices(value: Entry, member: Entry): boolean {
  const [fewer, more] = [Math.min(value.count, member.count), Math.max(value.count, member.count)];
  const areSameLetters = value.key === member.key && value.key.length > 3;
  return !member.isDeclared && !areSameLetters && fewer >= MIN_ROWS_OF_A_CHOICE && fewer * MAX_RATIO_OF_CHOICES > more;
}

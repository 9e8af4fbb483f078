// Reasons not to suggest a pair that a rule has found. If the column has declared members, the pair can still be a candidate.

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

/**
 * Whether the texts must mean different things: their marks differ, or one is a null word such as `NA`, which is not an
 * abbreviation.
 */
export function differInMeaning(value: Entry, member: Entry, reason: Reason): boolean {
  if (reason === "encoding") return false;
  const hasNoValue = [value, member].some(({ text }) => NULL_WORD.test(text.trim()));
  return (
    (hasNoValue && reason !== "spelling" && reason !== "typo") || meaningfulMarks(value) !== meaningfulMarks(member)
  );
}

/** A name that the standard list knows is not a typo or short form of another: `Juni` is not `Juli`, and `mi` is not `min`. */
export function differInList(value: Entry, member: Entry, reason: Reason, listed: ListedMembers | undefined): boolean {
  const isGuess = reason === "typo" || reason === "abbreviation" || reason === "plural" || reason === "order";
  return isGuess && listed?.mayDiffer(value, member) === true;
}

/** Two values that are both common are probably separate choices on a form, unless they have the same letters. */
export function areBothChoices(value: Entry, member: Entry): boolean {
  const [fewer, more] = [Math.min(value.count, member.count), Math.max(value.count, member.count)];
  const areSameLetters = value.key === member.key && value.key.length > 3;
  return !member.isDeclared && !areSameLetters && fewer >= MIN_ROWS_OF_A_CHOICE && fewer * MAX_RATIO_OF_CHOICES > more;
}

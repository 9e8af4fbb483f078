// Whether two names may be meant for the same column.
import { editDistance } from "../base/edits.js";
import type { Phrase } from "./phrase.js";

/** `desc` for `description` and `qty` for `quantity`, but not `count` for `country`. */
function shortens(short: string, long: string): boolean {
  if (short.length < 3 || short.length > 4 || long.length < short.length + 2) return false;
  return (
    long.startsWith(short) ||
    (/^[a-z][b-df-hj-np-tv-z]+$/.test(short) && RegExp(`^${[...short].join(".*")}`).test(long))
  );
}

/** The same word, or one that is mistyped or shortened. */
export function areNearWords(left: string, right: string): boolean {
  if (left[0] !== right[0]) return false;
  const longer = Math.max(left.length, right.length);
  const allowed = longer < 5 ? 0 : longer < 9 ? 1 : 2;
  return editDistance(left, right, allowed) <= allowed || shortens(left, right) || shortens(right, left);
}

/** `Curency` for `currency`, `Qty` for `quantity` and `Phone Number` for `phone`, but not `phone 1` for `phone 2`. */
export function areNearNames(left: Phrase, right: Phrase): boolean {
  const holds = (whole: Phrase, part: Phrase): boolean =>
    part.words.every((word) => whole.words.some((other) => areNearWords(word, other)));
  if (left.key === "" || right.key === "" || left.figures !== right.figures) return false;
  const isOneWord = left.words.length === 1 || right.words.length === 1;
  return holds(left, right) || holds(right, left) || (isOneWord && areNearWords(left.key, right.key));
}

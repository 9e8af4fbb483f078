// Looks up English words, in filters that the build makes from a package of word lists.
import { COMMON_WORDS, RARER_WORDS } from "../../build/out/known.js";
import { isInFilter } from "./word-filter.js";

/** One of the 11,000 commonest, in lower case. */
export function isCommonWord(word: string): boolean {
  return isInFilter(word, COMMON_WORDS);
}

/** One of about 39,000, or a month or a weekday. */
export function isWord(word: string): boolean {
  return isCommonWord(word) || isInFilter(word, RARER_WORDS);
}

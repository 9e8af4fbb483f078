// Gives each member, of the spellings that it has, the one in the column's prevailing style.
import { isWord } from "../../same/known.js";
import { toPhrase } from "../../same/phrase.js";
import { cellsIn, type Sample } from "../census/samples.js";
import { commonestFirst, type Member, withoutPadding } from "./merges.js";

/** What stands between words. */
const GAPS = [" ", "_", "", "-"];

const isLower = (word: string): boolean => word === word.toLowerCase();
const isUpper = (word: string): boolean => word === word.toUpperCase();

/** `HR` and `USA` keep their capitals in any style that has some. */
function isCapitalised(word: string): boolean {
  if (isLower(word.slice(1))) return isUpper(word[0]);
  return isUpper(word) && word.length <= 4 && word !== "NO" && (word.length === 2 || !isWord(word.toLowerCase()));
}

const CASES: readonly ((words: readonly string[]) => boolean)[] = [
  // Bank of America, OnHold
  ([first, ...rest]) =>
    isCapitalised(first) && rest.every((word) => isCapitalised(word) || /^(?:of|the|and)$/.test(word)),
  // On hold
  ([first, ...rest]) => isCapitalised(first) && rest.every(isLower),
  (words) => words.every(isLower),
  (words) => words.every(isUpper),
  // onHold
  ([first, ...rest]) => isLower(first) && rest.every(isCapitalised),
];

/** The numbers of the styles that a spelling fits. A single word fits its case with any gap. */
function stylesOf(text: string, hasSeveralWords: boolean): number[] {
  const written = text.match(/[\p{L}\p{M}']+/gu);
  if (!written) return [];
  const gaps = new Set(text.match(/(?<=[\p{L}\p{N}.,])[\s_-]+(?=[\p{L}\p{N}])/gu));
  const words = gaps.size > 0 ? written : written.flatMap((word) => word.split(/(?<=\p{Ll})(?=\p{Lu})/u));
  // In `Part-time worker` the hyphen is a part of the word.
  const hasGap = (gap: string): boolean =>
    gaps.size === 0
      ? gap === "" || !(hasSeveralWords || words.length > 1)
      : gaps.has(gap) && [...gaps].every((other) => other === gap || other === "-");
  // `awaitingpayment` has lost its words, and so its style.
  if (hasSeveralWords && gaps.size === 0 && words.length === 1) return [];
  return CASES.flatMap((fits, at) =>
    fits(words) ? GAPS.flatMap((gap, kind) => (hasGap(gap) ? [at * GAPS.length + kind] : [])) : [],
  );
}

/** `Midwest` is one word if most rows have it so, whatever a few `Mid West` say. */
function withStyles(spellings: readonly Sample[]): (Sample & { styles: number[] })[] {
  const isSplit = ({ text }: Sample): boolean => toPhrase(text).words.filter((word) => /\p{L}/u.test(word)).length > 1;
  const hasSeveralWords = spellings.length > 1 && cellsIn(spellings.filter(isSplit)) * 2 >= cellsIn(spellings);
  return spellings.map((spelling) => ({ ...spelling, styles: stylesOf(spelling.text, hasSeveralWords) }));
}

/** More members than this say nothing new of the style. */
const MOST_VOTERS = 1000;

/** `groups` are the spellings of each member. The labels of a schema, if there is one, set the style. */
export function labelMembers(groups: readonly (readonly Sample[])[], declared: readonly string[] = []): Member[] {
  const choices = groups.map(withoutPadding);
  const votes = new Array<number>(CASES.length * GAPS.length).fill(0);
  if (choices.some(({ length }) => length > 1)) {
    const voters = [...declared.map((text) => [{ text, count: Number.MAX_SAFE_INTEGER }]), ...choices];
    // By the logarithm, so that neither one huge member nor many stray cells decide.
    for (const { styles, count } of voters.slice(0, MOST_VOTERS).flatMap(withStyles))
      for (const style of styles) votes[style] += Math.log1p(count);
  }
  const labelOf = (spellings: readonly Sample[]): string =>
    withStyles(spellings)
      .map(({ text, styles }) => ({ text, votes: Math.max(0, ...styles.map((style) => votes[style])) }))
      .reduce((best, next) => (next.votes > best.votes ? next : best)).text;
  return groups.map((spellings, at) => ({
    label: choices[at].length > 1 ? labelOf(choices[at]) : choices[at][0].text,
    count: cellsIn(spellings),
    spellings: spellings.toSorted(commonestFirst),
  }));
}

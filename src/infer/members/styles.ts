// The styles that a spelling fits, such as `On Hold`, `on_hold` or `onHold`. A style is a case and a gap.
import { isWord } from "../../same/known.js";

/** What stands between words. */
const GAPS = [" ", "_", "", "-"];

const isLower = (word: string): boolean => word === word.toLowerCase();
const isUpper = (word: string): boolean => word === word.toUpperCase();

/** `HR` and `USA` keep their capitals in any style that has some. */
function isCapitalised(word: string): boolean {
  if (isLower(word.slice(1))) return isUpper(word[0]);
  return isUpper(word) && word.length <= 4 && word !== "NO" && (word.length === 2 || !isWord(word.toLowerCase()));
}

const CASES: readonly ((first: string, rest: readonly string[]) => boolean)[] = [
  // Bank of America, OnHold
  (first, rest) => isCapitalised(first) && rest.every((word) => isCapitalised(word) || /^(?:of|the|and)$/.test(word)),
  // On hold
  (first, rest) => isCapitalised(first) && rest.every(isLower),
  (first, rest) => isLower(first) && rest.every(isLower),
  (first, rest) => isUpper(first) && rest.every(isUpper),
  // onHold
  (first, rest) => isLower(first) && rest.every(isCapitalised),
];

export const STYLE_COUNT: number = CASES.length * GAPS.length;

export interface Styles {
  /** The numbers of the styles that the spelling fits. A single word fits its case with any gap. */
  readonly fitting: readonly number[];
  readonly isOneWord: boolean;
}

function findStyles(text: string): Styles {
  const written = text.match(/[\p{L}\p{M}']+/gu) ?? [];
  const gaps = new Set(text.match(/(?<=[\p{L}\p{N}.,])[\s_-]+(?=[\p{L}\p{N}])/gu));
  const [first, ...rest] = gaps.size > 0 ? written : written.flatMap((word) => word.split(/(?<=\p{Ll})(?=\p{Lu})/u));
  // In `Part-time worker` the hyphen is a part of the word.
  const hasGap = (gap: string): boolean =>
    gaps.size === 0
      ? gap === "" || rest.length === 0
      : gaps.has(gap) && [...gaps].every((other) => other === gap || other === "-");
  const fitting = CASES.flatMap((fits, at) =>
    first && fits(first, rest) ? GAPS.flatMap((gap, kind) => (hasGap(gap) ? [at * GAPS.length + kind] : [])) : [],
  );
  return { fitting, isOneWord: rest.length === 0 };
}

/** Gives a function that remembers its answers by the outline of a spelling, of which a column has few. */
export function styleFinder(): (text: string) => Styles {
  const known = new Map<string, Styles>();
  return (text) => {
    // Short words stay, as they may be `of` or `USA`.
    const outline = text
      .replace(/[a-z]{4,}/g, "aaaa")
      .replace(/[A-Z]{5,}/g, "AAAAA")
      .replace(/\d+/g, "0")
      .replace(/[A-Z](?=aaaa)/g, "A");
    const styles = known.get(outline) ?? findStyles(outline);
    known.set(outline, styles);
    return styles;
  };
}

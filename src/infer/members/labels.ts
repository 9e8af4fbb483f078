// Picks each member's label: of its spellings, the one in the style that most of the column has.
import { cellsIn, type Sample } from "../profile/samples.js";
import { commonestFirst, type Member, withoutPadding } from "./merges.js";
import { STYLE_COUNT, styleFinder } from "./styles.js";

/** The style is settled by this many members. More would not change it. */
const MAX_VOTERS = 200;

/** Gives a function that picks from a member's spellings, which are commonest first. */
function labelPicker(voters: readonly (readonly Sample[])[]): (spellings: readonly Sample[]) => string {
  const find = styleFinder();
  const stylesOf = (spellings: readonly Sample[]): (readonly number[])[] => {
    const styles = spellings.map(({ text }) => find(text));
    // `awaitingpayment` has lost its words, and so its style. But `Midwest` is one word if most rows have it so.
    const hasWords = cellsIn(spellings.filter((_, at) => !styles[at].isOneWord)) * 2 >= cellsIn(spellings);
    return styles.map(({ fitting, isOneWord }) => (hasWords && isOneWord ? [] : fitting));
  };
  const votes = new Array<number>(STYLE_COUNT).fill(0);
  // Spellings vote by the logarithm of their counts, so that neither one huge member nor many stray cells decide.
  for (const spellings of voters.slice(0, MAX_VOTERS))
    for (const [at, styles] of stylesOf(spellings).entries())
      for (const style of styles) votes[style] += Math.log1p(spellings[at].count);
  return (spellings) => {
    const scores = stylesOf(spellings).map((styles) => styles.reduce((most, style) => Math.max(most, votes[style]), 0));
    return spellings[scores.reduce((best, score, at) => (score > scores[best] ? at : best), 0)].text;
  };
}

/** `groups` are the spellings of each member. The labels of a schema, if there is one, set the style. */
export function labelMembers(groups: readonly (readonly Sample[])[], declared: readonly string[] = []): Member[] {
  const choices = groups.map(withoutPadding);
  const settled = declared.slice(0, MAX_VOTERS).map((text) => [{ text, count: Number.MAX_SAFE_INTEGER }]);
  const pick = labelPicker(choices.some(({ length }) => length > 1) ? [...settled, ...choices] : []);
  return groups.map((spellings, at) => ({
    label: choices[at].length > 1 ? pick(choices[at]) : choices[at][0].text,
    count: cellsIn(spellings),
    spellings: spellings.toSorted(commonestFirst),
  }));
}

// Finds the standard lists that an enum's members belong to. It uses only shipped data, so other enums never wait for `Intl`.
import { isWord } from "../known.js";
import { toPhrase } from "../phrase.js";
import { partsOf } from "./name-parts.js";
import { isSignOf, shippedThings } from "./shipped.js";
import { STANDARD_LISTS, type StandardList } from "./standard-lists.js";

const MAX_SAMPLED = 64;
/** The average weight per member that a list needs to be recognised. A member that is a name in the list weighs 1. */
const MIN_WEIGHT = 1 / 3;
/**
 * The weight of a short code. One pair of letters in three is a country, so members such as `IT` and `HR` count only if nearly
 * all are codes.
 */
const WEAK_WEIGHT = { crowded: 0.4, usual: 0.6 };
/** Any enum may have these, so they speak neither for a list nor against it. */
const NEUTRAL = /^(?:[a-z]|others?|unknown|unspecified|none|n\/a)$/i;
/** A second list, such as provinces beside states, needs this many of the members that are left, or half of them. */
const MIN_OF_A_FURTHER_LIST = 3;
/**
 * Numeric members match a list only if they cover most of its numbers and have few others. The shortest such list is the 12
 * months.
 */
const NUMBERS = { fewest: 12, share: 0.8 };

/** `new` and `cat` are the codes of languages, but seldom mean them. */
function isWeak(key: string): boolean {
  return /^[a-z]{1,2}$/.test(key) || (key.length === 3 && isWord(key));
}

/** For each list, how much a member with these spellings speaks for it. */
function weightsOf(spellings: readonly string[]): number[] {
  const keys = spellings
    .flatMap((text) => [toPhrase(text), ...partsOf(text)])
    .map(({ words, key }) => (words[0] === "the" ? key.slice("the".length) : key));
  return STANDARD_LISTS.map((list) => {
    const signs = keys.filter((key) => isSignOf(list, key));
    if (signs.some((key) => !isWeak(key))) return 1;
    return signs.length > 0 ? WEAK_WEIGHT[list.isCrowded ? "crowded" : "usual"] : 0;
  });
}

function listsNumbered(labels: readonly string[]): StandardList[] {
  const numbers = new Set(labels.filter((label) => /^\d+$/.test(label)).map(Number));
  if (numbers.size < Math.max(NUMBERS.fewest, labels.length * NUMBERS.share)) return [];
  return STANDARD_LISTS.filter((list) => {
    const own = shippedThings(list).flatMap(({ hints }) => hints.filter((hint) => /^\d+$/.test(hint)).map(Number));
    return own.filter((number) => numbers.has(number)).length >= Math.max(own.length, numbers.size) * NUMBERS.share;
  });
}

/** `members` has the spellings of each label. Lists that fit equally are all given: `de`, `fr` and `es` are countries and languages. */
export function recogniseLists(members: ReadonlyMap<string, readonly string[]>): StandardList[] {
  const step = Math.ceil(members.size / MAX_SAMPLED);
  let left = [...members]
    .filter(([label], at) => at % step === 0 && !NEUTRAL.test(label))
    .map(([, spellings]) => weightsOf(spellings));
  const found: StandardList[] = [];
  while (left.length > 0) {
    const totals = STANDARD_LISTS.map((_, at) => left.reduce((total, weights) => total + weights[at], 0));
    const most = Math.max(...totals);
    const further = found.length > 0 ? Math.min(MIN_OF_A_FURTHER_LIST, left.length / 2) : 0;
    // One pair of letters, such as `PM`, is no sign at all.
    if (most <= WEAK_WEIGHT.crowded || most < Math.max(left.length * MIN_WEIGHT, further)) break;
    found.push(...STANDARD_LISTS.filter((_, at) => totals[at] === most));
    left = left.filter((weights) => weights.every((weight, at) => weight === 0 || totals[at] !== most));
  }
  return found.length > 0 ? found : listsNumbered([...members.keys()]);
}

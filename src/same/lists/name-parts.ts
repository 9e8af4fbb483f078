// The ways in which a name is written with more or less than its own words.
import { MAX_PHRASE_LENGTH, type Phrase, toPhrase } from "../phrase.js";

export const JOINING: RegExp = /^(?:of|the|and)$/;
const WRITTEN_OUT: ReadonlyMap<string, string> = new Map(
  Object.entries({
    st: "saint",
    rep: "republic",
    dem: "democratic",
    fed: "federated",
    sts: "states",
    is: "island",
    isl: "island",
    n: "north",
    s: "south",
    e: "east",
    w: "west",
    sq: "square",
    cu: "cubic",
    deg: "degree",
  }),
);
/** `en-US` and `zh_Hant` */
const TAG = /^([a-z]{2,3})[-_][a-z]{2,4}(?:[-_][a-z]{2})?$/i;
const BETWEEN_PARTS = /[()[\]]| [-–/|] |: /;

/**
 * A key that is equal for `Congo, Dem. Rep.` and `Democratic Republic of the Congo`, for `euros` and `euro`, and for `03` and
 * `3`.
 */
export function looseKey(words: readonly string[]): string {
  const plain = words
    .filter((word) => !JOINING.test(word))
    .map((word) => (words.length > 1 && WRITTEN_OUT.get(word)) || word)
    .map((word) => word.replace(/(?<=....)s$|^0+(?=\d)/, ""));
  return (words.includes("per") ? plain : plain.sort()).join(" ");
}

/** `Euro` and `EUR` for `Euro (EUR)`, and `en` for `en-US`. Most texts have no parts. */
export function partsOf(text: string): Phrase[] {
  const tag = TAG.exec(text.trim());
  if (tag) return [toPhrase(tag[1])];
  if (text.length > MAX_PHRASE_LENGTH || !BETWEEN_PARTS.test(text)) return [];
  return text
    .split(BETWEEN_PARTS)
    .map(toPhrase)
    .filter(({ key }) => key !== "");
}

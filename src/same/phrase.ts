// What is left of a text without its case, accents, spaces and marks.
//
//   text      R&D Grade-10.5 (A-)
//   words     r and d grade 10.5 a -
//   figures   10.5 -
import { plainForm } from "../base/fold.js";

/** A longer text is prose, and is compared with nothing. */
export const LONGEST_PHRASE = 200;

export interface Phrase {
  readonly text: string;
  /** In lower case. A number or a sign is a word of its own. */
  readonly words: readonly string[];
  /** The words joined. Empty for a text of nothing but marks. */
  readonly key: string;
  /** The numbers and signs, in their order. Texts that differ in these are never the same thing. */
  readonly figures: string;
}

const WORD = String.raw`\p{Lu}+(?!\p{Ll})|\p{Lu}?[^\P{L}\p{Lu}](?:[^\P{L}\p{Lu}]|\p{M})*`;
/** With its sign, the marks between its digits, and a mark for feet or inches. */
const NUMBER = String.raw`(?:(?<![\p{L}\p{N}])[-.[])?\p{N}+(?:[^\p{L}\p{N}]+\p{N}+)*(?:["'\]](?!\p{L}))?`;
/** A hyphen is a minus where it ends the text, or a grade such as `A-`. */
const SIGN = String.raw`[^\P{S}|\x60®©]|[%‰#*@]|(?<=(?<!\p{L})\p{L}{1,3}|\p{N})-(?![\p{L}\p{N}])|(?<=\S)-$`;

/** Made on first use, as Unicode's tables are slow to load. */
let tokens: RegExp | undefined;

function typedPlainly(text: string): string {
  const plain = /[^\0-\x7f]/.test(text)
    ? plainForm(text.replace(/[™´]/g, "").normalize("NFKC")).replaceAll("ß", "ss")
    : text;
  // `women's` and `U.S.` are one word each.
  return /[&'.]/.test(plain)
    ? plain.replaceAll("&", " and ").replace(/(?<=[a-z])'(?=[a-z])|(?<=\b[a-z])\.(?=[a-z]\b)/gi, "")
    : plain;
}

export function toPhrase(text: string): Phrase {
  tokens ??= new RegExp(`(${WORD})|${NUMBER}|${SIGN}`, "gu");
  const words: string[] = [];
  let figures = "";
  const plain = text.length > LONGEST_PHRASE ? "" : typedPlainly(text.trim());
  for (let found = tokens.exec(plain); found; found = tokens.exec(plain)) {
    // `10 - 20` is `10-20`, but `1 2` is not `12`.
    const word = found[1]?.toLowerCase() ?? found[0].replace(/\s+/g, " ").replace(/(?<=\D) | (?=\D)/g, "");
    words.push(word);
    if (!found[1]) figures += `${word} `;
  }
  return { text, words, key: words.join(""), figures };
}

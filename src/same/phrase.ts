// What is left of a text without its case, accents, spaces and marks.
//
//   text      R&D Grade-10.5 (A-)
//   words     r and d grade 10.5 a -
//   figures   10.5 -
import { plainForm } from "../base/fold.js";

/** A longer text is prose, and is compared with nothing. */
export const MAX_PHRASE_LENGTH = 200;

export interface Phrase {
  readonly text: string;
  /** In lower case. A number or a sign is a word of its own. */
  readonly words: readonly string[];
  /** The words joined. Empty for a text of nothing but marks. */
  readonly key: string;
  /** The numbers and signs, in their order. Texts that differ in these are never the same thing. */
  readonly figures: string;
}

interface Alphabet {
  readonly capital: string;
  /** Any other letter, and what may follow one. */
  readonly small: string;
  readonly following: string;
  /** `letter` and `digit` are used inside a character class, so they have no brackets of their own. */
  readonly letter: string;
  readonly digit: string;
  readonly symbol: string;
}

const ASCII: Alphabet = {
  capital: "[A-Z]",
  small: "[a-z]",
  following: "[a-z]",
  letter: "A-Za-z",
  digit: "0-9",
  symbol: "[$+<=>^~]",
};
const UNICODE: Alphabet = {
  capital: "\\p{Lu}",
  small: "[^\\P{L}\\p{Lu}]",
  following: "(?:[^\\P{L}\\p{Lu}]|\\p{M})",
  letter: "\\p{L}",
  digit: "\\p{N}",
  symbol: "[^\\P{S}|`®©]",
};

/** Most texts are words with one space between them, which need no search for tokens. */
const PLAIN_WORDS = /^(?:[A-Z]+|[A-Z]?[a-z]+)(?: (?:[A-Z]+|[A-Z]?[a-z]+))*$/;

/** Each is made on first use, as Unicode's tables are slow to load. */
const patterns = new Map<Alphabet, RegExp>();

function tokensIn(alphabet: Alphabet): RegExp {
  const known = patterns.get(alphabet);
  if (known) return known;
  const { capital, small, following, letter, digit, symbol } = alphabet;
  const word = `${capital}+(?!${small})|${capital}?${small}${following}*`;
  // A number includes its sign, the marks between its digits, and a mark for feet or inches.
  const number = `(?:(?<![${letter}${digit}])[-.[])?[${digit}]+(?:[^${letter}${digit}]+[${digit}]+)*(?:["'\\]](?![${letter}]))?`;
  // A hyphen is a minus where it ends the text, or a grade such as `A-`.
  const minus = `(?<=(?<![${letter}])[${letter}]{1,3}|[${digit}])-(?![${letter}${digit}])|(?<=\\S)-$`;
  const pattern = new RegExp(`(${word})|${number}|${symbol}|[%‰#*@]|${minus}`, "gu");
  patterns.set(alphabet, pattern);
  return pattern;
}

function typedPlainly(text: string): string {
  const plain = /[^\0-\x7f]/.test(text)
    ? plainForm(text.replace(/[™´]/g, "").normalize("NFKC")).replaceAll("ß", "ss")
    : text;
  // `women's` and `U.S.` are one word each.
  return /[&'.]/.test(plain)
    ? plain.replaceAll("&", " and ").replace(/(?<=[a-z])'(?=[a-z])|(?<=\b[a-z])\.(?=[a-z]\b)/gi, "")
    : plain;
}

/** `10 - 20` is `10-20`, but `1 2` is not `12`. */
function withoutSpaces(figure: string): string {
  return /\s/.test(figure) ? figure.replace(/\s+/g, " ").replace(/(?<=\D) | (?=\D)/g, "") : figure;
}

export function toPhrase(text: string): Phrase {
  const words: string[] = [];
  let figures = "";
  const plain = text.length > MAX_PHRASE_LENGTH ? "" : typedPlainly(text.trim()).replace(/^!(?=[a-z])/i, "not ");
  if (PLAIN_WORDS.test(plain)) {
    const lower = plain.toLowerCase();
    return { text, words: lower.split(" "), key: lower.replaceAll(" ", ""), figures };
  }
  const tokens = tokensIn(/[^\0-\x7f]/.test(plain) ? UNICODE : ASCII);
  for (let found = tokens.exec(plain); found; found = tokens.exec(plain)) {
    const word = found[1]?.toLowerCase() ?? withoutSpaces(found[0]);
    words.push(word);
    if (!found[1]) figures += `${word} `;
  }
  return { text, words, key: words.join(""), figures };
}

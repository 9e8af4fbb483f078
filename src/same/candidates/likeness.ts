// How near a value is to a member, by several signs that each go from 0 to 1.
import { MAX_PHRASE_LENGTH, type Phrase, toPhrase } from "../phrase.js";
import { repaired } from "../rules/garbled.js";
import { areOpposites, type Stance, stanceOf } from "./denials.js";

/** A text as it is compared: without case, accents and marks, and without the differences that spelling leaves open. */
export interface Sketch {
  readonly phrase: Phrase;
  readonly words: readonly string[];
  readonly key: string;
  /** Empty for a single word. */
  readonly initials: string;
  /** Each three characters of its words, with a space around each word, as one number. */
  readonly grams: ReadonlySet<number>;
}

/** A sketch with the extra data for a close comparison. The fewer members have a word or a gram, the higher its weight. */
export interface WeighedSketch extends Sketch {
  /** The key with its words in the order of the alphabet. */
  readonly sortedKey: string;
  readonly figures: string;
  readonly stance: Stance;
  /** In the order of the words, and of the grams. */
  readonly wordWeights: readonly number[];
  readonly gramWeights: readonly number[];
  readonly gramTotal: number;
}

/** Only this much of a text is compared letter by letter. */
const MAX_COMPARED = 48;
const MAX_WORDS = 12;
/** Words that are less alike than this are other words. */
const MIN_WORD_LIKENESS = 0.65;

/** A spreadsheet turns the code `01` into `1`. */
function unpadded(text: string): string {
  return text.replace(/(?<=^| )0+(?=\d)/g, "");
}

const SPACE = 0x20;

export function toSketch(text: string): Sketch {
  const phrase = toPhrase(repaired(text).slice(0, MAX_PHRASE_LENGTH));
  const words = phrase.words.slice(0, MAX_WORDS);
  const grams = new Set<number>();
  let initials = "";
  for (let at = 0; at < words.length; at++) {
    // `Mueller` is `Müller`, whose accent is gone by now.
    const word = /0|[aou]e./.test(words[at]) ? unpadded(words[at].replace(/(?<=[aou])e(?=.)/g, "")) : words[at];
    words[at] = word;
    initials += String.fromCodePoint(word.codePointAt(0) as number);
    for (let middle = 0; middle < word.length; middle++) {
      const before = middle > 0 ? word.charCodeAt(middle - 1) : SPACE;
      const after = middle + 1 < word.length ? word.charCodeAt(middle + 1) : SPACE;
      grams.add((before * 1031 * 1031 + word.charCodeAt(middle) * 1031 + after) & 0x3fffffff);
    }
  }
  return { phrase, words, key: words.join(""), initials: words.length > 1 ? initials : "", grams };
}

export function stanceOfSketch({ phrase }: Sketch): Stance {
  return stanceOf(phrase.words.slice(0, MAX_WORDS));
}

export function weigh(sketch: Sketch, wordWeights: readonly number[], gramWeights: readonly number[]): WeighedSketch {
  const { phrase, words, key, initials, grams } = sketch;
  return {
    phrase,
    words,
    key,
    initials,
    grams,
    sortedKey: words.toSorted().join(""),
    figures: unpadded(phrase.figures.replace(/[^\d ]/g, "").trim()),
    stance: stanceOfSketch(sketch),
    wordWeights,
    gramWeights,
    gramTotal: gramWeights.reduce((sum, weight) => sum + weight, 0),
  };
}

const ROWS = Array.from({ length: 3 }, () => new Uint8Array(MAX_COMPARED + 1));

/** 1 minus the edit distance as a share of the longer text. A swap of neighbours is one edit. */
function editLikeness(left: string, right: string): number {
  const height = Math.min(left.length, MAX_COMPARED);
  const width = Math.min(right.length, MAX_COMPARED);
  if (Math.min(height, width) * 2 < Math.max(height, width)) return 0;
  for (let column = 0; column <= width; column++) ROWS[0][column] = column;
  for (let line = 1; line <= height; line++) {
    const row = ROWS[line % 3];
    const above = ROWS[(line + 2) % 3];
    const further = ROWS[(line + 1) % 3];
    const letter = left.charCodeAt(line - 1);
    const before = line > 1 ? left.charCodeAt(line - 2) : -1;
    row[0] = line;
    for (let column = 1, last = -1; column <= width; column++) {
      const other = right.charCodeAt(column - 1);
      const edits = Math.min(above[column] + 1, row[column - 1] + 1, above[column - 1] + (letter === other ? 0 : 1));
      row[column] = letter === last && before === other ? Math.min(edits, further[column - 2] + 1) : edits;
      last = other;
    }
  }
  return 1 - ROWS[height % 3][width] / Math.max(height, width);
}

/** `mth` for `month`: the first letter, and some of the others in their order. */
function isSkeletonOf(short: string, long: string): boolean {
  let found = 0;
  for (let at = 0; at < long.length && short[0] === long[0]; at++) if (long[at] === short[found]) found++;
  return found === short.length && short.length <= 5 && !/.[aeiou]./.test(short.slice(1));
}

/** An upper bound on how many letters of `text` also occur in `other`. It rules out most pairs of words before the edit distance. */
function sharedLetters(text: string, other: string): number {
  let letters = 0;
  let shared = 0;
  for (let at = 0; at < other.length; at++) letters |= 1 << other.charCodeAt(at);
  for (let at = 0; at < text.length; at++) shared += (letters >>> text.charCodeAt(at)) & 1;
  return shared;
}

function wordLikeness(left: string, right: string): number {
  if (left === right) return 1;
  const short = left.length < right.length ? left : right;
  const long = left.length < right.length ? right : left;
  if (short[0] <= "9" || long[0] <= "9") return 0;
  const mayBeEdited =
    short.length > 2 && sharedLetters(short, long) >= Math.min(long.length, MAX_COMPARED) * MIN_WORD_LIKENESS - 0.01;
  const edited = mayBeEdited ? editLikeness(short, long) : 0;
  // In German and Dutch a word may be a part of another.
  const held = long.startsWith(short)
    ? short.length > 2
      ? 0.8
      : 0.65
    : short.length > 4 && long.includes(short)
      ? 0.7
      : 0;
  return Math.max(
    edited >= MIN_WORD_LIKENESS ? edited : 0,
    held,
    short.length > 1 && isSkeletonOf(short, long) ? 0.7 : 0,
  );
}

/** Highest where one text has all the words of the other, and little else. */
function sharedWords(value: WeighedSketch, member: WeighedSketch): number {
  const [inValue, inMember] = [value.words.map(() => 0), member.words.map(() => 0)];
  for (let at = 0; at < inValue.length; at++) {
    for (let other = 0; other < inMember.length; other++) {
      const likeness = wordLikeness(value.words[at], member.words[other]);
      inValue[at] = Math.max(inValue[at], likeness);
      inMember[other] = Math.max(inMember[other], likeness);
    }
  }
  const covered = (weights: readonly number[], best: readonly number[]): number =>
    weights.reduce((sum, weight, at) => sum + weight * best[at], 0) / weights.reduce((sum, weight) => sum + weight, 0);
  const [ofValue, ofMember] = [covered(value.wordWeights, inValue), covered(member.wordWeights, inMember)];
  // A one-letter member matches a word of many values by chance.
  if (member.key.length === 1 && ofValue < 0.5) return 0;
  return Math.max(ofMember * (0.55 + 0.45 * ofValue), ofValue * (0.45 + 0.5 * ofMember));
}

function sharedGrams(value: WeighedSketch, member: WeighedSketch): number {
  let shared = 0;
  let at = 0;
  for (const gram of value.grams) shared += Number(member.grams.has(gram)) * value.gramWeights[at++];
  return shared / Math.sqrt(value.gramTotal * member.gramTotal);
}

/** The best sign counts most, as each sees a kind of difference that the others miss. */
export function likenessOf(value: WeighedSketch, member: WeighedSketch): number {
  if (areOpposites(value.stance, member.stance)) return 0;
  const areInitials = value.key === member.initials || member.key === value.initials;
  const edited = Math.max(
    editLikeness(value.key, member.key),
    value.words.length > 1 ? editLikeness(value.sortedKey, member.sortedKey) : 0,
  );
  const signs = [
    areInitials ? 0.75 : sharedWords(value, member),
    sharedGrams(value, member),
    edited >= 0.5 ? edited : 0,
  ];
  const likeness = 0.6 * Math.max(...signs) + (0.4 * (signs[0] + signs[1] + signs[2])) / 3;
  const haveOtherFigures = value.figures !== member.figures && value.figures !== "" && member.figures !== "";
  return likeness * (haveOtherFigures ? 0.6 : 1) + (value.key[0] === member.key[0] ? 0.03 : 0);
}

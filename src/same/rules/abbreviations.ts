// Initials and shortened words. A short form counts only if the column has just one thing that it could stand for.
import { isCommonWord, isWord } from "../known.js";
import { areOtherRegions, isRegion } from "../lists/shipped.js";
import { type Entry, isMuchRarer, type Rule } from "../rule.js";

const JOINING = /^(?:of|the|and|for)$/;
const ROMAN_NUMERAL = /^[ivx]+$/;
/** A short form is compared with at most this many values that have its initials, commonest first. */
const MAX_COMPARED = 24;
const MAX_SHORT_LENGTH = 5;
/** In a longer list one name is the start of another by chance: `Vale` and `Valentine`. */
const MAX_WITH_BARE_STEMS = 100;
/** By the number of letters: how many pairs of a code and a name may be tried before one would fit by chance. */
const PAIRS_TO_TRY = [0, 0, 12, 200, 3000, Infinity, Infinity];

const initialsOf = (words: readonly string[]): string =>
  words.reduce((initials, word) => (JOINING.test(word) ? initials : initials + word[0]), "");

/** The words of a text that are written in capitals, and those that end in a full stop. */
function marksIn({ text }: Entry): { capitals: string[]; dotted: string[] } {
  const plain = (word: string): string => word.replaceAll(".", "").toLowerCase();
  return {
    capitals: text.match(/\b(?:[A-Z]\.?){2,6}(?![A-Za-z])/g)?.map(plain) ?? [],
    dotted: text.match(/\b[A-Za-z]+\./g)?.map(plain) ?? [],
  };
}

/** `admin`, `mgr` and `dept`: the start of the word, and then some of its consonants. */
function shortens(short: string, long: string, isDotted: boolean): boolean {
  if (short[0] !== long[0] || long.length < short.length + 2 || ROMAN_NUMERAL.test(short)) return false;
  if (short.length === 1) return (isDotted && isWord(long)) || /^(?:north|south|east|west)$/.test(long);
  const isWordItself = !isDotted && short.length > 2 && isCommonWord(short);
  if (short.length > MAX_SHORT_LENGTH || isWordItself || !(isWord(long) || (isRegion(long) && !isRegion(short))))
    return false;
  let at = 0;
  while (at < short.length && short[at] === long[at]) at++;
  if (at === short.length) return isDotted || short.length > 2 || /^(?:st|av|dr|co)$/.test(short);
  const rest = short.slice(at);
  const endsAlike = short.at(-1) === long.at(-1);
  return (
    /^[^aeiou]+$/.test(rest) && (endsAlike || short.length > 2) && new RegExp([...rest].join(".*")).test(long.slice(at))
  );
}

/** Whether each word of `short` is the next of `long`, or shortens it, or is the initials of the next few. */
function abbreviates(short: Entry, long: Entry, { capitals, dotted }: ReturnType<typeof marksIn>): boolean {
  let at = 0;
  for (const word of short.words) {
    if (word !== long.words[at] && JOINING.test(long.words[at])) at++;
    if (at >= long.words.length) return false;
    if (word === long.words[at] || (/^[a-z]+$/.test(word) && shortens(word, long.words[at], dotted.includes(word))))
      at++;
    else if (capitals.includes(word) && !ROMAN_NUMERAL.test(word)) {
      const from = at;
      while (at < long.words.length && initialsOf(long.words.slice(from, at)).length < word.length) at++;
      if (initialsOf(long.words.slice(from, at)) !== word) return false;
    } else return false;
  }
  return at === long.words.length && short.figures === long.figures && short.key.length < long.key.length;
}

function byInitials(entries: readonly Entry[]): Map<string, Entry[]> {
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) {
    const key = entry.figures + initialsOf(entry.words);
    const group = groups.get(key) ?? [];
    if (group.length < MAX_COMPARED && group.push(entry) === 1) groups.set(key, group);
  }
  return groups;
}

function* findShortened(entries: readonly Entry[], groups: ReadonlyMap<string, Entry[]>): Generator<[Entry, Entry]> {
  for (const short of entries) {
    const { words, figures, key } = short;
    // Alone, two letters could stand for anything.
    if (key.length < 3 || words.every((word) => word.length > MAX_SHORT_LENGTH)) continue;
    // Skip a value whose short words are all ordinary words, as is true of most values.
    if (
      !/\.|[A-Z]{2}/.test(short.text) &&
      words.every(
        (word) => word.length > MAX_SHORT_LENGTH || /\d/.test(word) || (word.length > 2 && isCommonWord(word)),
      )
    )
      continue;
    const marks = marksIn(short);
    if (words.length === 1 && marks.dotted.length === 0 && entries.length > MAX_WITH_BARE_STEMS) continue;
    const spelledOut =
      words.length > 1
        ? marks.capitals.map((capitals) => words.flatMap((word) => (word === capitals ? [...word] : word)))
        : [];
    const near = new Set([words, ...spelledOut].flatMap((some) => groups.get(figures + initialsOf(some)) ?? []));
    const longs = [...near].filter((long) => long.key.length > key.length && abbreviates(short, long, marks));
    if (longs.length === 1) yield [short, longs[0]];
  }
}

/** `NYC` and `New York City`. The rarer the two are, the more letters it takes. */
function* findInitials(entries: readonly Entry[], groups: ReadonlyMap<string, Entry[]>): Generator<[Entry, Entry]> {
  for (let letters = 2; letters < PAIRS_TO_TRY.length; letters++) {
    const codes = entries.filter((entry) => entry.key.length === letters && marksIn(entry).capitals[0] === entry.key);
    // Among the codes of states, `LA` is not Los Angeles.
    if (codes.length === 0 || (codes.length > 4 && codes.every(({ key }) => isRegion(key)))) continue;
    const names = entries.filter(
      ({ words }) => initialsOf(words).length === letters && words.every((word) => word.length > 1),
    );
    const ranks = new Map(names.map((name, at) => [name, at + 1]));
    for (const [at, code] of codes.entries()) {
      const [name, other] = groups.get(code.key)?.filter((one) => ranks.has(one)) ?? [];
      if (!name || other || ROMAN_NUMERAL.test(code.key)) continue;
      if ((at + 1) * (ranks.get(name) as number) <= PAIRS_TO_TRY[letters]) yield [code, name];
    }
  }
}

/**
 * `M` and `F` beside `Male` and `Female`. At least two letters, and two thirds of all, must pair up, except for yes, no, true and
 * false.
 */
function findLetters(entries: readonly Entry[], groups: ReadonlyMap<string, Entry[]>): [Entry, Entry][] {
  const letters = entries.filter(({ key }) => /^[a-z]$/.test(key));
  const pairs = letters.flatMap((letter): [Entry, Entry][] => {
    const words = groups.get(letter.key)?.filter(({ key, words }) => words.length === 1 && key.length > 1) ?? [];
    // `Mail` in one row does not make `M` mean two things.
    const isClear = words.length === 1 || (words.length > 1 && !words[1].isDeclared && isMuchRarer(words[1], words[0]));
    return isClear && isWord(words[0].key) ? [[letter, words[0]]] : [];
  });
  const count = (some: readonly Entry[]): number => new Set(some.map(({ key }) => key)).size;
  const paired = count(pairs.map(([letter]) => letter));
  return paired > 1 && paired * 3 >= count(letters) * 2
    ? pairs
    : pairs.filter(([, { key }]) => /^(?:yes|no|true|false)$/.test(key));
}

/** Makes a rule that merges the rarer of each pair into the commoner, or into the declared one. */
function ruleOf(
  findPairs: (entries: readonly Entry[], groups: ReadonlyMap<string, Entry[]>) => [short: Entry, long: Entry][],
): Rule {
  const isAhead = (left: Entry, right: Entry): boolean =>
    left.isDeclared === right.isDeclared ? left.count > right.count : left.isDeclared;
  return {
    reason: "abbreviation",
    needsTyping: true,
    findPairs: (entries) =>
      findPairs(entries, byInitials(entries))
        .filter(([short, long]) => !areOtherRegions(short.key, long.key))
        .map(([short, long]) => (isAhead(short, long) ? [long, short] : [short, long])),
  };
}

// Sr. Analyst  Senior Analyst;  Calif.  California        but not `Car` and `Cargo`, or `Plan B` and `Plan Basic`
export const SHORTENED: Rule = ruleOf((entries, groups) => [...findShortened(entries, groups)]);

// HR  Human Resources;  F  Female        but not `SA` and `South Africa`
export const INITIALS: Rule = ruleOf((entries, groups) => [
  ...findInitials(entries, groups),
  ...findLetters(entries, groups),
]);

// Finds rare values that are slips (typos) of common ones. The letters show what could be a slip, and the column's counts decide.
import { isCommonWord, isWord } from "../known.js";
import { areOtherRegions, isRegion } from "../lists/shipped.js";
import { looksLikeWord } from "../meaningful-case.js";
import { NearPhrases } from "../near-phrases.js";
import { areOtherMembers, type Entry, isMuchRarer, type Rule, SLIP_RATIO } from "../rule.js";
import { findSlips, mayHoldSlip, type Slip } from "../slips.js";

const KEYBOARD = ["qwertyuiop", "asdfghjkl", "zxcvbnm"];
/** A word that occurs in more values than this is taken to be intended, and not a slip. */
const MAX_USES = 2;
/** Slips other than the plainest count only if rare values are near common ones this many times more often than by chance. */
const OVER_CHANCE = 4;
const MAX_SAMPLED = 1000;

function isDoubling({ typed, meant, edits, at }: Slip): boolean {
  const longer = typed.length > meant.length ? typed : meant;
  return edits === 1 && typed.length !== meant.length && longer[at] === longer[at - 1];
}

function isNextKey({ typed, meant, at }: Slip): boolean {
  return KEYBOARD.some((row) => row.includes(typed[at] + meant[at]) || row.includes(meant[at] + typed[at]));
}

/** `Latino` and `Latina`, `Korea` and `Korean`, `Sale` and `Sales` */
function isEnding({ typed, meant }: Slip): boolean {
  return /^(.+)a \1(?:o|an)$|^(.+[^s]) \2s$/.test([typed, meant].sort().join(" "));
}

/** For a word that is in no dictionary, such as a name, accepts only slips that seldom give another name: not `Mary` and `Mark`. */
function isSlipOfName(slip: Slip): boolean {
  const { typed, meant, edits, at } = slip;
  if (slip.isSwap || isDoubling(slip)) return meant.length >= 4 && /[aeiouy]|[^a-z]/.test(meant);
  if (!looksLikeWord(meant)) return false;
  if (edits > 1) return meant.length >= 8 && at < meant.length - 3;
  const isAtEnd = at === Math.max(typed.length, meant.length) - 1;
  return meant.length >= 8 || (meant.length >= 6 && !isAtEnd && (typed.length !== meant.length || isNextKey(slip)));
}

function isBelievable(slip: Slip): boolean {
  const { typed, meant, edits, at } = slip;
  if (isEnding(slip) || areOtherRegions(typed, meant)) return false;
  if (!isWord(meant) && !(meant.length > 3 && isRegion(meant)))
    return isSlipOfName(slip) && !(edits > 1 && isWord(typed));
  if (!isWord(typed)) return true;
  // `Trial` and `Trail` are two words. `Manger` is one too, but is far more often a manager who lost a letter.
  return (
    !isCommonWord(typed) &&
    isCommonWord(meant) &&
    edits === 1 &&
    typed.length < meant.length &&
    at < typed.length &&
    typed.length > 5
  );
}

/** A long word with one slip in it, which makes no word. */
function isPlain({ typed, meant, edits, isSwap, at }: Slip): boolean {
  return (
    edits === 1 && meant.length >= 7 && !isWord(typed) && (isSwap || (isCommonWord(meant) && at < meant.length - 1))
  );
}

interface Near {
  readonly member: Entry;
  readonly slips: readonly Slip[];
}

function believablyNear(value: Entry, phrases: NearPhrases<Entry>): Near[] {
  // `GOOG` and `GOOL` are codes, unless one is a word.
  const isCode = ({ text, key }: Entry): boolean => key.length <= 5 && text === text.toUpperCase() && !isWord(key);
  return (mayHoldSlip(value) ? phrases.find(value) : []).flatMap((member) => {
    const slips = isCode(member) || areOtherRegions(value.key, member.key) ? undefined : findSlips(value, member);
    // `Untied States` consists of real words, but is still a slip, as it is near the name of a region.
    const isNearRegion = member.words.length > 1 && isRegion(member.key) && !slips?.some(isEnding);
    return slips && (isNearRegion || slips.every(isBelievable)) ? [{ member, slips }] : [];
  });
}

/** Says whether a value is rare enough beside another, by its own rows or by those of its words in the whole column. */
function rarityIn(entries: readonly Entry[], slips: readonly Slip[]): (value: Entry, near: Near) => boolean {
  const uses = new Map(
    slips.flatMap(({ typed, meant }) => [typed, meant]).map((word) => [word, { values: 0, rows: 0 }]),
  );
  for (const { words, count } of entries) {
    for (const word of words) {
      const use = uses.get(word);
      if (use) [use.values, use.rows] = [use.values + 1, use.rows + count];
    }
  }
  return (value, { member, slips }) =>
    slips.every((slip) => {
      const typed = uses.get(slip.typed) ?? { values: 0, rows: 0 };
      const isRareWord = Math.max(typed.rows, value.count) * SLIP_RATIO <= (uses.get(slip.meant)?.rows ?? 0);
      if (isPlain(slip) && (member.isDeclared || (isRareWord && value.count <= member.count))) return true;
      return isMuchRarer(value, member) && typed.values <= MAX_USES;
    });
}

/** The share of the common or declared values that are near an equally common one, as first names and codes often are. */
function nearByChance(entries: readonly Entry[], phrases: NearPhrases<Entry>): number {
  const sample = entries.filter(({ count, isDeclared }) => isDeclared || count >= SLIP_RATIO).slice(0, MAX_SAMPLED);
  // A declared member has no rows, but is no peer of a value that is not declared.
  const arePeers = (left: Entry, right: Entry): boolean =>
    left.isDeclared === right.isDeclared && isMuchRarer(left, right) === isMuchRarer(right, left);
  const near = sample.filter((entry) => believablyNear(entry, phrases).some(({ member }) => arePeers(entry, member)));
  // A few values say little, so the count starts from one in a hundred.
  return (near.length + 0.5) / (sample.length + 50);
}

// Attornay  Attorney          but not `Contact` and `Contract`, `Iceland` and `Ireland`, or `Type 1` and `Type 2`
export const TYPOS: Rule = {
  reason: "typo",
  needsTyping: false,
  findPairs(entries) {
    const rare = entries.filter((entry) => !entry.isDeclared && isMuchRarer(entry, entries[0]));
    if (!rare.some(mayHoldSlip)) return [];
    const phrases = new NearPhrases(entries);
    const candidates = rare
      .map((value) => ({ value, near: believablyNear(value, phrases) }))
      .filter(({ near }) => near.length > 0);
    if (candidates.length === 0) return [];
    const isRare = rarityIn(
      entries,
      candidates.flatMap(({ near }) => near.flatMap(({ slips }) => slips)),
    );
    const found = candidates.flatMap(({ value, near }) => {
      const nearest = near.find((one) => isRare(value, one));
      const editsOf = ({ slips }: Near): number => slips.reduce((total, { edits }) => total + edits, 0);
      const isTied = near.some(
        (one) => nearest && areOtherMembers(one.member, nearest.member) && editsOf(one) <= editsOf(nearest),
      );
      return nearest && !isTied ? [{ value, ...nearest }] : [];
    });
    const plain = found.filter(({ slips }) => slips.every(isPlain));
    const isBeyondChance =
      plain.length < found.length && found.length / rare.length >= OVER_CHANCE * nearByChance(entries, phrases);
    return (isBeyondChance ? found : plain).map(({ value, member }) => [value, member]);
  },
};

// Whether a text could be another, mistyped, to judge by their letters alone.
import { editDistance } from "../base/edits.js";
import type { Phrase } from "./phrase.js";

export interface Slip {
  readonly typed: string;
  readonly meant: string;
  readonly edits: number;
  /** Two neighbouring letters are swapped, which seldom makes another word. */
  readonly isSwap: boolean;
  /** How many letters at the start are right. */
  readonly at: number;
}

/** Latin, Greek and Cyrillic. In other scripts one character is too much of a word. */
const LETTERS = /^[a-z\xdf-\u02af\u0370-\u052f]+$/;
const ROMAN_NUMERAL = /^[ivxl]+$/;
const OPPOSITES = /^(?:hyper(.+) hypo\1|inter(.+) intra\2|macro(.+) micro\3|ab(.+) ad\4)$/;

/** The words in which two phrases differ. `INPROGRES` is cut where `In Progress` has its gap. */
function differingWords(typed: Phrase, meant: Phrase): [string, string][] {
  if (typed.words.length === meant.words.length)
    return meant.words.flatMap((word, at): [string, string][] =>
      word === typed.words[at] ? [] : [[typed.words[at], word]],
    );
  const [guide, other] = typed.words.length > meant.words.length ? [typed, meant] : [meant, typed];
  for (const [at, word] of guide.words.entries()) {
    const [before, after] = [guide.words.slice(0, at).join(""), guide.words.slice(at + 1).join("")];
    if (!other.key.startsWith(before) || !other.key.endsWith(after)) continue;
    const rest = other.key.slice(before.length, other.key.length - after.length);
    return [guide === typed ? [word, rest] : [rest, word]];
  }
  return [];
}

function toSlip([typed, meant]: [string, string]): Slip {
  let at = 0;
  while (at < meant.length && typed[at] === meant[at]) at++;
  const edits = editDistance(typed, meant, 2);
  const isSwap = edits === 1 && typed.length === meant.length && typed[at + 1] !== meant[at + 1];
  return { typed, meant, edits, isSwap, at };
}

/** `Kansas` and `Arkansas`, `aerobic` and `anaerobic`, `does` and `doesn't`, `hypertension` and `hypotension` */
function isAnotherWord({ typed, meant, isSwap, at }: Slip): boolean {
  const [short, long] = typed.length < meant.length ? [typed, meant] : [meant, typed];
  const hasAffix = long.length - short.length > 1 && (long.startsWith(short) || long.endsWith(short));
  return (at === 0 && !isSwap) || hasAffix || OPPOSITES.test([typed, meant].sort().join(" "));
}

/** `Plan A` and `Plan B`, `Stage VIII` and `Stage XIII`, `June` and `July` */
function isTooShort({ typed, meant, edits, isSwap }: Slip, isInPhrase: boolean): boolean {
  const minLetters = edits > 1 ? 6 : isSwap || isInPhrase ? 3 : 4;
  return meant.length < minLetters || typed.length < 3 || ROMAN_NUMERAL.test(meant);
}

/** Codes such as `A0412` have too few letters for a slip, which saves looking for what is near them. */
export function mayHoldSlip({ key }: Phrase): boolean {
  return /\D{3}/.test(key);
}

/** The mistyped words, or undefined if the difference is no slip. The phrases are at most two edits apart. */
export function findSlips(typed: Phrase, meant: Phrase): Slip[] | undefined {
  const slips = differingWords(typed, meant).map(toSlip);
  const isSlip = (slip: Slip): boolean =>
    LETTERS.test(slip.typed + slip.meant) && !isTooShort(slip, meant.words.length > 1) && !isAnotherWord(slip);
  return slips.length > 0 && slips.every(isSlip) ? slips : undefined;
}

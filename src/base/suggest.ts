import { foldText } from "./fold.js";

export const LONGEST_COMPARED = 128;

/** Edits (swaps of neighbours too) between two texts, or `most + 1` if it takes more. */
function editDistance(left: string, right: string, most: number, leftAt = 0, rightAt = 0): number {
  let i = leftAt;
  let j = rightAt;
  while (i < left.length && left[i] === right[j]) [i, j] = [i + 1, j + 1];
  const gap = Math.abs(left.length - i - (right.length - j));
  if (i === left.length || j === right.length) return Math.min(gap, most + 1);
  if (most === 0 || gap > most) return most + 1;
  const after = (skipLeft: number, skipRight: number): number =>
    editDistance(left, right, most - 1, i + skipLeft, j + skipRight);
  const swapped = left[i] === right[j + 1] && left[i + 1] === right[j] ? after(2, 2) : most;
  return 1 + Math.min(swapped, after(1, 1), after(1, 0), after(0, 1));
}

/** One bit for each character present. An edit changes at most two, which rules most texts out at once. */
function signature(text: string): number {
  let bits = 0;
  for (let at = 0; at < text.length; at++) bits |= 1 << (text.charCodeAt(at) % 31);
  return bits;
}

function hasMoreBitsThan(bits: number, most: number): boolean {
  let rest = bits;
  for (let seen = 0; seen < most && rest; seen++) rest &= rest - 1;
  return rest !== 0;
}

/** Finds the name that a text was probably meant to be. */
export class Suggester {
  readonly #keys: readonly string[];
  readonly #signatures: Int32Array;

  constructor(texts: readonly string[]) {
    this.#keys = texts.map((text) => foldText(text.normalize("NFKC"), "loose"));
    this.#signatures = Int32Array.from(this.#keys, signature);
  }

  /** The index of the nearest text within `mostEdits` (fewer for a short text), or -1. */
  find(text: string, mostEdits = 2, isEligible?: (index: number) => boolean): number {
    if (text.length > LONGEST_COMPARED) return -1;
    // Full-width letters are as near as can be.
    const key = foldText(text.normalize("NFKC"), "loose");
    const bits = signature(key);
    let most = Math.min(mostEdits, key.length < 3 ? 0 : key.length < 6 ? 1 : 2);
    let best = -1;
    for (let index = 0; index < this.#keys.length && most >= 0; index++) {
      if (hasMoreBitsThan(bits ^ this.#signatures[index], most * 2)) continue;
      const distance = editDistance(key, this.#keys[index], most);
      if (distance <= most && isEligible?.(index) !== false) [best, most] = [index, distance - 1];
    }
    return best;
  }
}

export function nearestName(text: string, names: readonly string[]): string | undefined {
  return names[new Suggester(names).find(text)];
}

// Finds the phrases that are an edit or two from another, in a time that does not grow with their number.
import { editDistance } from "../base/edits.js";
import type { Phrase } from "./phrase.js";

/** Two edits are sought among this many phrases, the first. In a far longer list they would find something by chance. */
const MAX_SCANNED = 2048;
/** More neighbours than this are codes, of which none is a slip of another. */
const MAX_NEIGHBOURS = 32;
const BASE = 0x01000193;

/** Calls back with a hash of the key, and of the key less each of its letters. Keys one edit apart have one of these in common. */
function eachHash({ key, figures }: Phrase, take: (hash: number) => void): void {
  const text = figures + key;
  const before = [0];
  for (let at = 0; at < text.length; at++) before.push((Math.imul(before[at], BASE) + text.charCodeAt(at)) | 0);
  take(before[text.length]);
  let after = 0;
  let power = 1;
  for (let at = text.length - 1; at >= figures.length; at--) {
    if (text[at] !== text[at + 1]) take((Math.imul(before[at], power) + after) | 0);
    after = (after + Math.imul(text.charCodeAt(at), power)) | 0;
    power = Math.imul(power, BASE);
  }
}

/** One bit for each character present. An edit changes at most two, which rules most keys out at once. */
function lettersIn(key: string): number {
  let bits = 0;
  for (let at = 0; at < key.length; at++) bits |= 1 << (key.charCodeAt(at) % 31);
  return bits;
}

function hasOverFourBits(bits: number): boolean {
  let rest = bits;
  for (let seen = 0; seen < 4; seen++) rest &= rest - 1;
  return rest !== 0;
}

export class NearPhrases<Item extends Phrase> {
  readonly #items: readonly Item[];
  /** For each slot, where its chain starts in `#links`. */
  readonly #slots: Int32Array;
  /** Threes: a hash, its item, and where the chain goes on. 0 ends a chain. */
  readonly #links: Int32Array;
  readonly #byStart = new Map<string, { index: number; letters: number; length: number }[]>();

  constructor(items: readonly Item[]) {
    const hashes = items.reduce((total, { key }) => total + key.length + 1, 1);
    this.#items = items;
    this.#slots = new Int32Array(2 ** (32 - Math.clz32(hashes)));
    this.#links = new Int32Array(hashes * 3);
    let end = 3;
    for (const [index, item] of items.entries()) {
      eachHash(item, (hash) => {
        const slot = this.#slotOf(hash);
        this.#links[end] = hash;
        this.#links[end + 1] = index;
        this.#links[end + 2] = this.#slots[slot];
        this.#slots[slot] = end;
        end += 3;
      });
      if (index >= MAX_SCANNED || items.length > MAX_SCANNED * 4) continue;
      const [start, entry] = [
        item.figures + item.key[0],
        { index, letters: lettersIn(item.key), length: item.key.length },
      ];
      if (!this.#byStart.get(start)?.push(entry)) this.#byStart.set(start, [entry]);
    }
  }

  #slotOf(hash: number): number {
    return Math.imul(hash, 0x9e3779b1) >>> (Math.clz32(this.#slots.length) + 1);
  }

  /** Those with the same figures, nearest first and then in their order. */
  find(phrase: Phrase): Item[] {
    const { key, figures } = phrase;
    const links = this.#links;
    const found = new Set<number>();
    eachHash(phrase, (hash) => {
      for (let at = this.#slots[this.#slotOf(hash)]; at !== 0 && found.size <= MAX_NEIGHBOURS; at = links[at + 2])
        if (links[at] === hash) found.add(links[at + 1]);
    });
    if (found.size > MAX_NEIGHBOURS) return [];
    const own = lettersIn(key);
    for (const { index, letters, length } of this.#byStart.get(figures + key[0]) ?? [])
      if (Math.abs(length - key.length) <= 2 && !hasOverFourBits(own ^ letters)) found.add(index);
    const near: { index: number; edits: number }[] = [];
    for (const index of found) {
      const item = this.#items[index];
      const edits = item === phrase || item.figures !== figures ? 3 : editDistance(key, item.key, 2);
      if (edits <= 2) near.push({ index, edits });
    }
    return near
      .sort((left, right) => left.edits - right.edits || left.index - right.index)
      .map(({ index }) => this.#items[index]);
  }
}

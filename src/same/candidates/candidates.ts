// Ranks the members that are near a value. Near is not the same: `Milford` is near `New Milford`, so only a person picks one.
import type { Sketch, WeighedSketch } from "./likeness.js";
import { likenessOf, toSketch, weigh } from "./likeness.js";

export const MAX_CANDIDATES = 3;
/** A member that is less like the value than this is no candidate. */
const MIN_LIKENESS = 0.41;
/** If the best likeness is below this, it must lead the first member that is not shown by `MIN_MARGIN`. */
const CLEAR_LIKENESS = 0.6;
const MIN_MARGIN = 0.03;
/** The most that is added to a member's likeness for being common in the file. */
const COMMON_BONUS = 0.06;
/** This many spellings are compared with a value closely. In a longer list the index picks them. */
const SHORTLIST = 12;
/** A list this short is compared in full. */
const MAX_UNINDEXED = 48;
/** The entries of the index that one value may visit, which keeps its time from growing with the list. */
const MAX_VISITS = 1000;

interface Spelling {
  readonly label: string;
  readonly sketch: Sketch;
  /** `weighed` and `scale` are computed on first use, as most spellings of a long list never need them. */
  weighed: WeighedSketch | undefined;
  /** The factor for the weight that it shares with a value, so that long spellings have no advantage. */
  scale: number;
}

function append<Key>(index: Map<Key, number[]>, key: Key, at: number): void {
  if (!index.get(key)?.push(at)) index.set(key, [at]);
}

export class CandidateFinder {
  readonly #spellings: Spelling[] = [];
  readonly #byGram = new Map<number, number[]>();
  readonly #byInitials = new Map<string, number[]>();
  readonly #byWord = new Map<string, number[]>();
  readonly #bonusOf: (label: string) => number;
  /** For each spelling, the weight that it shares with the value in hand. All zeros between calls. */
  readonly #shared: Float32Array;

  /** `declared` are the labels and aliases, and `rows` says how common each label is in the file. */
  constructor(
    declared: readonly (readonly [text: string, label: string])[],
    rows: ReadonlyMap<string, number> = new Map(),
  ) {
    for (const spelling of declared) this.#add(toSketch(spelling[0]), spelling[1]);
    const most = [...rows.values()].reduce((largest, count) => Math.max(largest, count), 1);
    this.#bonusOf = (label) => (COMMON_BONUS * Math.log1p(rows.get(label) ?? 0)) / Math.log1p(most);
    this.#shared = new Float32Array(this.#spellings.length);
  }

  #add(sketch: Sketch, label: string): void {
    if (sketch.key === "") return;
    const at = this.#spellings.push({ label, sketch, weighed: undefined, scale: 0 }) - 1;
    for (const gram of sketch.grams) append(this.#byGram, gram, at);
    for (const word of sketch.words) append(this.#byWord, word, at);
    if (sketch.initials) append(this.#byInitials, sketch.initials, at);
  }

  /** Up to three labels, the likeliest first. */
  find(text: string): string[] {
    const value = this.#weigh(toSketch(text));
    if (value.key === "") return [];
    const ranked = this.#shortlist(value)
      .map((spelling) => ({ label: spelling.label, likeness: likenessOf(value, this.#weighed(spelling)) }))
      .filter(({ likeness }) => likeness >= MIN_LIKENESS)
      .map(({ label, likeness }) => ({ label, likeness: likeness + this.#bonusOf(label) }))
      .sort((left, right) => right.likeness - left.likeness)
      .filter(({ label }, at, all) => all.findIndex((other) => other.label === label) === at);
    const [best = 0, unshown = 0] = [ranked[0]?.likeness, ranked[MAX_CANDIDATES]?.likeness];
    const standsOut = best >= CLEAR_LIKENESS || best - unshown >= MIN_MARGIN;
    return standsOut ? ranked.slice(0, MAX_CANDIDATES).map(({ label }) => label) : [];
  }

  #rarityOf(holders: readonly number[] | undefined): number {
    return Math.log(2 + this.#spellings.length / (holders?.length ?? 1));
  }

  #weigh(sketch: Sketch): WeighedSketch {
    const gramWeights = Array.from(sketch.grams, (gram) => this.#rarityOf(this.#byGram.get(gram)));
    const wordWeights = sketch.words.map(
      (word) => this.#rarityOf(this.#byWord.get(word)) * Math.sqrt(Math.max(word.length, 3)),
    );
    return weigh(sketch, wordWeights, gramWeights);
  }

  #weighed(spelling: Spelling): WeighedSketch {
    spelling.weighed ??= this.#weigh(spelling.sketch);
    return spelling.weighed;
  }

  #scaleOf(spelling: Spelling): number {
    if (spelling.scale > 0) return spelling.scale;
    let total = 0;
    for (const gram of spelling.sketch.grams) total += this.#rarityOf(this.#byGram.get(gram));
    spelling.scale = Math.fround(1 / Math.sqrt(total));
    return spelling.scale;
  }

  /** The spellings that share most of the value's rarer grams, and those whose initials it is. */
  #shortlist({ grams, key }: Sketch): readonly Spelling[] {
    const [spellings, shared] = [this.#spellings, this.#shared];
    if (spellings.length <= MAX_UNINDEXED) return spellings;
    const lists = Array.from(grams, (gram) => this.#byGram.get(gram) ?? []).sort(
      (left, right) => left.length - right.length,
    );
    const met: number[] = [];
    let visitsLeft = MAX_VISITS;
    for (const holders of lists) {
      const weight = this.#rarityOf(holders);
      for (let at = 0; at < holders.length && visitsLeft > 0; at++, visitsLeft--) {
        if (shared[holders[at]] === 0) met.push(holders[at]);
        shared[holders[at]] += weight;
      }
    }
    const best: { at: number; score: number }[] = [];
    for (const at of met) {
      const score = shared[at] * this.#scaleOf(spellings[at]);
      shared[at] = 0;
      if (best.length === SHORTLIST && score <= best[SHORTLIST - 1].score) continue;
      best.splice(best.findLastIndex((other) => other.score >= score) + 1, 0, { at, score });
      best.length = Math.min(best.length, SHORTLIST);
    }
    return [...best.map(({ at }) => at), ...(this.#byInitials.get(key) ?? []).slice(0, SHORTLIST)].map(
      (at) => spellings[at],
    );
  }
}

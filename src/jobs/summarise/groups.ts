// Numbers the groups that occur, from the ordinals of their columns.
import type { EnumValue } from "../../enum/types.js";
import type { OrdinalArray } from "../../kernel/column-data.js";
import type { TableContent } from "../../table/table.js";

export type KeyValue = EnumValue | boolean | null;

const CACHE_SLOTS = 2 ** 15;

/** Splits the groups of the columns before it by one more column. */
export class Level {
  /** In the order of their ordinals, after null. Tables of different reads agree on these, and not on ordinals. */
  readonly values: KeyValue[] = [null];
  /** For each group: the group that it is a part of, and its place among `values`. */
  readonly parents: number[] = [];
  readonly ranks: number[] = [];
  readonly #rankOfValue = new Map<KeyValue, number>();
  readonly #groups = new Map<number, number>();
  #labels: unknown;
  #rankOfOrdinal: number[] = [];
  /** Threes of a parent plus one, a rank and a group. It spares most rows the Map. */
  readonly #cache = new Int32Array(CACHE_SLOTS * 3);

  /** Replaces each row's group by the finer one. */
  split(groups: Int32Array, { batch, labels }: TableContent, place: number): void {
    const { type, members } = batch.shape.plans[place];
    const { values, nulls } = batch.columns[place];
    const ranks = this.#ranksOf(type === "boolean" ? [false, true] : (members?.values ?? labels[place]));
    const ordinals = values as OrdinalArray;
    const cache = this.#cache;
    for (let row = 0; row < ordinals.length; row++) {
      const ordinal = ordinals[row];
      const rank = ordinal < ranks.length && !nulls?.[row] ? ranks[ordinal] : 0;
      const parent = groups[row];
      const slot = ((Math.imul(parent, 181) + rank) & (CACHE_SLOTS - 1)) * 3;
      if (cache[slot] !== parent + 1 || cache[slot + 1] !== rank) this.#fillSlot(slot, parent, rank);
      groups[row] = cache[slot + 2];
    }
  }

  #fillSlot(slot: number, parent: number, rank: number): void {
    const key = parent * 2 ** 26 + rank;
    if (!this.#groups.has(key)) {
      this.#groups.set(key, this.parents.push(parent) - 1);
      this.ranks.push(rank);
    }
    this.#cache[slot] = parent + 1;
    this.#cache[slot + 1] = rank;
    this.#cache[slot + 2] = this.#groups.get(key) as number;
  }

  #ranksOf(values: readonly KeyValue[]): number[] {
    if (values !== this.#labels) [this.#labels, this.#rankOfOrdinal] = [values, []];
    for (const value of values.slice(this.#rankOfOrdinal.length)) {
      if (!this.#rankOfValue.has(value)) this.#rankOfValue.set(value, this.values.push(value) - 1);
      this.#rankOfOrdinal.push(this.#rankOfValue.get(value) as number);
    }
    return this.#rankOfOrdinal;
  }
}

// Numbers the groups that occur, from the ordinals of their columns.

import type { EnumValue } from "../../enum/types.js";
import { mayBeNull } from "../../kernel/cell-format.js";
import type { OrdinalArray } from "../../kernel/column-data.js";
import { nullOrdinalOf } from "../../kernel/column-data.js";
import type { TableContent } from "../../table/table.js";

export type KeyValue = EnumValue | boolean | null;

const CACHE_SLOTS = 2 ** 15;

function slotOf(parent: number, ordinal: number): number {
  return ((Math.imul(parent, 181) + ordinal) & (CACHE_SLOTS - 1)) * 4;
}

/** Replaces groups by those in the cache, up to the first row that it lacks. Returns that row. */
function splitKnown(groups: Int32Array, ordinals: OrdinalArray, cache: Int32Array, first: number): number {
  let row = first;
  for (const end = groups.length; row < end; row++) {
    const parent = groups[row];
    const ordinal = ordinals[row] | 0;
    const slot = slotOf(parent, ordinal);
    if (cache[slot] !== ~parent || cache[slot + 1] !== ordinal) break;
    groups[row] = cache[slot + 2];
  }
  return row;
}

/** As `splitKnown`, where the cache has room for every pair: it then holds the inverted group, by parent and ordinal. */
function splitDense(groups: Int32Array, ordinals: Uint8Array, cache: Int32Array, first: number): number {
  let row = first;
  for (const end = groups.length; row < end; row++) {
    const entry = cache[(groups[row] << 8) | ordinals[row]];
    if (entry === 0) break;
    groups[row] = ~entry;
  }
  return row;
}

const BOOLEANS = [false, true];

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
  /** Of the ordinals in the cache, in bytes, or 0 if it is dense. */
  #width = 0;
  /** In each slot: the inverted parent, an ordinal and their group. It spares most rows the Map. */
  readonly #cache = new Int32Array(CACHE_SLOTS * 4);

  /** Replaces each row's group by the finer one. */
  split(groups: Int32Array, { batch, labels }: TableContent, place: number, parentCount: number): void {
    const { type, members } = batch.shape.plans[place];
    const { values, nulls } = batch.columns[place];
    const named = type === "boolean" ? BOOLEANS : (members?.values ?? labels[place]);
    // With another width, the ordinal that stood for null may be a member's.
    const isDense = values.BYTES_PER_ELEMENT === 1 && parentCount * 256 <= this.#cache.length;
    const width = isDense ? 0 : values.BYTES_PER_ELEMENT;
    if (named !== this.#labels || width !== this.#width) this.#cache.fill(0);
    this.#width = width;
    const ranks = this.#ranksOf(named);
    const ordinals = nulls ? nulls.map((isNull, row) => (isNull ? 2 : Number(values[row]))) : (values as OrdinalArray);
    const nullOrdinal = mayBeNull(batch.shape.plans[place]) ? nullOrdinalOf(ordinals) : -1;
    for (let row = 0; ; ) {
      row = (isDense ? splitDense : splitKnown)(groups, ordinals as Uint8Array, this.#cache, row);
      if (row === groups.length) return;
      const [parent, ordinal] = [groups[row], ordinals[row]];
      const group = this.#groupOf(parent, ordinal === nullOrdinal ? 0 : (ranks[ordinal] ?? 0));
      if (isDense) this.#cache[(parent << 8) | ordinal] = ~group;
      else this.#cache.set([~parent, ordinal, group], slotOf(parent, ordinal | 0));
    }
  }

  #groupOf(parent: number, rank: number): number {
    const key = parent * 2 ** 26 + rank;
    if (!this.#groups.has(key)) {
      this.#groups.set(key, this.parents.push(parent) - 1);
      this.ranks.push(rank);
    }
    return this.#groups.get(key) as number;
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

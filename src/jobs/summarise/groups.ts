// Numbers the groups that occur, from the ordinals of their columns.

import type { EnumValue } from "../../enum/types.js";
import { mayBeNull } from "../../kernel/cell-format.js";
import type { OrdinalArray } from "../../kernel/column-data.js";
import { nullOrdinalOf } from "../../kernel/column-data.js";
import type { Grouper, KnownSplits } from "../../kernel/grouper.js";
import type { TableContent } from "../../table/table.js";

export type KeyValue = EnumValue | boolean | null;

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
  readonly #grouper: Grouper;
  readonly #known: KnownSplits;
  /** Of the ordinals that are known, in bytes. */
  #width = 0;

  constructor(grouper: Grouper) {
    this.#grouper = grouper;
    this.#known = grouper.newSplits();
  }

  /** Splits the groups of the grouper's rows, which are the table's from `first` to `end`. */
  split({ batch, labels }: TableContent, place: number, parentCount: number, first: number, end: number): void {
    const { type, members } = batch.shape.plans[place];
    const values = batch.columns[place].values.subarray(first, end) as OrdinalArray;
    const nulls = batch.columns[place].nulls?.subarray(first, end);
    const named = type === "boolean" ? BOOLEANS : (members?.values ?? labels[place]);
    // With another width, the ordinal that stood for null may be a member's.
    if (named !== this.#labels || values.BYTES_PER_ELEMENT !== this.#width)
      for (const splits of [this.#known.table, this.#known.cache]) splits.clear();
    this.#width = values.BYTES_PER_ELEMENT;
    const ranks = this.#ranksOf(named);
    const ordinals = nulls ? nulls.map((isNull, row) => (isNull ? 2 : values[row])) : values;
    const nullOrdinal = mayBeNull(batch.shape.plans[place]) ? nullOrdinalOf(ordinals) : -1;
    this.#grouper.split(ordinals, this.#known, parentCount, (parent, ordinal) =>
      this.#groupOf(parent, ordinal === nullOrdinal ? 0 : (ranks[ordinal] ?? 0)),
    );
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

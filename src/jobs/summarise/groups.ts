// Numbers the groups that occur, from the values of their columns.

import { detach } from "../../base/text.js";
import { type DateKind, isoText, mayBeNull } from "../../column/cell-format.js";
import type { OrdinalArray } from "../../column/column-data.js";
import { nullOrdinalOf } from "../../column/column-data.js";
import { hasMembers } from "../../column/column-types.js";
import type { EnumValue } from "../../enum/types.js";
import type { Grouper, KnownSplits } from "../../kernel/grouper.js";
import type { TableContent } from "../../table/table.js";

export type KeyValue = EnumValue | boolean | null;

/** The ordinals that a table's rows are grouped by. With `offsets`, each row has a list of one or more. */
export interface Keys {
  readonly ordinals: OrdinalArray;
  readonly offsets?: Uint32Array;
}

const BOOLEANS = [false, true];

/** A key is plain data, as JSON has it. */
function toKey(value: unknown, kind: DateKind | undefined): KeyValue {
  return value instanceof Date
    ? isoText(value.getTime(), kind)
    : typeof value === "bigint"
      ? String(value)
      : (value as KeyValue);
}

/** Splits the groups of the columns before it by one more column. */
export class Level {
  /** Null, then the values in ordinal order. Groups go by value, because tables of different reads may have different ordinals. */
  readonly values: KeyValue[] = [null];
  /** For each group: its parent group in the level before, and its rank, which is its index in `values`. */
  readonly parents: number[] = [];
  readonly ranks: number[] = [];
  /** By rank, for numbers and dates, which are sorted by size. */
  readonly #sizes: (number | bigint)[] = [];
  readonly #rankOfValue = new Map<KeyValue, number>([[null, 0]]);
  readonly #groups = new Map<number, number>();
  #labels: unknown;
  #rankOfOrdinal: number[] = [];
  readonly #grouper: Grouper;
  readonly #known: KnownSplits;
  /** What the cached splits in `#known` are valid for: the values that the ordinals stand for, and the ordinals' width in bytes. */
  #knownFor: readonly [meaning: unknown, width: number] = [undefined, 0];
  #rankOfKey: (ordinal: number) => number = Number;

  constructor(grouper: Grouper) {
    this.#grouper = grouper;
    this.#known = grouper.newSplits();
  }

  /** Returns the keys of a table's column, and prepares `split` to take them. */
  keysOf(content: TableContent, index: number): Keys {
    const plan = content.batch.meta.plans[index];
    const { values, nulls, items } = content.batch.columns[index];
    if (!hasMembers(plan) && plan.type !== "boolean")
      return this.#useRanks({ ordinals: this.#rankCells(content, index) });
    const named = plan.type === "boolean" ? BOOLEANS : (plan.members?.values ?? content.labels[index]);
    const ranks = this.#ranksOf(named);
    if (items) return this.#useRanks(rankItems(items, values as Uint32Array, ranks));
    const ordinals = nulls
      ? nulls.map((isNull, row) => (isNull ? 2 : (values[row] as number)))
      : (values as OrdinalArray);
    const nullOrdinal = mayBeNull(plan) ? nullOrdinalOf(ordinals) : -1;
    this.#use(named, ordinals, (ordinal) => (ordinal === nullOrdinal ? 0 : (ranks[ordinal] ?? 0)));
    return { ordinals };
  }

  /** Splits the groups of the grouper's rows. */
  split(ordinals: OrdinalArray, parentCount: number): void {
    this.#grouper.split(ordinals, this.#known, parentCount, (parent, key) =>
      this.#groupOf(parent, this.#rankOfKey(key)),
    );
  }

  /** Null comes last. */
  compare(left: number, right: number): number {
    const [one, other] = [left, right].map((rank) => this.#sizes[rank] ?? (rank || Infinity));
    return one < other ? -1 : Number(one > other);
  }

  #use(meaning: unknown, { BYTES_PER_ELEMENT: width }: OrdinalArray, rankOfKey: (ordinal: number) => number): void {
    // With another width, the ordinal that stood for null may be a member's.
    if (meaning !== this.#knownFor[0] || width !== this.#knownFor[1])
      for (const splits of [this.#known.table, this.#known.cache]) splits.clear();
    this.#knownFor = [meaning, width];
    this.#rankOfKey = rankOfKey;
  }

  #useRanks(keys: Keys): Keys {
    this.#use(this.values, keys.ordinals, Number);
    return keys;
  }

  #groupOf(parent: number, rank: number): number {
    const key = parent * 2 ** 26 + rank;
    if (!this.#groups.has(key)) {
      this.#groups.set(key, this.parents.push(parent) - 1);
      this.ranks.push(rank);
    }
    return this.#groups.get(key) as number;
  }

  #rankOf(value: KeyValue): number {
    if (!this.#rankOfValue.has(value))
      this.#rankOfValue.set(value, this.values.push(typeof value === "string" ? detach(value) : value) - 1);
    return this.#rankOfValue.get(value) as number;
  }

  #ranksOf(values: readonly KeyValue[]): number[] {
    if (values !== this.#labels) [this.#labels, this.#rankOfOrdinal] = [values, []];
    for (const value of values.slice(this.#rankOfOrdinal.length)) this.#rankOfOrdinal.push(this.#rankOf(value));
    return this.#rankOfOrdinal;
  }

  /** Returns the rank of each cell. Each distinct number or date is converted to a key only once per table. */
  #rankCells({ batch, columns }: TableContent, index: number): Uint32Array {
    const column = columns[index];
    const ranks = new Uint32Array(batch.length);
    if (column.type === "string") return ranks.map((_, row) => this.#rankOf(column.get(row) as string | null));
    const { values } = batch.columns[index];
    const seen = new Map<number | bigint, number>();
    return ranks.map((_, row) => {
      const known = column.isNull(row) ? 0 : seen.get(values[row]);
      if (known !== undefined) return known;
      const rank = this.#rankOf(toKey(column.get(row), batch.meta.plans[index].kind));
      this.#sizes[rank] = values[row];
      seen.set(values[row], rank);
      return rank;
    });
  }
}

/** An item that a list has twice counts once, and an empty list counts as null. */
function rankItems(items: OrdinalArray, bounds: Uint32Array, ranks: readonly number[]): Keys {
  const ordinals = new Uint32Array(items.length + bounds.length);
  const offsets = new Uint32Array(bounds.length);
  const lastRowOf = [] as number[];
  for (let row = 0, end = 0; row < bounds.length - 1; row++) {
    for (let at = bounds[row]; at < bounds[row + 1]; at++) {
      const rank = ranks[items[at]];
      if (lastRowOf[rank] !== row) ordinals[end++] = rank;
      lastRowOf[rank] = row;
    }
    if (end === offsets[row]) end++;
    offsets[row + 1] = end;
  }
  return { ordinals, offsets };
}

import type { ColumnData, OrdinalArray } from "../../column/column-data.js";
import { addCounts } from "../../table/count-ordinals.js";

function sumOf(numbers: ArrayLike<number>): number {
  let total = 0;
  for (let at = 0; at < numbers.length; at++) total += numbers[at];
  return total;
}

/** Counts by ordinal over many batches. Unlike `counts()`, it costs nothing for the members that a batch lacks. */
export class Tally {
  counts: Float64Array = new Float64Array(0);
  /** The ordinals, and the lists that are null. */
  #seen = 0;

  get nulls(): number {
    return this.counts.reduce((left, count) => left - count, this.#seen);
  }

  /** Ordinals from `labelCount` on are nulls. */
  add({ values, items, nulls, weights }: ColumnData, labelCount: number): void {
    const ordinals = items ?? (values as OrdinalArray);
    this.#seen += (weights ? sumOf(weights) : ordinals.length) + sumOf(nulls ?? []);
    if (labelCount > this.counts.length) {
      const larger = new Float64Array(labelCount * 2);
      larger.set(this.counts);
      this.counts = larger;
    }
    if (!weights) addCounts(ordinals, this.counts, labelCount);
    else
      for (let at = 0; at < weights.length; at++)
        if (ordinals[at] < labelCount) this.counts[ordinals[at]] += weights[at];
  }
}

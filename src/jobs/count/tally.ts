import type { ColumnData, OrdinalArray } from "../../kernel/column-data.js";
import { addCounts } from "../../table/count-ordinals.js";

/** Counts by ordinal over many batches. Unlike `counts()`, it costs nothing for the members that a batch lacks. */
export class Tally {
  counts: Float64Array = new Float64Array(0);
  /** The ordinals, and the lists that are null. */
  #seen = 0;

  get nulls(): number {
    return this.counts.reduce((left, count) => left - count, this.#seen);
  }

  /** Ordinals from `labelCount` on are nulls. */
  add({ values, items, nulls }: ColumnData, labelCount: number): void {
    const ordinals = items ?? (values as OrdinalArray);
    this.#seen += ordinals.length + (nulls?.reduce((total, isNull) => total + isNull, 0) ?? 0);
    if (labelCount > this.counts.length) {
      const larger = new Float64Array(labelCount * 2);
      larger.set(this.counts);
      this.counts = larger;
    }
    addCounts(ordinals, this.counts, labelCount);
  }
}

import type { ColumnData, OrdinalArray } from "../kernel/column-data.js";

/** Counts by ordinal over many batches. Unlike `counts()`, it costs nothing for the members that a batch lacks. */
export class Tally {
  counts: Float64Array = new Float64Array(0);
  nulls = 0;

  /** Ordinals from `labelCount` on are nulls. */
  add({ values, items, nulls }: ColumnData, labelCount: number): void {
    const ordinals = items ?? (values as OrdinalArray);
    this.nulls += nulls?.reduce((total, isNull) => total + isNull, 0) ?? 0;
    if (labelCount > this.counts.length) {
      const larger = new Float64Array(labelCount * 2);
      larger.set(this.counts);
      this.counts = larger;
    }
    const { counts } = this;
    for (let row = 0; row < ordinals.length; row++)
      if (ordinals[row] < labelCount) counts[ordinals[row]]++;
      else this.nulls++;
  }
}

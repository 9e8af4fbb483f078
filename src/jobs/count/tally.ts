import { JointCategories } from "../../read/joint-categories.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import type { WindowCounts } from "./count-stage.js";

/** The counts of one column's members, over all windows and files. */
export class Tally {
  readonly labels: readonly string[];
  /** By ordinal. */
  readonly counts: number[];
  nulls = 0;
  readonly #categories: JointCategories | undefined;

  constructor(plan: ColumnPlan, maxCategories: number) {
    this.#categories = plan.members ? undefined : new JointCategories(plan, maxCategories);
    this.labels = this.#categories?.labels ?? plan.members?.labels ?? [];
    this.counts = this.labels.map(() => 0);
  }

  startFile(): void {
    this.#categories?.startFile();
  }

  add({ ordinals, counts, nulls, newLabels }: WindowCounts, file: string | undefined): void {
    this.#categories?.add(newLabels, file);
    while (this.counts.length < this.labels.length) this.counts.push(0);
    const map = this.#categories?.map;
    for (let at = 0; at < ordinals.length; at++) this.counts[map ? map[ordinals[at]] : ordinals[at]] += counts[at];
    this.nulls += nulls;
  }
}

import { foldText } from "../base/fold.js";
import type { ColumnPlan } from "../schema/column-plan.js";
import { tooManyCategories } from "./faults/describe-cell.js";

/** The categories of one column over several files, each of which numbers its own. */
export class JointCategories {
  readonly labels: string[] = [];
  /** From the ordinals of the file in hand. */
  map: number[] = [];
  readonly #ordinals = new Map<string, number>();
  readonly #plan: ColumnPlan;
  readonly #maxCategories: number;

  constructor(plan: ColumnPlan, maxCategories: number) {
    this.#plan = plan;
    this.#maxCategories = maxCategories;
  }

  startFile(): void {
    this.map = [];
  }

  /** Takes the next labels of the file in hand, and returns those that no earlier file had. */
  add(newLabels: readonly string[] = [], file?: string): string[] {
    const known = this.labels.length;
    for (const label of newLabels) {
      const key = foldText(label, this.#plan.match ?? "style");
      if (!this.#ordinals.has(key)) this.#ordinals.set(key, this.labels.push(label) - 1);
      this.map.push(this.#ordinals.get(key) as number);
    }
    if (this.labels.length > this.#maxCategories) throw tooManyCategories(this.#plan.key, this.#maxCategories, file);
    return this.labels.slice(known);
  }
}

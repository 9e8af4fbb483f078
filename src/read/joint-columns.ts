// Works out the union of the columns of several files, for a read that does not declare them all.
import { CsvError } from "../base/errors.js";
import { foldText } from "../base/fold.js";
import type { Notice } from "../base/notice.js";
import { plural } from "../base/text.js";
import type { ColumnPlan } from "../schema/column-plan.js";

export const EMPTY_FILE: Notice = { code: "uneven_files", text: "The file is empty, and is passed over." };

export class JointColumns {
  readonly plans: ColumnPlan[] = [];
  readonly #declared: ReadonlySet<ColumnPlan>;
  /** Each different header once, with the first file that has it and how many do. */
  readonly #headers = new Map<string, { plans: readonly ColumnPlan[]; file: string; count: number }>();

  constructor(declared: readonly ColumnPlan[] = []) {
    this.#declared = new Set(declared);
  }

  add(plans: readonly ColumnPlan[], file: string): void {
    const id = JSON.stringify(plans.map(({ key }) => key));
    const known = this.#headers.get(id);
    if (known) known.count++;
    if (known || plans.length === 0) return;
    this.#headers.set(id, { plans, file, count: 1 });
    const matched = new Set(this.#match(plans));
    this.plans.push(...plans.filter((_, at) => !matched.has(at)));
    this.plans.sort((left, right) => Number(left.origin !== undefined) - Number(right.origin !== undefined));
  }

  /** Makes the columns that some files lack optional, and gives a warning for each. */
  settle(): Notice[] {
    const headers = Array.from(this.#headers.values(), (header) => ({ ...header, indexes: this.#match(header.plans) }));
    return this.plans.flatMap((plan, at) => {
      const lacking = headers.filter(({ indexes }) => indexes[at] < 0);
      if (lacking.length === 0) return [];
      this.plans[at] = { ...plan, optional: true };
      const files = plural(
        lacking.reduce((total, { count }) => total + count, 0),
        "file",
      );
      const text = `is missing from ${files}, such as ${lacking[0].file}, and has no value there.`;
      return [{ code: "uneven_files", column: plan.key, text }];
    });
  }

  /** For each joint column, its index among the file's own columns, or -1. */
  indexesIn(plans: readonly ColumnPlan[], file: string): number[] {
    const indexes = this.#match(plans);
    const isChanged = indexes.filter((index) => index >= 0).length < plans.length;
    if (isChanged) throw new CsvError("missing_column", "The header has changed since the read began.", { file });
    return indexes;
  }

  /** For each joint column, its index in `plans`, or -1. Keys are matched exactly first, and then by the `loose` match mode. */
  #match(plans: readonly ColumnPlan[]): number[] {
    const indexes = this.plans.map(() => -1);
    const exactly = ({ key }: ColumnPlan): string => key;
    const loosely = (plan: ColumnPlan): string =>
      this.#declared.has(plan) || plan.origin ? `=${plan.key}` : `~${foldText(plan.key, "loose")}`;
    for (const keyOf of [exactly, loosely]) {
      const taken = new Set(indexes);
      const free = new Map(plans.flatMap((plan, at) => (taken.has(at) ? [] : [[keyOf(plan), at] as const])).reverse());
      for (const [at, plan] of this.plans.entries()) {
        if (indexes[at] >= 0) continue;
        indexes[at] = free.get(keyOf(plan)) ?? -1;
        free.delete(keyOf(plan));
      }
    }
    return indexes;
  }
}

import { CsvError } from "../base/errors.js";
import { foldText } from "../base/fold.js";
import { plural, show } from "../base/text.js";
import type { ColumnPlan } from "../schema/column-plan.js";
import { namesOf } from "../schema/column-plan.js";

type Field = string | number;

function fits(plan: ColumnPlan, field: Field, position: number): boolean {
  const { key, from, occurrence = 1 } = plan;
  if (typeof from === "number") return from === position;
  if (typeof field === "number") return from === key && key === String(field);
  // Papa Parse calls the second of a name `name_1`.
  if (occurrence > 1) return namesOf(plan).some((name) => field === `${name}_${occurrence - 1}`);
  return from instanceof RegExp
    ? field.search(from) >= 0
    : namesOf(plan).some((name) => foldText(name, "loose") === foldText(field, "loose"));
}

/** Papa Parse shows its hook one cell at a time and never the header, so this learns the header from the first row. */
export class FieldBinder {
  /** Where in its row the field last bound stands. */
  position = -1;
  readonly #plans: readonly ColumnPlan[];
  readonly #fields: Field[] = [];
  readonly #bound: (ColumnPlan | undefined)[] = [];
  #hasSeenARow = false;

  constructor(plans: readonly ColumnPlan[]) {
    const fromEnd = plans.find(({ from }) => typeof from === "number" && from < 0);
    if (fromEnd) {
      const reason = `Papa Parse does not tell where a row ends, so ${show(fromEnd.key)} needs an index from 0, or a name.`;
      throw new CsvError("bad_schema", reason, { column: fromEnd.key });
    }
    this.#plans = plans;
  }

  /** The column that reads the next cell, if any does. */
  bind(field: Field): ColumnPlan | undefined {
    if (this.#fields[++this.position] === field) return this.#bound[this.position];
    if (field === this.#fields[0]) this.#startRow();
    else this.#learn(field);
    return this.#bound[this.position];
  }

  #startRow(): void {
    const hasNames = typeof this.#fields[0] === "string";
    const isLost = (plan: ColumnPlan): boolean =>
      !plan.optional && !this.#bound.includes(plan) && hasNames === (typeof plan.from === "number");
    // Without a header, a plan whose key is a number may yet find its field in a longer row.
    const lost = this.#hasSeenARow ? undefined : this.#plans.find((plan) => isLost(plan) && !/^\d+$/.test(plan.key));
    if (lost) {
      const advice = hasNames
        ? `The first row has ${plural(this.#fields.length, "column")}, counted from 0.`
        : "Without Papa Parse's header option, give from an index.";
      throw new CsvError("missing_column", `There is no column ${show(lost.from)}. ${advice}`, { column: lost.key });
    }
    this.position = 0;
    this.#hasSeenARow = true;
  }

  #learn(field: Field): void {
    const find = (): ColumnPlan | undefined =>
      this.#plans.find(({ from, occurrence = 1 }) => from === field && occurrence === 1) ??
      this.#plans.find((plan) => fits(plan, field, this.position));
    const isTaken = (plan: ColumnPlan | undefined): boolean =>
      plan !== undefined && this.#bound.slice(0, this.position).includes(plan);
    // The hook is in use for another file.
    if (this.#fields.includes(field) || (this.#hasSeenARow && isTaken(find()))) this.position = 0;
    const plan = find();
    this.#fields.splice(this.position, Infinity, field);
    this.#bound.splice(this.position, Infinity, isTaken(plan) ? undefined : plan);
    if (!plan || !isTaken(plan)) return;
    const earlier = this.#fields[this.#bound.indexOf(plan)];
    if (earlier === plan.from) return;
    const reason = `The column ${show(plan.from)} could be ${show(earlier)} or ${show(field)}. Give from an index.`;
    throw new CsvError("ambiguous_column", reason, { column: plan.key });
  }
}

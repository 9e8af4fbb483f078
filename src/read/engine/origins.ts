import { NONE } from "../../../assembly/abi.js";
import { CsvError } from "../../base/errors.js";
import { show } from "../../base/text.js";
import { mayBeNull } from "../../column/cell-format.js";
import type { ColumnData } from "../../column/column-data.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import type { Batch, TableMeta } from "../../table/batch.js";

/** Adds the columns of the types `"file"` and `"line"` to the batches of one source, after its own. */
export class Origins {
  readonly #plans: readonly ColumnPlan[];
  readonly #file: string | undefined;
  #isFirst = true;
  #metas: { given: TableMeta; whole: TableMeta } | undefined;

  constructor(plans: readonly ColumnPlan[], file: string | undefined) {
    this.#plans = plans;
    this.#file = file;
  }

  addTo(batch: Batch): Batch {
    const { meta: given } = batch;
    if (this.#metas?.given !== given) {
      const { plans = [...given.plans, ...this.#plans], fields = [...given.fields, ...this.#plans.map(() => NONE)] } =
        this.#metas?.whole ?? {};
      this.#metas = { given, whole: { ...given, plans, fields } };
    }
    return { ...batch, meta: this.#metas.whole, columns: [...batch.columns, ...this.columnsFor(batch)] };
  }

  columnsFor({ lineNumbers, length }: Batch): ColumnData[] {
    const columns = this.#plans.map((plan) =>
      plan.origin === "line"
        ? { values: lineNumbers ?? new Float64Array(0), fallbackCount: 0 }
        : this.#fileColumn(plan, length),
    );
    this.#isFirst = false;
    return columns;
  }

  #fileColumn(plan: ColumnPlan, length: number): ColumnData {
    const label = this.#file ?? (plan.nullable ? null : (plan.fallback as string | null | undefined));
    if (label === undefined && !mayBeNull(plan)) {
      const problem = `The column ${show(plan.key)} is for the name of the file, but the source has none.`;
      throw new CsvError(
        "bad_option",
        `${problem} Read with fromFile or from a File, or make the column nullable or give it a fallback.`,
        { column: plan.key },
      );
    }
    const hasLabel = typeof label === "string";
    return {
      values: new Uint8Array(length).fill(hasLabel ? 0 : 255),
      newLabels: hasLabel && this.#isFirst ? [label] : [],
      fallbackCount: 0,
    };
  }
}

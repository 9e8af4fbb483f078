// Joins the batches of a read into one table.

import type { CsvError } from "../base/errors.js";
import { bytesOf, joinBytes } from "../base/utf8.js";
import type { ColumnRules } from "../column/cell-format.js";
import { mayBeNull } from "../column/cell-format.js";
import { type ColumnData, nullOrdinalOf, type OrdinalArray, type ValueArrayType } from "../column/column-data.js";
import type { ColumnPlan } from "../schema/column-plan.js";
import type { Batch } from "./batch.js";
import type { Listeners } from "./reporter.js";
import { TableAssembler } from "./table.js";
import { checkTextSize } from "./take.js";
import type { Table } from "./types.js";

function sum<Item>(items: readonly Item[], amount: (item: Item) => number): number {
  return items.reduce((total, item) => total + amount(item), 0);
}

function joinOffsets(
  plan: ColumnPlan,
  parts: readonly ColumnData[],
  length: number,
): Pick<ColumnData, "values" | "text" | "items"> {
  const contents = parts.map(({ text, items }) => ({ values: (text ?? items) as OrdinalArray, fallbackCount: 0 }));
  const size = sum(contents, ({ values }) => values.length);
  checkTextSize(plan, size);
  const offsets = new Uint32Array(length + 1);
  let row = 0;
  for (const { values } of parts) {
    const base = offsets[row];
    for (let at = 1; at < values.length; at++) offsets[++row] = base + (values[at] as number);
  }
  return {
    values: offsets,
    [plan.separator ? "items" : "text"]: joinValues({ type: "string" }, contents, size).values,
  };
}

function joinValues(plan: ColumnRules, parts: readonly ColumnData[], length: number): Pick<ColumnData, "values"> {
  // Categories only grow, so the last array is the widest.
  const values = new (parts[parts.length - 1].values.constructor as ValueArrayType<OrdinalArray>)(length);
  let row = 0;
  for (const part of parts as readonly { values: OrdinalArray }[]) {
    values.set(part.values, row);
    if (part.values.BYTES_PER_ELEMENT < values.BYTES_PER_ELEMENT && mayBeNull(plan)) {
      const [narrowNull, wideNull] = [nullOrdinalOf(part.values), nullOrdinalOf(values)];
      for (let at = row; at < row + part.values.length; at++) if (values[at] === narrowNull) values[at] = wideNull;
    }
    row += part.values.length;
  }
  return { values };
}

function joinColumn(batches: readonly Batch[], column: number, length: number): ColumnData {
  const plan = batches[0].meta.plans[column];
  const parts = batches.map(({ columns }) => columns[column]);
  const nulls = parts.some((part) => part.nulls) ? new Uint8Array(length) : undefined;
  let row = 0;
  for (const [at, part] of parts.entries()) {
    if (part.nulls) nulls?.set(part.nulls, row);
    row += batches[at].length;
  }
  return {
    ...(plan.type === "string" || plan.separator ? joinOffsets : joinValues)(plan, parts, length),
    nulls,
    hasTimes: parts.some(({ hasTimes }) => hasTimes),
    newLabels: parts.flatMap(({ newLabels }) => newLabels ?? []),
    fallbackCount: sum(parts, ({ fallbackCount }) => fallbackCount),
  };
}

/** There is at least one. */
export function joinBatches(batches: readonly Batch[]): Batch {
  const last = batches[batches.length - 1];
  if (batches.length === 1) return last;
  const length = sum(batches, (batch) => batch.length);
  return {
    ...last,
    length,
    columns: last.columns.map((_, column) => joinColumn(batches, column, length)),
    lineNumbers:
      last.lineNumbers &&
      new Float64Array(joinBytes(batches.map((batch) => bytesOf(batch.lineNumbers as Float64Array))).buffer),
    skipped: batches.flatMap(({ skipped }) => skipped),
    skippedCount: sum(batches, (batch) => batch.skippedCount),
  };
}

export class TableJoiner {
  readonly #assembler: TableAssembler;
  readonly #batches: Batch[] = [];
  readonly #errors: CsvError[] = [];

  constructor(listeners: Listeners, file: string | undefined) {
    this.#assembler = new TableAssembler(listeners, file);
  }

  add(batch: Batch): void {
    this.#errors.push(...this.#assembler.reporter.report(batch));
    this.#batches.push({ ...batch, skipped: [] });
  }

  /** A read gives at least one batch. */
  finish(): Table {
    return this.#assembler.assemble(joinBatches(this.#batches), this.#errors);
  }
}

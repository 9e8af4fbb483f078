import type { Enum } from "../enum/types.js";
import type { OrdinalArray } from "../kernel/column-data.js";
import { pump } from "../read/pump.js";
import { streamTables } from "../read/readers.js";
import type { ReadOptions } from "../schema/types.js";
import type { Source } from "../source/source.js";
import { contentOf, type TableContent } from "../table/table.js";
import { findEnums } from "./find-enums.js";
import { Tally } from "./tally.js";

export interface ColumnCounts {
  /** By label. */
  readonly counts: Readonly<Record<string, number>>;
  readonly nulls: number;
}

export interface CountReport {
  readonly rows: number;
  readonly columns: Readonly<Record<string, ColumnCounts>>;
  /** The bad rows left out, if any were. */
  readonly skipped?: number;
}

function byLabel({ counts }: Tally, labels: readonly string[], rows: number, sampled: Enum | undefined): ColumnCounts {
  const totals = new Map<string, number>();
  for (const [ordinal, seen] of labels.entries()) {
    const label = String(sampled?.tryParse(seen) ?? seen);
    totals.set(label, (totals.get(label) ?? 0) + counts[ordinal]);
  }
  return { counts: Object.fromEntries(totals), nulls: counts.reduce((rest, count) => rest - count, rows) };
}

/** Counts the members of each enum and category column. Without `columns`, it finds those in the first 100,000 rows. */
export async function count(source: Source, options: ReadOptions = {}): Promise<CountReport> {
  const found = options.columns ? undefined : await findEnums(source, options);
  const tallies: Tally[] = [];
  let last!: TableContent;
  let rows = 0;
  let skipped = 0;
  for await (const table of streamTables(pump, found?.source ?? source, {
    ...options,
    columns: options.columns ?? found?.columns,
  })) {
    last = contentOf(table) as TableContent;
    rows += table.length;
    skipped += table.errorCount;
    for (const [at, { type }] of last.columns.entries()) {
      if (type !== "enum" && type !== "category") continue;
      tallies[at] ??= new Tally();
      tallies[at].add(last.batch.columns[at].values as OrdinalArray, last.labels[at].length);
    }
  }
  const columns = last.batch.shape.plans.flatMap(({ key }, at) =>
    tallies[at] ? [[key, byLabel(tallies[at], last.labels[at], rows, found?.sampled.get(key))]] : [],
  );
  return { rows, columns: Object.fromEntries(columns), ...(skipped > 0 && { skipped }) };
}

import { CsvError } from "../base/errors.js";
import { wordNotices } from "../base/notice.js";
import { plural, show } from "../base/text.js";
import { isoText } from "../column/cell-format.js";
import type { ColumnData } from "../column/column-data.js";
import type { ColumnPlan } from "../schema/column-plan.js";
import type { Position } from "../schema/position.js";
import type { Dialect } from "../schema/types.js";
import { clampIndex } from "./base-column.js";
import type { Batch, TableMeta } from "./batch.js";
import type { Checkpoint } from "./checkpoint.js";
import { toPosition } from "./checkpoint.js";
import { Decimals, Lists, Ordinals, Scalars } from "./columns.js";
import type { Inspect } from "./inspect.js";
import { INSPECT, inspectRows, ROWS_SHOWN } from "./inspect.js";
import { isIndexLike, restoreOrder } from "./key-order.js";
import type { Listeners } from "./reporter.js";
import { Reporter } from "./reporter.js";
import { Rows } from "./rows.js";
import { Strings } from "./strings.js";
import { sliceRows, takeRows } from "./take.js";
import type { AnyColumn, HeldColumn, Table } from "./types.js";

/** The largest `ballast`, in array elements. V8 would not allocate a larger array in its young generation. */
const MAX_BALLAST = 8192;

const CONTENT = Symbol.for("enumcsv.table");

/** What lies behind a table, for the writers. All of its lists are in the order of `batch.meta.plans`. */
export interface TableContent {
  readonly batch: Batch;
  readonly columns: readonly HeldColumn[];
  /** Empty for a column with no labels. A category's list grows with later batches. */
  readonly labels: readonly (readonly string[])[];
}

/** The content of a table from any entry point, or undefined for any other value. */
export function contentOf(value: unknown): TableContent | undefined {
  return (value as { [CONTENT]?: TableContent } | null | undefined)?.[CONTENT];
}

function columnFor(plan: ColumnPlan, data: ColumnData, labels: readonly string[]): HeldColumn {
  switch (plan.type) {
    case "enum":
    case "category":
      return new (data.items ? Lists : Ordinals)(plan, data, labels);
    case "string":
      return new Strings(data);
    case "decimal":
      return new Decimals(plan, data);
    case "int":
    case "bigint":
    case "float":
    case "boolean":
    case "date":
      return new Scalars(plan, data);
  }
}

function contentFor(batch: Batch, labels: TableContent["labels"]): TableContent {
  const columns = batch.meta.plans.map((plan, at) => columnFor(plan, batch.columns[at], labels[at]));
  return { batch, columns, labels };
}

/** The contents of a table, or of a series of tables. */
export async function* contentsOf(tables: unknown): AsyncGenerator<TableContent, void> {
  const isSeries =
    typeof tables === "object" &&
    tables !== null &&
    !contentOf(tables) &&
    (Symbol.asyncIterator in tables || Symbol.iterator in tables);
  for await (const table of isSeries ? (tables as AsyncIterable<unknown>) : [tables]) {
    const content = contentOf(table);
    if (!content) throw new CsvError("bad_option", `Expected a table from enumcsv, not ${show(table)}.`);
    yield content;
  }
}

class ColumnTable implements Table {
  readonly length: number;
  readonly headers: readonly string[];
  readonly columns: Readonly<Record<string, AnyColumn>>;
  readonly dialect: Dialect;
  readonly errors: readonly CsvError[];
  readonly errorCount: number;
  readonly warnings: readonly string[];
  readonly #content: TableContent;

  constructor(content: TableContent, errors: readonly CsvError[]) {
    const { meta, length, skippedCount } = content.batch;
    this.length = length;
    this.headers = meta.headers;
    this.columns = Object.fromEntries(meta.plans.map(({ key }, at) => [key, content.columns[at] as AnyColumn]));
    this.dialect = meta.dialect;
    this.errors = errors;
    this.errorCount = skippedCount;
    this.warnings = wordNotices(meta.warnings);
    this.#content = content;
  }

  get [CONTENT](): TableContent {
    return this.#content;
  }

  get position(): Position {
    return toPosition(this.#content.batch.checkpoint as Checkpoint);
  }

  [Symbol.iterator](): Iterator<unknown> {
    return this.#firstRows(this.length);
  }

  lineOf(row: number): number {
    const { lineNumbers } = this.#content.batch;
    if (!lineNumbers) throw new CsvError("bad_option", "lineOf needs the read option lineNumbers.");
    if (lineNumbers[row] === undefined) throw new RangeError(`There is no row ${row} in a table of ${this.length}.`);
    return lineNumbers[row];
  }

  filter(predicate: (row: unknown, index: number) => unknown): Table {
    const { batch, columns } = this.#content;
    const rows = new Uint32Array(this.length);
    let [index, count] = [0, 0];
    const row = batch.meta.rowsAreArrays ? [] : {};
    for (const [at, { key }] of batch.meta.plans.entries())
      Object.defineProperty(row, key, { enumerable: true, get: () => columns[at].get(index) });
    for (; index < this.length; index++) if (predicate(row, index)) rows[count++] = index;
    return this.#with(takeRows(batch, rows.subarray(0, count)));
  }

  take(rows: Iterable<number>): Table {
    const checked = Uint32Array.from(rows, (row) => {
      if (row >>> 0 === row && row < this.length) return row;
      throw new RangeError(`There is no row ${row} in a table of ${this.length}.`);
    });
    return this.#with(takeRows(this.#content.batch, checked));
  }

  slice(start = 0, end: number = this.length): Table {
    const first = clampIndex(start, this.length);
    return this.#with(sliceRows(this.#content.batch, first, Math.max(first, clampIndex(end, this.length))));
  }

  toJSON(): unknown[] {
    const rows = [...this] as Record<string, unknown>[];
    for (const { key, type, kind } of this.#content.batch.meta.plans) {
      if (type === "bigint") for (const row of rows) row[key] = row[key]?.toString() ?? null;
      if (kind === "day" || kind === "local") for (const row of rows) row[key] &&= isoText(Number(row[key]), kind);
    }
    return rows;
  }

  #with(batch: Batch): Table {
    return new ColumnTable(contentFor(batch, this.#content.labels), this.errors);
  }

  [INSPECT](_depth: number, options: object, inspect?: Inspect): string {
    const first = [...{ [Symbol.iterator]: () => this.#firstRows(Math.min(this.length, ROWS_SHOWN)) }];
    const skipped = this.errorCount > 0 ? [`skipped: ${plural(this.errorCount, "bad row")}`] : [];
    const warnings = this.warnings.map((warning) => `warning: ${warning}`);
    return [inspectRows("Table", this.length, first, options, inspect), ...skipped, ...warnings].join("\n");
  }

  #firstRows(count: number): Iterator<unknown> {
    const { plans, rowsAreArrays } = this.#content.batch.meta;
    return new Rows(this.#content.columns, rowsAreArrays ? undefined : plans.map(({ key }) => key), count);
  }
}

/** The order of the columns: as declared, except that one whose header is a number, such as "1999", goes where the file has it. */
function columnOrder({ plans, fields, headers }: TableMeta): readonly number[] {
  const isNumbered = (at: number): boolean => isIndexLike(plans[at].key) && headers[fields[at]] === plans[at].key;
  return restoreOrder([...plans.keys()], (at) => fields[at] ?? -1, isNumbered);
}

function withOrder(batch: Batch, order: readonly number[]): Batch {
  if (order.every((column, at) => column === at)) return batch;
  const { meta, columns } = batch;
  const ordered = <Item>(items: readonly Item[]): Item[] => order.map((column) => items[column]);
  return {
    ...batch,
    columns: ordered(columns),
    meta: { ...meta, plans: ordered(meta.plans), fields: ordered(meta.fields) },
  };
}

/** Turns the batches of one read into tables, and keeps what spans them: the labels of categories. */
export class TableAssembler {
  /**
   * Deliberate garbage. V8 collects when its own heap fills, but nearly all of a batch lies outside that heap. Garbage of about the
   * batch's size makes V8 free dropped batches every few megabytes, instead of every 32.
   */
  ballast: unknown;
  readonly reporter: Reporter;
  #labels: string[][] | undefined;
  #order: readonly number[] | undefined;

  constructor(listeners: Listeners, file: string | undefined) {
    this.reporter = new Reporter(listeners, file);
  }

  assemble(given: Batch, errors: readonly CsvError[] = this.reporter.report(given)): Table {
    this.#order ??= columnOrder(given.meta);
    const batch = withOrder(given, this.#order);
    const { plans } = batch.meta;
    this.ballast = new Array(Math.min(MAX_BALLAST, (batch.columns[0]?.values.buffer.byteLength ?? 0) >> 3));
    this.#labels ??= plans.map(({ members }) => (members?.labels as string[] | undefined) ?? []);
    const labels = this.#labels;
    for (let at = 0; at < plans.length; at++) {
      const { newLabels } = batch.columns[at];
      if (newLabels) for (const label of newLabels) labels[at].push(label);
    }
    return new ColumnTable(contentFor(batch, labels), errors);
  }
}

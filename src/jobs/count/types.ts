import type { ReadOptions } from "../../schema/types.js";

export type Counts = Readonly<Record<string, number>>;

/** The counts of one column. */
export interface ColumnCounts {
  /** By label. */
  readonly counts: Counts;
  /** The cells with no value. */
  readonly nulls: number;
  /** By label, for the members that have them: the spellings other than the label. */
  readonly spellings?: Readonly<Record<string, Counts>>;
}

/** The options of `count`: those of a read, and its own. */
export interface CountOptions extends ReadOptions {
  /** Also counts the spellings that were merged, for the first 50,000 spellings of a declared column. */
  readonly spellings?: boolean | undefined;
}

/** What `count` has found. */
export interface CountReport {
  /** The rows that were counted. */
  readonly rows: number;
  /** By key. */
  readonly columns: Readonly<Record<string, ColumnCounts>>;
  /** The bad rows left out, if any were. */
  readonly skipped?: number;
  /** Without `columns`: which rows were passed over as no data, and which stay although they may be totals. */
  readonly notes?: readonly string[];
}

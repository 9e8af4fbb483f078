import { FLAG } from "../../base/rules.js";
import { jobSettings } from "../../read/job-settings.js";
import type { ReadOptions } from "../../schema/types.js";
import type { Source } from "../../source/source.js";
import { type ColumnCounts, Counter, type Counting } from "./counter.js";
import { pickColumns } from "./pick-columns.js";

export interface CountOptions extends ReadOptions {
  /** Also counts the spellings that were merged, for the first 50,000 spellings of a declared column. */
  readonly spellings?: boolean | undefined;
}

export interface CountReport {
  readonly rows: number;
  readonly columns: Readonly<Record<string, ColumnCounts>>;
  /** The bad rows left out, if any were. */
  readonly skipped?: number;
  /** Without `columns`: which rows were passed over as no data, and which stay although they may be totals. */
  readonly notes?: readonly string[];
}

export async function countMembers(counting: Counting, hasSpellings: boolean): Promise<CountReport> {
  const counter = new Counter(counting, hasSpellings ? "spellings" : "members");
  for await (const _ of counter.read());
  const { rows, skipped } = counter;
  return { rows, columns: counter.counts(hasSpellings), ...(skipped > 0 && { skipped }) };
}

/**
 * Counts the members of each enum and category column. Without `columns` it reads the source as `inferSchema` would,
 * which takes a pass of its own. A stream is judged by its first 100,000 rows.
 */
export async function count(source: Source, given: CountOptions = {}): Promise<CountReport> {
  jobSettings(source, given, { spellings: FLAG }, "count");
  const { spellings = false, ...options } = given;
  if (options.columns) return countMembers({ source, options }, spellings);
  const picked = await pickColumns(source, options, {});
  const notes = [...picked.decisions, ...picked.doubts];
  for (const doubt of picked.doubts) options.onWarning?.(doubt);
  return { ...(await countMembers(picked, spellings)), ...(notes.length > 0 && { notes }) };
}

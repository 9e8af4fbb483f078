import { tellWarning } from "../../base/notice.js";
import { FLAG } from "../../base/rules.js";
import { jobSettings } from "../../read/job-settings.js";
import type { Source } from "../../source/source.js";
import { countMembers } from "./counter.js";
import { notesOnRows, pickColumns } from "./pick-columns.js";
import type { CountOptions, CountReport } from "./types.js";

/**
 * Counts the members of each enum and category column. Without `columns` it reads the source as `inferSchema` would,
 * which can take a pass of its own. A stream is judged by its first 100,000 rows.
 */
export async function count(source: Source, given: CountOptions = {}): Promise<CountReport> {
  jobSettings(source, given, { spellings: FLAG }, "count");
  const { spellings = false, ...options } = given;
  if (options.columns) return countMembers({ source, options }, spellings);
  const picked = await pickColumns(source, options, {});
  for (const doubt of picked.doubts) tellWarning(options.onWarning, doubt);
  return { ...(await countMembers(picked, spellings)), ...notesOnRows(picked) };
}

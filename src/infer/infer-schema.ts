import { rule } from "../base/rules.js";
import { plural } from "../base/text.js";
import { jobSettings } from "../read/job-settings.js";
import { SCHEMA_VERSION, type Schema, type SchemaColumn } from "../schema/load-schema.js";
import type { ColumnType } from "../schema/types.js";
import type { Source } from "../source/source.js";
import { judge } from "./judge.js";
import { aboutColumn, type JudgedColumn, type JudgeOptions } from "./verdict.js";

export interface InferOptions extends JudgeOptions {}

/** These say how to run, not how the file is written. */
const NOT_CARRIED = /^(columns|keepOtherColumns|tolerance|limit|batchSize|threads|signal|on[A-Z].*)$/;

function specOf({ column, place }: JudgedColumn): ColumnType | SchemaColumn {
  const spec = { ...column, ...place };
  return Object.keys(spec).length === 1 ? (spec.type as ColumnType) : spec;
}

/**
 * Proposes a schema that loses nothing, with `notes` on what it merged and what it left open. `limit` makes it read a
 * sample. The options that say how the file is written, given or found, are carried into the schema.
 */
export async function inferSchema(source: Source, options: InferOptions = {}): Promise<Schema> {
  const share = rule("a share from 0 to 1", (value) => typeof value === "number" && value >= 0 && value <= 1);
  jobSettings(source, options, { tolerance: share }, "inferSchema");
  const verdict = await judge(source, options);
  const { rows, warnings, decisions, doubts, columns } = verdict;
  for (const doubt of doubts) options.onWarning?.(doubt);
  const notes = [
    ...warnings,
    ...decisions,
    ...doubts,
    ...(rows === options.limit ? [`Only the first ${plural(rows, "row")} were read, so later rows may not fit.`] : []),
    ...columns.flatMap(({ key, notes, asides = [] }) => aboutColumn(key, [...notes, ...asides])),
  ];
  const carried = Object.entries({ ...options, ...verdict.options }).filter(
    ([name, value]) => value !== undefined && value !== "auto" && !NOT_CARRIED.test(name),
  );
  return {
    version: SCHEMA_VERSION,
    ...Object.fromEntries(carried),
    columns: Object.fromEntries(columns.map((column) => [column.key, specOf(column)])),
    ...(notes.length > 0 && { notes }),
  };
}

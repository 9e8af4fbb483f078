import { rule } from "../../base/rules.js";
import { plural, show } from "../../base/text.js";
import { pump } from "../../read/pump.js";
import { SCHEMA_VERSION, type Schema, type SchemaColumn } from "../../schema/load-schema.js";
import type { ColumnType, ReadOptions } from "../../schema/types.js";
import { nameOf, type Source } from "../../source/source.js";
import type { Batch } from "../../table/batch.js";
import { Reporter } from "../../table/reporter.js";
import { jobSettings } from "../job-settings.js";
import { valuesAmong } from "./null-words.js";
import { hasDecimalPoints } from "./numbers.js";
import { profileStage } from "./profile-stage.js";
import { proposeColumn } from "./propose-column.js";
import type { Profile } from "./samples.js";

export interface InferOptions extends Omit<ReadOptions, "columns" | "keepOtherColumns"> {
  /** The share of a column's cells that may fail its type. With the default, 0, the schema passes `check`. */
  readonly tolerance?: number | undefined;
}

/** These say how to run, not how the file is written. */
const NOT_CARRIED = /^(columns|keepOtherColumns|tolerance|limit|threads|signal|on[A-Z].*)$/;

/**
 * Proposes a schema that loses nothing, with `notes` on what it merged and what it left open. `limit` makes it read a
 * sample. The options that say how the file is written are carried into the schema.
 */
export async function inferSchema(source: Source, options: InferOptions = {}): Promise<Schema> {
  const tolerance = rule("a share from 0 to 1", (value) => typeof value === "number" && value >= 0 && value <= 1);
  const settings = { ...jobSettings(source, options, { tolerance }, "inferSchema"), plans: undefined, threads: 1 };
  const reporter = new Reporter(options, nameOf(source));
  let last!: Batch;
  let rows = 0;
  for await (last of pump(source, settings, options, profileStage())) {
    reporter.report(last);
    rows += last.length;
  }

  const { plans, dialect, rowsAreArrays, warnings } = last.shape;
  const profiles = (last.made as (rows: number) => Profile[])(rows);
  const notes = [...warnings];
  if (rows === options.limit) notes.push(`Only the first ${plural(rows, "row")} were read, so later rows may not fit.`);
  const file = {
    delimiter: dialect.delimiter,
    hasDecimalPoints: profiles.some(({ samples }) => hasDecimalPoints(valuesAmong(samples.slice(0, 1000)))),
  };
  const leeway = { tolerance: options.tolerance ?? 0, nullValues: settings.nullValues };
  const columns = profiles.map((profile, at): [string, ColumnType | SchemaColumn] => {
    const { from } = plans[at];
    const key = rowsAreArrays ? `column${at + 1}` : plans[at].key;
    const proposal = proposeColumn(profile, { ...file, name: key }, leeway);
    notes.push(...proposal.notes.map((note) => `The column ${show(key)} ${note}`));
    const column = typeof from === "number" ? { ...proposal.column, from } : proposal.column;
    return [key, Object.keys(column).length === 1 ? (column.type as ColumnType) : column];
  });
  const carried = Object.entries(options).filter(([name, value]) => value !== undefined && !NOT_CARRIED.test(name));
  return {
    version: SCHEMA_VERSION,
    ...Object.fromEntries(carried),
    columns: Object.fromEntries(columns),
    ...(notes.length > 0 && { notes }),
  };
}

import { Oddity } from "../../assembly/abi.js";
import { rule } from "../base/rules.js";
import { plural, show } from "../base/text.js";
import { jobSettings } from "../read/job-settings.js";
import { pump } from "../read/pump.js";
import { settingsFor } from "../read/readers.js";
import { SCHEMA_VERSION, type Schema, type SchemaColumn } from "../schema/load-schema.js";
import type { ColumnType, ReadOptions } from "../schema/types.js";
import { partsOf } from "../source/several.js";
import { nameOf, type Source } from "../source/source.js";
import type { Batch } from "../table/batch.js";
import { Reporter } from "../table/reporter.js";
import { valuesAmong } from "./census/null-words.js";
import type { Findings } from "./census/profile-stage.js";
import { profileStage } from "./census/profile-stage.js";
import { proposeColumn } from "./propose-column.js";
import { inferFromSeveral } from "./several-files.js";
import type { Decisions } from "./shape/decide-shape.js";
import { decideShape, showRows } from "./shape/decide-shape.js";
import { hasDecimalPoints } from "./types/numbers.js";

export interface InferOptions extends Omit<ReadOptions, "columns" | "keepOtherColumns"> {
  /** The share of a column's cells that may fail its type. With the default, 0, the schema passes `check`. */
  readonly tolerance?: number | undefined;
}

const MOST_FOOTER_ROWS = 20;

/** These say how to run, not how the file is written. */
const NOT_CARRIED = /^(columns|keepOtherColumns|tolerance|limit|batchSize|threads|signal|on[A-Z].*)$/;

/** Without `decisions`, the source is read just as the options say. */
export async function proposeSchema(given: Source, options: InferOptions, decisions?: Decisions): Promise<Schema> {
  if (partsOf(given)) return inferFromSeveral(given, options, proposeSchema);
  const { tolerance: share = 0, ...asked } = options;
  const { source, options: decided, notes: shapeNotes, head } = decisions ?? { source: given, options: {}, notes: [] };
  const header = decided.header ?? options.header ?? (decisions && "auto");
  const seeksFooter = options.skipFooter === undefined;
  const seeking = {
    skipFooter: options.skipFooter ?? MOST_FOOTER_ROWS,
    repeatedHeaders: options.repeatedHeaders ?? "skip",
  };
  const settings = settingsFor(source, { ...asked, ...decided, ...seeking, header, columns: undefined });
  const reporter = new Reporter(options, nameOf(source));
  let last!: Batch;
  let rows = 0;
  for await (last of pump(source, settings, options, profileStage(seeksFooter ? head : undefined))) {
    reporter.report(last);
    rows += last.length;
  }

  const { plans, dialect, rowsAreArrays, warnings } = last.shape;
  const { footer, oddities, ...findings } = last.made as Findings;
  const profiles = findings.profiles(rows);
  const repeats = options.repeatedHeaders === undefined ? oddities.of(Oddity.RepeatedHeader) : undefined;
  const notes = [...warnings, ...shapeNotes];
  if (repeats)
    notes.push(
      `repeatedHeaders passes over ${plural(repeats.count, "row")} equal to the header, from line ${repeats.line} on.`,
    );
  if (footer.length > 0)
    notes.push(`skipFooter passes over ${plural(footer.length, "row")} at the end, as no data: ${showRows(footer)}.`);
  if (rows === options.limit) notes.push(`Only the first ${plural(rows, "row")} were read, so later rows may not fit.`);
  const file = {
    delimiter: dialect.delimiter,
    hasDecimalPoints: profiles.some(({ samples }) => hasDecimalPoints(valuesAmong(samples.slice(0, 1000)))),
  };
  const leeway = { tolerance: share, nullValues: settings.nullValues };
  const columns = profiles.map((profile, at): [string, ColumnType | SchemaColumn] => {
    const { from } = plans[at];
    const key = rowsAreArrays ? `column${at + 1}` : plans[at].key;
    const proposal = proposeColumn(profile, { ...file, name: key }, leeway);
    notes.push(...proposal.notes.map((note) => `The column ${show(key)} ${note}`));
    const column = typeof from === "number" ? { ...proposal.column, from } : proposal.column;
    return [key, Object.keys(column).length === 1 ? (column.type as ColumnType) : column];
  });
  const found = {
    ...(repeats && { repeatedHeaders: "skip" }),
    ...(footer.length > 0 && { skipFooter: footer.length }),
  };
  const carried = Object.entries({ ...options, ...decided, ...found }).filter(
    ([name, value]) => value !== undefined && value !== "auto" && !NOT_CARRIED.test(name),
  );
  return {
    version: SCHEMA_VERSION,
    ...Object.fromEntries(carried),
    columns: Object.fromEntries(columns),
    ...(notes.length > 0 && { notes }),
  };
}

/**
 * Proposes a schema that loses nothing, with `notes` on what it merged and what it left open. `limit` makes it read a
 * sample. The options that say how the file is written, given or found, are carried into the schema.
 */
export async function inferSchema(source: Source, options: InferOptions = {}): Promise<Schema> {
  const share = rule("a share from 0 to 1", (value) => typeof value === "number" && value >= 0 && value <= 1);
  jobSettings(source, options, { tolerance: share }, "inferSchema");
  if (partsOf(source)) return inferFromSeveral(source, options, proposeSchema, inferSchema);
  const { tolerance, ...asked } = options;
  return proposeSchema(source, options, await decideShape(source, asked));
}

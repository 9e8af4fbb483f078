import { plural, show } from "../../base/text.js";
import { pump } from "../../read/pump.js";
import { streamTables } from "../../read/readers.js";
import { SCHEMA_VERSION, type Schema, type SchemaColumn } from "../../schema/load-schema.js";
import type { ColumnType, ReadOptions } from "../../schema/types.js";
import type { Source } from "../../source/source.js";
import { contentOf, type TableContent } from "../../table/table.js";
import type { Column } from "../../table/types.js";
import { ColumnProfile } from "./column-profile.js";

const BUDGET_CHARACTERS = 2 ** 26;

/**
 * Proposes a schema that the data proves, with `notes` on what it left open. `limit` makes it read a sample.
 * The options that say how the file is written are carried into the schema.
 */
export async function inferSchema(
  source: Source,
  options: Omit<ReadOptions, "columns" | "keepOtherColumns"> = {},
): Promise<Schema> {
  const {
    columns: _,
    keepOtherColumns,
    limit,
    onInvalid,
    threads,
    signal,
    onProgress,
    onSkip,
    onWarning,
    ...carried
  } = options as ReadOptions;
  const budget = { characters: BUDGET_CHARACTERS };
  let profiles: ColumnProfile[] | undefined;
  let last: TableContent | undefined;
  let rows = 0;
  for await (const table of streamTables(pump, source, { ...options, columns: undefined })) {
    last = contentOf(table) as TableContent;
    profiles ??= last.columns.map(() => new ColumnProfile(budget));
    for (const [at, column] of last.columns.entries()) profiles[at].add(column as Column<string>);
    rows += table.length;
  }

  const { plans, dialect, rowsAreArrays, warnings } = (last as TableContent).batch.shape;
  const notes = [...warnings];
  if (rows === limit) notes.push(`Only the first ${plural(rows, "row")} were read, so later rows may not fit.`);
  const columns = (profiles ?? []).map((profile, at): [string, ColumnType | SchemaColumn] => {
    const { from } = plans[at];
    const key = rowsAreArrays ? `column${at + 1}` : plans[at].key;
    const proposal = profile.propose(dialect.delimiter, options.nullValues ?? []);
    notes.push(...proposal.notes.map((note) => `The column ${show(key)} ${note}`));
    const column = typeof from === "number" ? { ...proposal.column, from } : proposal.column;
    return [key, Object.keys(column).length === 1 ? (column.type as ColumnType) : column];
  });
  const given = Object.fromEntries(Object.entries(carried).filter(([, value]) => value !== undefined));
  return {
    version: SCHEMA_VERSION,
    ...given,
    columns: Object.fromEntries(columns),
    ...(notes.length > 0 && { notes }),
  };
}

// Where a read would only warn, `infer` decides, and writes the option into the schema.

import { plural, show, showList } from "../../base/text.js";
import { pump } from "../../read/pump.js";
import { joinTables } from "../../read/readers.js";
import type { Hooks, Settings } from "../../schema/settings.js";
import { MAX_ERRORS } from "../../schema/settings.js";
import type { ReadOptions } from "../../schema/types.js";
import { sampleAndWhole } from "../../source/replay.js";
import { discard, type Source } from "../../source/source.js";
import type { Batch } from "../../table/batch.js";
import { contentOf, type TableContent } from "../../table/table.js";
import type { Table } from "../../table/types.js";
import { type Cells, countRowsUnderHeader } from "./not-data.js";

const HEAD_ROWS = 60;

export interface Decisions {
  /** Ready to be read from the start. */
  readonly source: Source;
  readonly options: ReadOptions;
  readonly notes: readonly string[];
  /** The first rows of data, trimmed. */
  readonly head: readonly Cells[];
}

/** Stops after a few bad rows too, where `limit` would go on to the end of the file. */
async function* produceHead(source: Source, settings: Settings, hooks: Hooks): AsyncGenerator<Batch, void> {
  let skipped = 0;
  for await (const batch of pump(source, settings, hooks)) {
    yield batch;
    skipped += batch.skippedCount;
    if (skipped > MAX_ERRORS) return;
  }
}

async function readHead(source: Source, options: ReadOptions): Promise<Table> {
  const quietly = { onProgress: undefined, onSkip: undefined, onWarning: undefined, columns: undefined, threads: 1 };
  const tolerant = {
    limit: HEAD_ROWS,
    onInvalid: "skip",
    skipFooter: 0,
    repeatedHeaders: "skip",
    blankRows: "skip",
  } as const;
  return joinTables(produceHead, source, { ...options, ...quietly, ...tolerant });
}

export function showRows(rows: readonly Cells[]): string {
  return showList(
    rows.map((cells) => cells.join(", ").replace(/^(, )+|(, )+$/g, "")),
    3,
  );
}

/** Looks at the first rows, and again after each decision that changes how they are read. */
export async function decideShape(given: Source, asked: ReadOptions): Promise<Decisions> {
  const options: { -readonly [Name in keyof ReadOptions]: ReadOptions[Name] } = {};
  const notes: string[] = [];
  let source = given;
  const look = async (): Promise<TableContent & Pick<Table, "errors">> => {
    const [sample, whole] = sampleAndWhole(source);
    source = whole;
    const head = await readHead(sample, { ...asked, header: asked.header ?? "auto", ...options }).catch((error) => {
      discard(whole);
      throw error;
    });
    return { ...(contentOf(head) as TableContent), errors: head.errors };
  };

  let table = await look();
  const { cures, warnings } = table.batch.shape;
  const swallows = warnings.some((warning) => warning.includes("quotes join lines")) && { quote: null };
  const changes = Object.entries({ ...cures, ...swallows });
  if (changes.length > 0) {
    Object.assign(options, Object.fromEntries(changes));
    notes.push(
      `The file has ${changes.map(([name, value]) => `${name} ${show(value)}`).join(" and ")}, to judge by its first rows. If that is wrong, take it out.`,
    );
    table = await look();
  }

  const { dialect } = table.batch.shape;
  if (asked.quote === undefined && asked.escape === undefined) {
    if (dialect.quote === "'") options.quote = "'";
    if (dialect.escape === "\\") options.escape = "\\";
  }
  const rows = Array.from({ length: table.batch.length }, (_, row) =>
    table.columns.map((column) => String(column.get(row) ?? "").trim()),
  );
  if ((asked.header ?? "auto") === "auto" && !dialect.header) {
    options.header = false;
    // Without a header, no title is looked for.
    if (dialect.skipLines > 0) options.skipLines = dialect.skipLines;
    notes.push(
      `The file has no header: its first row, ${showRows(rows.slice(0, 1))}, is like the others${dialect.skipLines > 0 ? `, and skipLines passes over ${plural(dialect.skipLines, "line")} above it` : ""}.`,
    );
  }
  // A row of the wrong width is not among the rows, so they could not be counted.
  const isCountable = table.errors.every(({ line = 0 }) => line > table.batch.shape.firstRowLine + 3);
  const under = asked.skipRows === undefined && dialect.header && isCountable ? countRowsUnderHeader(rows) : 0;
  if (under > 0) {
    options.skipRows = under;
    notes.push(
      `skipRows passes over ${plural(under, "row")} under the header, as no data: ${showRows(rows.slice(0, under))}.`,
    );
  }
  return { source, options, notes, head: rows.slice(under) };
}

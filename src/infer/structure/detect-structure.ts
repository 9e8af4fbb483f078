// Detects a file's dialect, header and rows to skip. Where a read would only warn, `infer` decides, and stores the option.

import type { Notice, NoticeCode } from "../../base/notice.js";
import { notice, optionChangesIn } from "../../base/notice.js";
import { plural, show } from "../../base/text.js";
import { type Cells, isToSkip, showRows } from "../../read/not-data.js";
import { joinTables } from "../../read/readers.js";
import { pump } from "../../read/stream/pump.js";
import type { Schema } from "../../schema/load-schema.js";
import type { Hooks, Settings } from "../../schema/settings.js";
import { MAX_ERRORS } from "../../schema/settings.js";
import type { ReadOptions } from "../../schema/types.js";
import { sampleAndWhole } from "../../source/replay.js";
import { discard, type Source } from "../../source/source.js";
import type { Batch } from "../../table/batch.js";
import { contentOf, type TableContent } from "../../table/table.js";
import type { Table } from "../../table/types.js";
import { countRowsUnderHeader } from "./under-header.js";

/** Enough for a few groups with their subtotals. */
const HEAD_ROWS = 500;
/** How many first rows serve as examples of ordinary rows. A very wide table keeps only this many. */
export const ORDINARY_ROWS = 60;
const HEAD_CELLS = 50_000;

/** The warnings whose advice is likely enough to be taken. */
const HEEDED: readonly NoticeCode[] = ["other_delimiter", "other_quote", "swallowed_rows"];

/** `text` says which rows. */
export function rowsSkipped(option: "skipRows" | "skipFooter" | "repeatedHeaders", text: string): Notice {
  return { code: "rows_skipped", chosen: option, text };
}

/** The options that skip `rows` in addition to the example rows that `options` already has. */
export function skippingAlso(
  options: ReadOptions | Schema,
  option: "skipRows" | "skipFooter",
  rows: readonly Cells[],
  count: number = (options[option] ?? 0) + rows.length,
): Pick<ReadOptions, typeof option | `${typeof option}Like`> {
  const seen = [...(options[`${option}Like`] ?? [])];
  for (const cells of rows) if (!isToSkip(cells, seen)) seen.push(cells);
  return rows.length > 0 ? { [option]: Math.max(count, options[option] ?? 0), [`${option}Like`]: seen } : {};
}

/** Turns off the user's callbacks, for an internal pass over the file. */
export const QUIETLY = { onProgress: undefined, onSkip: undefined, onWarning: undefined, onNote: undefined } as const;

export interface Structure {
  /** Ready to be read from the start. */
  readonly source: Source;
  readonly options: ReadOptions;
  readonly notes: readonly Notice[];
  /** The first rows of data. */
  readonly head: readonly Cells[];
  /** The first row of data, untrimmed, if `skipRows` may yet be raised to pass over it. */
  readonly firstRow: readonly string[] | undefined;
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
  const tolerant = {
    limit: HEAD_ROWS,
    onInvalid: "skip",
    skipFooter: 0,
    repeatedHeaders: "skip",
    blankRows: "skip",
  } as const;
  return joinTables(produceHead, source, { ...options, ...QUIETLY, ...tolerant, columns: undefined, threads: 1 });
}

/** Looks at the first rows, and again after each decision that changes how they are read. */
export async function detectStructure(given: Source, asked: ReadOptions): Promise<Structure> {
  const options: { -readonly [Name in keyof ReadOptions]: ReadOptions[Name] } = {};
  const notes: Notice[] = [];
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
  const heeded = table.batch.meta.warnings.filter(({ code }) => HEEDED.includes(code));
  const changes = heeded.flatMap(({ hints }) => optionChangesIn(hints));
  if (changes.length > 0) {
    Object.assign(options, Object.fromEntries(changes.map(({ option, value }) => [option, value])));
    const settings = changes.map(({ option, value }) => `${option} ${show(value)}`).join(" and ");
    const note = notice(
      "option_chosen",
      `The file has ${settings}, to judge by its first rows.`,
      "If that is wrong, take it out.",
    );
    notes.push({ ...note, chosen: changes[0].option });
    table = await look();
  }

  const { dialect } = table.batch.meta;
  if (asked.quote === undefined && asked.escape === undefined) {
    if (dialect.quote === "'") options.quote = "'";
    if (dialect.escape === "\\") options.escape = "\\";
  }
  const length = Math.min(table.batch.length, Math.max(ORDINARY_ROWS, Math.floor(HEAD_CELLS / table.columns.length)));
  const untrimmed = Array.from({ length }, (_, row) => table.columns.map((column) => String(column.get(row) ?? "")));
  const rows = untrimmed.map((cells) => cells.map((cell) => cell.trim()));
  if ((asked.header ?? "auto") === "auto" && !dialect.header) {
    options.header = false;
    // A read with `header: false` does not detect title lines, so their number has to be stored.
    if (dialect.skipLines > 0) options.skipLines = dialect.skipLines;
    const above = dialect.skipLines > 0 ? `, and has ${plural(dialect.skipLines, "line")} above it to pass over` : "";
    const text = `The file has no header: its first row, ${showRows(rows.slice(0, 1))}, is like the others${above}.`;
    notes.push({ code: "option_chosen", chosen: "header", text });
  }
  // `skipRows` is a count, and the count is unknown if a row of the wrong width was left out of the table.
  const isCountable = table.errors.every(({ line = 0 }) => line > table.batch.meta.firstRowLine + 3);
  const maySkip = (asked.skipRows === undefined || asked.skipRowsLike !== undefined) && isCountable;
  const under = maySkip && dialect.header ? countRowsUnderHeader(rows.slice(0, ORDINARY_ROWS)) : 0;
  if (under > 0) {
    Object.assign(options, skippingAlso(asked, "skipRows", rows.slice(0, under)));
    notes.push(
      rowsSkipped(
        "skipRows",
        `${plural(under, "row")} under the header, as no data: ${showRows(rows.slice(0, under))}.`,
      ),
    );
  }
  return { source, options, notes, head: rows.slice(under), firstRow: maySkip ? untrimmed[under] : undefined };
}

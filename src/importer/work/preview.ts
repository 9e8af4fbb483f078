// The first lines of a file, and its footer, as they are read.
import { type Dialect, loadSchema, parse, type ReadOptions, readTable } from "../../index.js";
import type { Notice } from "../../jobs/for-page.js";
import { isToSkip, listenToNotices } from "../../jobs/for-page.js";
import type { Hooks, Preview, PreviewLine, Reading } from "../protocol.js";

const ROWS = 6;
const MAX_SKIPPED = 8;
const MAX_COLUMNS = 40;
const TAIL_BYTES = 2 ** 14;

/** As on the command line, a first row that plainly is data is not taken for a header. */
export function optionsOf(schema: object, hooks: Hooks): ReadOptions {
  return { ...loadSchema({ header: "auto", ...schema }), ...hooks };
}

export function isDecision({ code }: Notice): boolean {
  return code === "option_chosen" || code === "rows_skipped" || code === "doubtful_total";
}

/** The start of a large file. `limit` counts only good rows, so alone it would let a file of bad rows be read to its end. */
export function headOf(file: File): Blob {
  return /\.gz$/i.test(file.name) || file.size < 2 ** 25 ? file : file.slice(0, 2 ** 25);
}

/** The number of a file's columns. If there is no header, this reads the first row. */
export async function widthOf(file: File, options: ReadOptions, headers: readonly string[]): Promise<number> {
  return (
    headers.length || Object.keys((await readTable(file, { ...options, columns: undefined, limit: 0 })).columns).length
  );
}

async function plainLines(blob: Blob, { encoding }: Dialect, limit?: number): Promise<PreviewLine[]> {
  const plainly = {
    delimiter: "\x01",
    quote: null,
    header: false,
    ragged: "cut",
    onInvalid: "skip",
    lineNumbers: true,
  } as const;
  // Blank lines at the top count among those that are skipped, but not in a footer.
  const table = await readTable(blob, {
    ...plainly,
    encoding,
    limit,
    blankRows: limit === undefined ? "skip" : "keep",
  });
  return Array.from(table, ([text], row) => ({ kind: "skipped", line: table.lineOf(row), cells: [text ?? ""] }));
}

async function footerLines(file: File, dialect: Dialect, reading: Reading): Promise<PreviewLine[]> {
  const { skipFooter: count = 0, skipFooterLike } = reading;
  if (count === 0 || (file.size > TAIL_BYTES && /\.gz$/i.test(file.name))) return [];
  // The tail starts at an even offset, so that UTF-16 decodes correctly.
  const tail = file.slice(Math.max(0, file.size - TAIL_BYTES - (file.size % 2)));
  const lines = await plainLines(tail, dialect).catch(() => []);
  const { delimiter, quote } = dialect;
  const isData = ({ cells: [line] }: PreviewLine): boolean => {
    const [cells = []] = parse(line, { delimiter, quote, header: false, onInvalid: "skip" });
    return !isToSkip(
      cells.map((cell) => String(cell).trim()),
      skipFooterLike,
    );
  };
  const last = lines.slice(-Math.min(count, MAX_SKIPPED));
  return last.slice(skipFooterLike ? last.findLastIndex(isData) + 1 : 0).map(({ kind, cells }) => ({ kind, cells }));
}

export async function preview({ signal }: Hooks, file: File, reading: Reading): Promise<Preview> {
  const options = {
    ...optionsOf(reading, { signal }),
    columns: undefined,
    onInvalid: "skip",
    lineNumbers: true,
  } as const;
  const head = headOf(file);
  const rowsOf = async (kind: PreviewLine["kind"], more: ReadOptions) => {
    const table = await readTable(head, { ...options, ...more } as ReadOptions);
    const keys = (table.headers.length > 0 ? table.headers : Object.keys(table.columns)).slice(0, MAX_COLUMNS);
    const lines = Array.from({ length: table.length }, (_, row) => ({
      kind,
      line: table.lineOf(row),
      cells: keys.map((key) => String(table.columns[key].get(row))),
    }));
    return { table, lines };
  };
  const warnings: Notice[] = [];
  const onWarning = listenToNotices((warning) => warnings.push(warning));
  let skipRows = 0;
  const onNote = listenToNotices(({ chosen, count = 0 }) => {
    if (chosen === "skipRows") skipRows = count;
  });
  const { table, lines: rows } = await rowsOf("row", { limit: ROWS, onWarning, onNote });
  const { dialect, headers, errors } = table;
  const skipped = await rowsOf("skipped", {
    skipRows: 0,
    ragged: "cut",
    limit: Math.min(skipRows, MAX_SKIPPED),
  });
  const above = await plainLines(head, dialect, Math.min(dialect.skipLines, MAX_SKIPPED));
  const lines: PreviewLine[] = [
    ...above.filter(({ line = 0 }) => line <= dialect.skipLines),
    ...(headers.length > 0
      ? [{ kind: "header", line: dialect.skipLines + 1, cells: headers.slice(0, MAX_COLUMNS) } as const]
      : []),
    ...skipped.lines,
    ...rows,
    ...errors.slice(0, ROWS).map(({ line, raw = "" }) => ({ kind: "bad", line, cells: [raw] }) as const),
  ];
  lines.sort((left, right) => (left.line ?? 0) - (right.line ?? 0));
  lines.push(...(await footerLines(file, dialect, reading)));
  return { dialect, width: Object.keys(table.columns).length, lines, warnings };
}

// The rows that `skipRows` and `skipFooter` pass over. Where a schema has the rows that were seen, only their like is.
import { type Notice, notice } from "../base/notice.js";
import { plural, show, showList } from "../base/text.js";
import type { RawRecord, Scanner } from "../kernel/scanner.js";
import { TOTAL, TOTAL_AMONG_WORDS } from "../schema/formats.js";
import type { Settings } from "../schema/settings.js";

/** The cells of one row, trimmed. */
export type Cells = readonly string[];

export const ROWS_SHOWN = 3;

export function showRows(rows: readonly Cells[]): string {
  const withoutEmptyEnds = (cells: Cells): Cells =>
    cells.slice(cells.findIndex(Boolean), cells.findLastIndex(Boolean) + 1);
  return showList(
    rows.map((cells) => withoutEmptyEnds(cells).join(", ")),
    ROWS_SHOWN,
  );
}

export function cellsOf(scanner: Scanner, record: RawRecord, { maxColumns }: Settings): Cells {
  return scanner.cells(record, maxColumns).map((cell) => cell.trim());
}

/** The words of each cell that has any. Numbers and dates change from file to file, and so are left out. */
function labelsOf(cells: Cells): string[][] {
  return cells
    .map((cell) => (TOTAL.test(cell) ? ["total"] : cell.toLowerCase().split(/\s+/)))
    .map((words) => words.filter((word) => word !== "" && !/^\P{L}*\d/u.test(word)))
    .filter(({ length }) => length > 0);
}

// Total,,60.75         is like   Total,,11            and not like   Total,FR,11
// Total for April,60   is like   Total for May,11     and not like   Total Wine,11
function isLike(cells: Cells, seen: Cells): boolean {
  const [labels, known] = [labelsOf(cells), labelsOf(seen)];
  const isAlone = (row: Cells): boolean => row.filter(Boolean).length === 1;
  const namesATotal = (words: readonly string[]): boolean => TOTAL_AMONG_WORDS.test(words.join(" "));
  const isSame = (words: readonly string[], other: readonly string[]): boolean => {
    // A total or a line of text may name its month, or who made it.
    const mayVary = words.length > 1 && ((isAlone(cells) && isAlone(seen)) || [words, other].every(namesATotal));
    return words.length === other.length && words.filter((word, at) => word !== other[at]).length <= Number(mayVary);
  };
  const hasSameGaps = seen.every((cell, at) => cell !== "" || !cells[at]);
  // Where columns have been added or moved, the labels alone have to tell.
  if (!hasSameGaps && (known.length === 0 || cells.length === seen.length)) return false;
  // Numbers alone are data, whatever was seen.
  if (known.length === 0 && !seen.includes("")) return cells.join() === seen.join();
  return labels.length === known.length && labels.every((words, at) => isSame(words, known[at]));
}

/** Whether a row is to be passed over, given the rows that were `seen`, if there are any. */
export function isToSkip(cells: Cells, seen: readonly Cells[] | undefined): boolean {
  return seen === undefined || seen.some((other) => isLike(cells, other));
}

/** `rows` are the first of the `count` rows. */
export function skippedNote(option: "skipRows" | "skipFooter", count: number, rows: readonly Cells[]): Notice {
  const where = option === "skipRows" ? "at the top" : "at the end";
  const more = count > ROWS_SHOWN ? ` and ${count - ROWS_SHOWN} more` : "";
  const text = `${plural(count, "row")} ${where}: ${showRows(rows.slice(0, ROWS_SHOWN))}${more}.`;
  return { code: "rows_skipped", chosen: option, text, count };
}

export interface Footer {
  readonly count: number;
  readonly notice?: Notice | undefined;
}

/** Of the rows that were held back for `skipFooter`, and that the scanner has just scanned. */
export function judgeFooter(scanner: Scanner, settings: Settings): Footer {
  const { skipFooterLike: seen } = settings;
  const held = [...scanner.records()].filter(({ isBlank }) => !isBlank);
  const read = (record: RawRecord): Cells => cellsOf(scanner, record, settings);
  const footer = seen ? held.slice(held.findLastIndex((record) => !isToSkip(read(record), seen)) + 1) : held;
  const count = seen ? footer.length : settings.skipFooter;
  if (footer.length > 0)
    return { count, notice: skippedNote("skipFooter", footer.length, footer.slice(0, ROWS_SHOWN).map(read)) };
  const doubtful = held.map(read).find((cells) => cells.some((cell) => TOTAL_AMONG_WORDS.test(cell)));
  if (!doubtful) return { count };
  const text = `${showRows([doubtful])} may be a total, but is read as data, as it is not like ${show(seen?.[0].join(", "))}.`;
  return { count, notice: notice("doubtful_total", text, "To pass over it, add it to skipFooterLike.") };
}

// The rows that `skipRows` and `skipFooter` pass over. If a schema has examples of such rows, only similar rows are skipped.
import { type Notice, notice } from "../base/notice.js";
import { plural, showList } from "../base/text.js";
import { MONTHS, WEEKDAYS } from "../column/date-layout.js";
import type { RawRecord, Scanner } from "../kernel/scanner.js";
import { TOTAL, TOTAL_AMONG_WORDS } from "../schema/formats.js";
import type { Settings } from "../schema/settings.js";

/** The cells of one row, trimmed. */
export type Cells = readonly string[];

const ROWS_SHOWN = 3;
/** How many skipped rows are kept when there are no examples yet, so that a mapping can store them as its examples. */
export const ROWS_KEPT = 20;
/** With footer examples, this many extra rows are held back, to notice a total that has an unfamiliar row below it. */
export const ROWS_WATCHED = 3;

const OF_A_DATE = new RegExp(`^(?:${[...MONTHS, ...WEEKDAYS].join("|")}),?$`, "i");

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
    .map((words) => words.filter((word) => word !== "" && !/^\P{L}*\d/u.test(word) && !OF_A_DATE.test(word)))
    .filter(({ length }) => length > 0);
}

function hasGapsOf(seen: Cells, cells: Cells): boolean {
  return seen.every((cell, at) => cell !== "" || !cells[at]);
}

// Total,,60.75               is like   Total,,11                and not like   Total,FR,11
// Total April,60             is like   Total May,11             and not like   Total Wine,11
// Printed on 1 May by Oak    is like   Printed on 2 June by Elm
function isLike(cells: Cells, seen: Cells): boolean {
  const [labels, known] = [labelsOf(cells), labelsOf(seen)];
  // A line of text is known by its first two words.
  const length = [cells, seen].every((row) => row.filter(Boolean).length === 1) ? 2 : Infinity;
  const textOf = (all: readonly string[][]): string => all.map((words) => words.slice(0, length).join(" ")).join("\n");
  // The empty cells must match the example's, unless the number of columns has changed. Then only the labels are compared.
  if (!hasGapsOf(seen, cells) && (known.length === 0 || cells.length === seen.length)) return false;
  // If the example has only numbers and no empty cell, it looks like any row of data, so only an identical row matches.
  return known.length === 0 && !seen.includes("") ? cells.join() === seen.join() : textOf(labels) === textOf(known);
}

/** Whether a row is to be skipped: it must be like one of the examples in `seen`, unless that is undefined. */
export function isToSkip(cells: Cells, seen: readonly Cells[] | undefined): boolean {
  return seen === undefined || seen.some((other) => isLike(cells, other));
}

export function countAlikeAtEnd(rows: readonly Cells[], seen: readonly Cells[]): number {
  return rows.length - 1 - rows.findLastIndex((cells) => !isToSkip(cells, seen));
}

/** `rows` are the first of the `count` rows. */
export function skippedNote(option: "skipRows" | "skipFooter", count: number, rows: readonly Cells[]): Notice {
  const where = option === "skipRows" ? "at the top" : "at the end";
  const more = count > ROWS_SHOWN ? ` and ${count - ROWS_SHOWN} more` : "";
  const text = `${plural(count, "row")} ${where}: ${showRows(rows.slice(0, ROWS_SHOWN))}${more}.`;
  return { code: "rows_skipped", chosen: option, text, count, rows };
}

export interface Footer {
  readonly count: number;
  readonly notices?: readonly Notice[];
}

/** Warns of a row that is read as data although it looks like a total among the examples in `seen`. */
function warnOfTotal(kept: readonly Cells[], seen: readonly Cells[]): Notice | undefined {
  const hidden = kept.findIndex((cells) => isToSkip(cells, seen));
  const namesATotal = (cell = ""): boolean => TOTAL_AMONG_WORDS.test(cell);
  const last = kept.at(-1) ?? [];
  const isNear = (row: Cells): boolean =>
    hasGapsOf(row, last) && row.some((cell, at) => namesATotal(cell) && namesATotal(last[at]));
  if (hidden < 0 && !seen.some(isNear)) return undefined;
  const cause = hidden < 0 ? "it" : `${showRows([last])} below it`;
  return notice(
    "doubtful_total",
    `${showRows([kept[hidden] ?? last])} may be a total, but is read as data, as ${cause} is like no row in skipFooterLike.`,
    "To skip such a row, add it there, and let skipFooter count it.",
  );
}

/** Decides how many of the rows held back for `skipFooter` are the footer. The scanner must have just scanned them. */
export function judgeFooter(scanner: Scanner, settings: Settings): Footer {
  const { skipFooter, skipFooterLike: seen } = settings;
  const held = [...scanner.records()].filter(({ isBlank }) => !isBlank);
  const rows = held.slice(0, seen ? Infinity : ROWS_KEPT).map((record) => cellsOf(scanner, record, settings));
  const count = seen ? Math.min(skipFooter, countAlikeAtEnd(rows, seen)) : held.length;
  const footer = seen ? rows.splice(rows.length - count) : rows;
  const notices = [count > 0 && skippedNote("skipFooter", count, footer), seen && warnOfTotal(rows, seen)];
  return { count: seen ? count : skipFooter, notices: notices.filter((one) => typeof one === "object") };
}

// Uses what a target knows to find the header of a file, where detection alone would take another row.
import { type Notice, notice } from "../base/notice.js";
import { plural } from "../base/text.js";
import { isMember } from "../column/list-items.js";
import { DELIMITERS } from "../detect/readings.js";
import { isData } from "../detect/sample.js";
import { QUIETLY } from "../infer/structure/detect-structure.js";
import type { Cells } from "../read/not-data.js";
import { parse, readTable } from "../read/read.js";
import { type ColumnPlan, namesOf } from "../schema/column-plan.js";
import type { ReadOptions } from "../schema/types.js";
import { sampleAndWhole } from "../source/replay.js";
import { discard, type Source } from "../source/source.js";
import { coreOf, toName } from "./columns/names.js";
import { readsAsDate } from "./formats/date-layouts.js";

/** How many lines are searched for the header: about as many as a read with declared columns searches. */
const MAX_LINES = 64;
const AS_LINES = {
  delimiter: "\x01",
  quote: null,
  header: false,
  blankRows: "keep",
  ragged: "cut",
  onInvalid: "skip",
} as const;

interface Line {
  /** The index of the line, from 0. */
  readonly index: number;
  readonly delimiter: string;
  readonly cells: Cells;
  readonly below: Cells;
  readonly followsBlank: boolean;
}

export interface FoundHeader {
  /** Ready to be read from the start. */
  readonly source: Source;
  readonly options: Pick<ReadOptions, "header" | "skipLines" | "delimiter">;
  readonly warning?: Notice;
}

const extentOf = (cells: Cells): number => cells.findLastIndex(Boolean) + 1;

function splitLines(lines: readonly string[], delimiter: string, options: ReadOptions): Line[] {
  const width = Math.max(...lines.map((line) => line.split(delimiter).length));
  const header = Array.from({ length: width }, (_, at) => `column ${at}`);
  const table = parse(lines.join("\n"), {
    delimiter,
    quote: options.quote,
    escape: options.escape,
    header,
    ragged: "cut",
    onInvalid: "skip",
    lineNumbers: true,
  });
  const rows = Array.from(table, (row) => header.map((name) => String(row[name] ?? "").trim()));
  return rows.map((cells, at) => ({
    index: table.lineOf(at) - 1,
    delimiter,
    cells,
    below: rows[at + 1] ?? [],
    followsBlank: at > 0 && table.lineOf(at) > table.lineOf(at - 1) + 1,
  }));
}

/** `earlier` are the headers that a mapping reads. */
export function headerFinder(
  plans: readonly ColumnPlan[],
  earlier: readonly string[],
  asked: ReadOptions,
): (file: Source) => Promise<FoundHeader> {
  const sorts = [...new Map(plans.map((plan) => [plan.type, plan])).values()];
  const keys = new Set(earlier.map((name) => toName(name).key));
  for (const plan of plans)
    for (const name of [plan.key, ...namesOf(plan)]) keys.add(coreOf(toName(name), plan).join(""));
  const isName = (cell: string): boolean => {
    const name = toName(cell);
    return cell !== "" && (keys.has(name.key) || sorts.some((plan) => keys.has(coreOf(name, plan).join(""))));
  };
  const namesIn = (cells: Cells): number => cells.filter(isName).length;
  const needed = plans.filter(({ optional }) => !optional);
  const headsValues = ({ cells, below }: Line): boolean =>
    !cells.some(isData) &&
    extentOf(below) > 0 &&
    extentOf(below) <= extentOf(cells) + 1 &&
    (!needed.some(({ type }) => type === "date") || below.some(readsAsDate)) &&
    (!needed.some(({ type }) => type === "float" || type === "decimal") ||
      below.some((cell) => /\d/.test(cell) && !readsAsDate(cell)));
  // A line with no known name, but with a member or a date (`Oak,small`, `2031-04-13,bread`), is data and not a header.
  const isRow = (cells: Cells): boolean =>
    namesIn(cells) === 0 &&
    needed.some((plan) =>
      cells.some((cell) =>
        plan.members ? cell !== "" && isMember(cell, plan) : plan.type === "date" && readsAsDate(cell),
      ),
    );

  return async (given) => {
    let source = given;
    const look = (options: ReadOptions) => {
      const [sample, whole] = sampleAndWhole(source);
      source = whole;
      return readTable(sample, { ...asked, ...QUIETLY, skipRows: 0, skipFooter: 0, threads: 1, ...options }).catch(
        (error) => {
          discard(whole);
          throw error;
        },
      );
    };
    if (typeof asked.header === "object" || asked.skipLines !== undefined) return { source, options: {} };
    const { headers, dialect } = await look({ header: true, limit: 0 });
    const names = namesIn(headers);
    if (names >= Math.max(needed.length, 1)) return { source, options: { header: true } };
    if (asked.header === false) return { source, options: {} };

    const lines = Array.from(
      await look({ ...AS_LINES, escape: undefined, comment: undefined, limit: MAX_LINES }),
      (row) => String(Object.values(row)[0] ?? ""),
    );
    const delimiters = asked.delimiter
      ? [asked.delimiter]
      : DELIMITERS.filter((mark) => lines.some((line) => line.includes(mark)));
    const all = delimiters.flatMap((delimiter) => splitLines(lines, delimiter, asked));
    const detected = all.find(({ index, delimiter }) => index === dialect.skipLines && delimiter === dialect.delimiter);
    const isBetter = (line: Line): boolean => {
      const isWider = extentOf(line.cells) > extentOf(headers);
      const own = headsValues(line) ? namesIn(line.cells) : -1;
      return own > names
        ? own > 1 || isWider || line.followsBlank
        : own === names && isWider && line.index > dialect.skipLines && !(detected && headsValues(detected));
    };
    const [best] = all
      .filter(isBetter)
      .sort(
        (left, right) => namesIn(right.cells) - namesIn(left.cells) || extentOf(right.cells) - extentOf(left.cells),
      );
    if (!best)
      return {
        source,
        options:
          isRow(headers) && asked.header !== true
            ? { header: false, skipLines: dialect.skipLines }
            : names > 0
              ? { header: true }
              : {},
      };
    const count = lines.slice(0, best.index).filter((line) => line.trim() !== "").length;
    return {
      source,
      options: { header: true, skipLines: best.index, delimiter: best.delimiter },
      warning: { ...notice("title_lines", `Passed over ${plural(count, "line")} above the header.`), count },
    };
  };
}

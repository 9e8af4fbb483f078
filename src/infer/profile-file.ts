// Reads a file through once, and settles which of its rows are data.

import type { Notice } from "../base/notice.js";
import { hint, notice, set } from "../base/notice.js";
import { plural } from "../base/text.js";
import { type Cells, showRows } from "../read/not-data.js";
import type { ReadOptions } from "../schema/types.js";
import type { Source } from "../source/source.js";
import type { Pass } from "./profile/count-texts.js";
import type { EnumFinder } from "./profile/profile-stage.js";
import { withoutCell } from "./profile/samples.js";
import { detectStructure, rowsSkipped, skippingAlso } from "./structure/detect-structure.js";
import { readToEnd } from "./structure/ends.js";
import { type EndRules, namesABalance } from "./structure/footer.js";
import { findSubtotals } from "./structure/subtotals.js";

const MAX_FOOTER_ROWS = 20;

/** Rows that were counted as data, but may not be. `option` would skip them. */
export interface UnsureRows {
  readonly option: "skipRows" | "skipFooter" | undefined;
  readonly rows: readonly Cells[];
  readonly isLikely: boolean;
}

export interface FileProfile extends Pass {
  /** The read options that were found, without those that were given. */
  readonly options: ReadOptions;
  /** A note for each option that was found, and on the rows that a given option has passed over. */
  readonly decisions: readonly Notice[];
  /** Warnings about rows that are read as data, although they may be totals. */
  readonly doubts: readonly Notice[];
  readonly unsure: readonly UnsureRows[];
  /** The first rows of data. */
  readonly head: readonly Cells[];
}

export interface ProfileRules extends Pick<EndRules, "isCautious"> {
  readonly findEnums?: EnumFinder | undefined;
}

function doubtsAbout(subtotals: readonly Cells[], doubtful: readonly Cells[], hasSubtotals: boolean): Notice[] {
  const others = doubtful.filter((cells) => !subtotals.some((known) => known.join() === cells.join()));
  const harm = "so a sum would count the same amounts twice";
  return [
    subtotals.length > 0 &&
      notice(
        "doubtful_total",
        `Rows that look like subtotals are read as data, ${harm}: ${showRows(subtotals)}.`,
        "Take them out first.",
      ),
    subtotals.length === 0 &&
      hasSubtotals &&
      notice(
        "doubtful_total",
        `The total is only a part of what the rows add up to. Some of them seem to be subtotals, which are read as data, ${harm}.`,
        "Take them out first.",
      ),
    others.length > 0 &&
      notice(
        "doubtful_total",
        `${showRows(others)} may be a total, but is read as data, as its numbers do not prove it.`,
        hint`To pass over a total, ${set("skipRows")} or ${set("skipFooter")}.`,
      ),
  ].filter((doubt) => doubt !== false);
}

/** Profiles one file. Even if `asked` has examples of rows to skip, it looks for further rows that are not data. */
export async function profileFile(given: Source, asked: ReadOptions, rules: ProfileRules = {}): Promise<FileProfile> {
  const structure = await detectStructure(given, asked);
  const { skipFooter = 0, skipFooterLike: seen } = asked;
  const seeksFooter = asked.skipFooter === undefined || (seen !== undefined && skipFooter > 0);
  const seeking = {
    header: structure.options.header ?? asked.header ?? "auto",
    skipFooter: seeksFooter ? Math.max(skipFooter, MAX_FOOTER_ROWS) : skipFooter,
    skipFooterLike: undefined,
    repeatedHeaders: asked.repeatedHeaders ?? "skip",
  };
  const reading = { ...asked, ...structure.options, ...seeking, columns: undefined };
  const { pass, columnSums, footer, top } = await readToEnd(structure, reading, seeksFooter, { ...rules, seen });

  const topTotal = top === "total" || top === "sum of subtotals" ? structure.firstRow : undefined;
  const repeats = asked.repeatedHeaders === undefined ? pass.repeatedHeaders : undefined;
  const data = structure.head.slice(topTotal ? 1 : 0, pass.rows);
  const subtotals = findSubtotals(data, structure.head.length >= pass.rows, columnSums);
  const isBalance = rules.isCautious && data.length > 1 && namesABalance(data[0]) && !namesABalance(data[1]);
  const unsureTop = (top === "data" && !isBalance) || topTotal ? [] : [structure.head[0]];
  const doubtful = [...unsureTop, ...footer.doubtful];
  const isAtAnEnd = (cells: Cells): boolean =>
    [...unsureTop, ...footer.unsure].some((row) => row.join() === cells.join());
  const unsure: UnsureRows[] = [
    { option: "skipRows", rows: unsureTop, isLikely: top === "likely total" },
    { option: "skipFooter", rows: footer.unsure, isLikely: footer.isLikely },
    {
      option: undefined,
      rows: [...new Map([...subtotals, ...footer.doubtful].map((cells) => [cells.join(), cells])).values()].filter(
        (cells) => !isAtAnEnd(cells),
      ),
      isLikely: false,
    },
  ];
  const decisions = [
    topTotal &&
      rowsSkipped("skipRows", `1 row at the top, as the total of the others: ${showRows([structure.head[0]])}.`),
    repeats &&
      rowsSkipped(
        "repeatedHeaders",
        `${plural(repeats.count, "row")} equal to the header, from line ${repeats.line} on.`,
      ),
    footer.rows.length > 0 &&
      rowsSkipped(
        "skipFooter",
        `${plural(footer.rows.length, "row")} at the end, as no data: ${showRows(footer.rows)}.`,
      ),
  ];
  return {
    ...pass,
    profiles: topTotal ? pass.profiles.map((profile, at) => withoutCell(profile, topTotal[at])) : pass.profiles,
    options: {
      ...structure.options,
      ...skippingAlso(reading, "skipRows", topTotal ? [structure.head[0]] : []),
      ...(repeats && { repeatedHeaders: "skip" }),
      ...skippingAlso(asked, "skipFooter", footer.rows, footer.rows.length),
    },
    decisions: [
      ...structure.notes,
      ...pass.meta.notes.filter(({ chosen }) => asked[chosen as "skipRows"]),
      ...decisions.filter((note) => typeof note === "object"),
    ],
    unsure: unsure.filter(({ rows }) => rows.length > 0),
    head: data,
    doubts: doubtsAbout(subtotals, doubtful, footer.hasSubtotals || top === "sum of subtotals"),
  };
}

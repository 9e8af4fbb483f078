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
import { detectStructure, rowsSkipped } from "./structure/detect-structure.js";
import { readToEnd } from "./structure/ends.js";
import { findSubtotals } from "./structure/subtotals.js";

const MAX_FOOTER_ROWS = 20;

export interface FileProfile extends Pass {
  /** The read options that were found, without those that were given. */
  readonly options: ReadOptions;
  /** A note for each option that was found, and on the rows that a given option has passed over. */
  readonly decisions: readonly Notice[];
  /** Warnings about rows that are read as data, although they may be totals. */
  readonly doubts: readonly Notice[];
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

export async function profileFile(given: Source, asked: ReadOptions, findEnums?: EnumFinder): Promise<FileProfile> {
  const structure = await detectStructure(given, asked);
  const seeking = {
    header: structure.options.header ?? asked.header ?? "auto",
    skipFooter: asked.skipFooter ?? MAX_FOOTER_ROWS,
    repeatedHeaders: asked.repeatedHeaders ?? "skip",
  };
  const reading = { ...asked, ...structure.options, ...seeking, columns: undefined };
  const { pass, columnSums, footer, top } = await readToEnd(
    structure,
    reading,
    asked.skipFooter === undefined,
    findEnums,
  );

  const topTotal = top === "total" || top === "sum of subtotals" ? structure.firstRow : undefined;
  const repeats = asked.repeatedHeaders === undefined ? pass.repeatedHeaders : undefined;
  const data = structure.head.slice(topTotal ? 1 : 0, pass.rows);
  const subtotals = findSubtotals(data, structure.head.length >= pass.rows, columnSums);
  const doubtful = [...(top === "data" || topTotal ? [] : [structure.head[0]]), ...footer.doubtful];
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
      ...(topTotal && {
        skipRows: (structure.options.skipRows ?? 0) + 1,
        skipRowsLike: [...(structure.options.skipRowsLike ?? []), structure.head[0]],
      }),
      ...(repeats && { repeatedHeaders: "skip" }),
      ...(footer.rows.length > 0 && { skipFooter: footer.rows.length, skipFooterLike: footer.rows }),
    },
    decisions: [
      ...structure.notes,
      ...pass.meta.notes.filter(({ chosen }) => asked[chosen as "skipRows"]),
      ...decisions.filter((note) => typeof note === "object"),
    ],
    doubts: doubtsAbout(subtotals, doubtful, footer.hasSubtotals || top === "sum of subtotals"),
  };
}

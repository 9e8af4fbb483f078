// What the judge makes of a file. A schema is written from it, and a job with no schema reads by it.

import { type Notice, notice } from "../base/notice.js";
import { plural } from "../base/text.js";
import type { SchemaColumn } from "../schema/load-schema.js";
import type { ColumnType, ReadOptions } from "../schema/types.js";
import type { JudgeOptions } from "./options.js";
import { valuesAmong } from "./profile/null-words.js";
import type { ColumnProfile, Proposal } from "./profile/samples.js";
import { proposeColumn } from "./propose-column.js";
import type { SourceColumn, Survey } from "./survey.js";
import { hasDecimalPoints } from "./types/numbers.js";

export interface JudgedColumn extends Proposal {
  readonly key: string;
  /** What a spec needs to find the column, beside its key. */
  readonly locator: Pick<SchemaColumn, "from" | "occurrence" | "optional">;
}

export interface Verdict {
  readonly rows: number;
  /** The bad rows that were left out. */
  readonly skipped: number;
  /** The read options that were found, without those that were given. */
  readonly options: ReadOptions;
  /** The same for each of several files, where each is to be read in its own way. */
  readonly optionsByFile?: readonly ReadOptions[];
  /** The reader's warnings, which any read of the file gives. */
  readonly warnings: readonly Notice[];
  /** A note for each option that was found. */
  readonly decisions: readonly Notice[];
  /** Warnings about rows that are read as data, although they may be totals. */
  readonly doubts: readonly Notice[];
  readonly columns: readonly JudgedColumn[];
  /** For one file: the texts by which each of the columns was judged. */
  readonly profiles?: readonly ColumnProfile[];
}

/** Notes on the rows that a survey has not seen: bad rows, and those past the limit. */
export function notesOnUnseen(
  { rows, skipped }: Pick<Survey, "rows" | "skipped">,
  limit: number | undefined,
): Notice[] {
  return [
    skipped > 0 &&
      notice(
        "bad_rows",
        `Skipped ${plural(skipped, "bad row")}, which check lists. The schema says nothing of their cells.`,
      ),
    rows === limit && notice("sampled", `Only the first ${plural(rows, "row")} were read, so later rows may not fit.`),
  ].filter((note) => note !== false);
}

export function aboutColumn(column: string, notes: readonly Notice[]): Notice[] {
  return notes.map((note) => ({ ...note, column }));
}

/** A column of a file, before it is judged. */
export interface ProfiledColumn extends Pick<JudgedColumn, "key" | "locator"> {
  readonly profile: ColumnProfile;
  readonly doubtOfFile?: string | undefined;
}

export function judgeProfiled(
  columns: readonly ProfiledColumn[],
  delimiter: string,
  { tolerance = 0, nullValues = [] }: JudgeOptions,
  neighbours: readonly ProfiledColumn[] = columns,
): JudgedColumn[] {
  const file = {
    delimiter,
    hasDecimalPoints: neighbours.some(({ profile }) => hasDecimalPoints(valuesAmong(profile.samples.slice(0, 1000)))),
  };
  return columns.map(({ key, locator, profile, doubtOfFile }) => ({
    ...proposeColumn(profile, { ...file, name: key, doubtOfFile }, { tolerance, nullValues }),
    key,
    locator,
  }));
}

/** `name` overrides the column's key. The rows of files that lack the column count as blanks. */
export function toProfiled(column: SourceColumn, { hasNames }: Survey, name?: string): ProfiledColumn {
  const {
    locator: { from, occurrence },
    profile,
    rowsWithout,
    doubtOfFile,
  } = column;
  const key = name ?? (hasNames ? column.key : `column${Number(from) + 1}`);
  return {
    key,
    locator: {
      ...(from !== key && { from: from as string | number }),
      ...(occurrence && { occurrence }),
      ...(rowsWithout !== undefined && { optional: true }),
    },
    profile: rowsWithout ? { ...profile, blanks: profile.blanks + rowsWithout } : profile,
    doubtOfFile,
  };
}

export function specOf({ column, locator }: JudgedColumn): ColumnType | SchemaColumn {
  const spec = { ...column, ...locator };
  return Object.keys(spec).length === 1 ? (spec.type as ColumnType) : spec;
}

export function notesOnColumn({
  key,
  notes,
  schemaNotes = [],
}: Pick<JudgedColumn, "key" | "notes" | "schemaNotes">): Notice[] {
  return aboutColumn(key, [...notes, ...schemaNotes]);
}

/** All the notices on how a source is read and on its rows. */
export function notesOnSource(survey: Survey, limit: number | undefined): Notice[] {
  return [...survey.warnings, ...survey.decisions, ...survey.doubts, ...notesOnUnseen(survey, limit)];
}

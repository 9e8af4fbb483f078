// What the judge makes of a file. A schema is written from it, and a job with no schema reads by it.

import { type Notice, notice } from "../base/notice.js";
import { plural } from "../base/text.js";
import type { ColumnPlace } from "../schema/column-plan.js";
import type { SchemaColumn } from "../schema/load-schema.js";
import type { ColumnType, ReadOptions } from "../schema/types.js";
import type { JudgeOptions } from "./options.js";
import type { Pass } from "./profile/count-texts.js";
import { valuesAmong } from "./profile/null-words.js";
import type { ColumnNote, ColumnProfile, Proposal } from "./profile/samples.js";
import { proposeColumn } from "./propose-column.js";
import { hasDecimalPoints } from "./types/numbers.js";

export interface JudgedColumn extends Proposal {
  readonly key: string;
  /** What a spec needs to find the column, beside its key. */
  readonly place: Pick<SchemaColumn, "from" | "occurrence" | "optional">;
}

export interface Verdict {
  readonly rows: number;
  /** The bad rows that were left out. */
  readonly skipped: number;
  readonly delimiter: string;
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

export function notesOnBadRows(skipped: number): Notice[] {
  const text = `Skipped ${plural(skipped, "bad row")}, which check lists. The schema says nothing of their cells.`;
  return skipped > 0 ? [notice("bad_rows", text)] : [];
}

export function aboutColumn(column: string, notes: readonly ColumnNote[]): Notice[] {
  return notes.map((note) => (typeof note === "string" ? { code: "remark", text: note, column } : { ...note, column }));
}

/** A column of a file, before it is judged. */
export interface ProfiledColumn extends Pick<JudgedColumn, "key" | "place"> {
  readonly profile: ColumnProfile;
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
  return columns.map(({ key, place, profile }) => ({
    ...proposeColumn(profile, { ...file, name: key }, { tolerance, nullValues }),
    key,
    place,
  }));
}

/** What a spec with this key needs to find a column that was read as text. */
export function placeOf(key: string, { from, occurrence }: ColumnPlace): JudgedColumn["place"] {
  return { ...(from !== key && { from: from as string | number }), ...(occurrence && { occurrence }) };
}

export function judgeColumns({ meta, profiles }: Pass, options: JudgeOptions): JudgedColumn[] {
  const seen = meta.plans.map((plan, at) => {
    const key = meta.rowsAreArrays ? `column${at + 1}` : plan.key;
    return { key, place: placeOf(key, plan), profile: profiles[at] };
  });
  return judgeProfiled(seen, meta.dialect.delimiter, options);
}

export function specOf({ column, place }: JudgedColumn): ColumnType | SchemaColumn {
  const spec = { ...column, ...place };
  return Object.keys(spec).length === 1 ? (spec.type as ColumnType) : spec;
}

export function notesOnColumn({
  key,
  notes,
  schemaNotes = [],
}: Pick<JudgedColumn, "key" | "notes" | "schemaNotes">): Notice[] {
  return aboutColumn(key, [...notes, ...schemaNotes]);
}

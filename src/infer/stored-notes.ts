// A schema file keeps its notes as sentences, beside any that a person has added. So how a note opens is a part of the
// file's format: it is all that tells a later update which notes were about one file only.

import type { Notice } from "../base/notice.js";
import { columnSubject, wordNotice } from "../base/notice.js";
import type { Schema } from "../schema/load-schema.js";

const OF_AN_UPDATE = "In the latest update: ";
const OF_A_COLUMN = 'The column "';
export const OF_OTHER_COLUMNS = "The target has no place for ";

/** A schema that was just made, with the data behind those of its notes that have any. */
export interface Draft {
  readonly schema: Schema;
  /** By the note, as the schema has it. */
  readonly notices: ReadonlyMap<string, Notice>;
}

/** How a notice about the file of an update is stored. */
export function asNoteOfUpdate(one: Notice): string {
  return one.column === undefined ? OF_AN_UPDATE + wordNotice(one) : wordNotice(one);
}

/** The notes of an old schema that still hold: a person's own, and those on its options. */
export function lastingNotes({ notes = [] }: Schema): string[] {
  return notes.filter(
    (note) => ![OF_AN_UPDATE, OF_A_COLUMN, OF_OTHER_COLUMNS].some((opening) => note.startsWith(opening)),
  );
}

export function notesOnOtherColumns({ notes = [] }: Schema, key: string): string[] {
  return notes.filter((note) => !note.startsWith(columnSubject(key)));
}

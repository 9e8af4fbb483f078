// A schema file has its notes as sentences, among which a person may put their own. `generatedNotes` says which of them
// `infer` wrote, and what each is about. A note that has been edited is the person's.

import { type Notice, type NoticeCode, wordNotice } from "../base/notice.js";
import { show } from "../base/text.js";
import { encodeUtf8 } from "../base/utf8.js";
import type { Schema } from "../schema/load-schema.js";
import { hashOf } from "../table/checkpoint.js";

/**
 * `earlier_release` is for a note that was known only by its sentence, and `option_of_update` for one on an option of
 * one update's file. A stored file may have codes that are no longer written, such as `remark`.
 */
type StoredCode = NoticeCode | "earlier_release" | "option_of_update";

/** A person's note has no code. A note with any code is a generated one. */
export interface StoredNote {
  readonly text: string;
  readonly code?: StoredCode | undefined;
  readonly column?: string | undefined;
}

/** A schema that was just made, with the data behind those of its notes that have any. */
export interface Draft {
  readonly schema: Schema;
  /** Keyed by the note's text. */
  readonly notices: ReadonlyMap<string, Notice>;
}

/** A note with one of these codes explains an option, and so holds for later files too. */
const ON_OPTIONS: readonly unknown[] = ["option_chosen", "rows_skipped"];

/** Older releases wrote no `generatedNotes`. These patterns recognise the notes that they generated about a particular file. */
const EARLIER_NOTE = /^(?:In the latest update: |The target has no place for ")/;
const EARLIER_COLUMN_NOTE = new RegExp(
  `^The column ("(?:[^"\\\\]|\\\\.)*") (?:${[
    'merges (?:"|\\d)',
    '(?:now )?takes ".* to mean no value',
    "stays a string: ",
    "stays of the type ",
    "is an enum: ",
    "is new, and is added ",
    "is not in the file, and stays",
    'is read (?:from "|with \\w+ ["[t])',
    "(?:is optional, and )?was not found in the file",
    "gains \\d+ new value",
    'has (?:".*" in \\d+ rows?, which may be|".*, which (?:could be read|does not tell|is not added))',
    "has (?:\\d+ (?:more suggestion|other value|values? that no member)|no value in \\d|the new spelling |new aliases of )",
    "has (?:values that are no |cells for check to list|too many different texts)",
    "gives its fallback, ",
    "drops the aliases ",
    "keeps its format, but ",
  ].join("|")})`,
);

function idOf(text: string): string {
  return hashOf(encodeUtf8(text)).toString(16).padStart(8, "0");
}

function migrated(text: string, { columns = {} }: Schema): StoredNote {
  const [, quoted] = EARLIER_COLUMN_NOTE.exec(text) ?? [];
  if (!quoted) return EARLIER_NOTE.test(text) ? { text, code: "earlier_release" } : { text };
  return { text, code: "earlier_release", column: Object.keys(columns).find((key) => show(key) === quoted) };
}

export function notesOf(schema: Schema): StoredNote[] {
  const { notes = [], generatedNotes } = schema;
  if (!generatedNotes) return notes.map((text) => migrated(text, schema));
  const known = new Map(generatedNotes.map(({ id, ...about }) => [id, about as Omit<StoredNote, "text">]));
  return notes.map((text) => ({ text, ...known.get(idOf(text)) }));
}

export function withNotes(schema: Schema, all: readonly StoredNote[]): Schema {
  const { notes, generatedNotes, ...rest } = schema;
  if (all.length === 0) return rest;
  const generated = all.flatMap(({ text, code, column }) =>
    code ? [{ id: idOf(text), code, ...(column !== undefined && { column }) }] : [],
  );
  return { ...rest, notes: all.map(({ text }) => text), generatedNotes: generated };
}

export function toNote(one: Notice): StoredNote {
  return { text: wordNotice(one), code: one.code, column: one.column };
}

/** The note for a notice from an update. One that is not about a column gets a prefix. The next update drops both kinds. */
export function toNoteOfUpdate(one: Notice): StoredNote {
  if (one.column !== undefined) return toNote(one);
  return {
    text: `In the latest update: ${wordNotice(one)}`,
    code: ON_OPTIONS.includes(one.code) ? "option_of_update" : one.code,
  };
}

/** The notes of an old schema that still hold: a person's own, and those on its options. */
export function lastingNotes(schema: Schema): StoredNote[] {
  return notesOf(schema).filter(({ code }) => code === undefined || ON_OPTIONS.includes(code));
}

/** Removes a column's generated notes. They describe what was inferred, and are out of date once the column is changed. */
export function withoutNotesOn(schema: Schema, key: string): Schema {
  return withNotes(
    schema,
    notesOf(schema).filter(({ column }) => column !== key),
  );
}

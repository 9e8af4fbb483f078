// What `infer` prints: a table of the columns, what else it did, what needs a decision, and what it wrote.
import { type Notice, wordHints, wordNotice } from "../../base/notice.js";
import { type Draft, lastingNotes, notesOf, type StoredNote } from "../../infer/stored-notes.js";
import type { Schema } from "../../schema/load-schema.js";
import { drawColumnTable, isInTable } from "./column-table.js";
import { inFlags } from "./flag-words.js";
import { drawSuggestions, waysToTake } from "./suggestions.js";
import { counted, tell } from "./terminal.js";

/** The codes of notes that only report what was done. Any other code is shown as a doubt, so that a new one is not overlooked. */
const SETTLED: readonly StoredNote["code"][] = [
  "title_lines",
  "option_chosen",
  "rows_skipped",
  "sampled",
  "columns_left_out",
  "nothing_new",
  "codes_and_words",
  "list",
  "value_decided",
  "match_relaxed",
  "new_column",
  "new_members",
  "new_aliases",
  "null_words",
  "aliases_dropped",
];

/** A note of the schema. One that was made from a decision has only its sentence, and no notice. */
interface Finding extends StoredNote {
  readonly notice: Notice | undefined;
}

function newFindings({ schema, notices }: Draft, old: Schema | undefined): Finding[] {
  const known = new Set(old && lastingNotes(old).map(({ text }) => text));
  return notesOf(schema)
    .filter(({ text }) => !known.has(text))
    .map(({ text, code }) => ({ text, code: notices.get(text)?.code ?? code, notice: notices.get(text) }));
}

/** What was found, and under it each way to settle it. */
function drawDoubt({ text, notice }: Finding): string[] {
  if (!notice) return [`  ${text}`];
  const cures = (notice.hints ?? []).map((cure) => `    ${wordHints([cure], inFlags)}`);
  return [`  ${wordNotice({ ...notice, hints: [] })}`, ...cures];
}

export interface InferRun {
  /** The schema that was updated. Notes that it already had are not printed again. */
  readonly old: Schema | undefined;
  /** The new schema has overwritten the old one, so running the same command again would not give the same suggestions. */
  readonly isInPlace: boolean;
  readonly isReviewed: boolean;
}

export function tellFindings(draft: Draft, { old, isInPlace, isReviewed }: InferRun): void {
  const { suggestions = [] } = draft.schema;
  const inTable: Notice[] = [];
  const settled: string[] = [];
  const doubts: string[] = [];
  for (const finding of newFindings(draft, old)) {
    const { text, code, notice } = finding;
    if (notice && isInTable(notice)) inTable.push(notice);
    else if (SETTLED.includes(code)) settled.push(`note: ${notice ? wordNotice(notice, inFlags) : text}`);
    else if (code !== "suggestion") doubts.push(...drawDoubt(finding));
  }
  if (suggestions.length > 0) {
    doubts.push(`  The schema lists ${counted(suggestions.length, "suggestion")}, not merged:`);
    doubts.push(...drawSuggestions(suggestions).map((line) => `  ${line}`));
    const ways = isInPlace
      ? waysToTake(draft.schema)
      : ["Before you edit the schema, run this again with --review to decide on each, or with --merge-suggested."];
    if (!isReviewed) doubts.push(...ways.map((way) => `    ${way}`));
  }
  const sections = [
    drawColumnTable(draft.schema, inTable),
    settled,
    doubts.length > 0 ? ["To decide:", ...doubts] : [],
  ];
  for (const lines of sections) if (lines.length > 0) for (const line of [...lines, ""]) tell(line);
}

function nameOfOutput(path = "-"): string {
  return path === "-" ? "standard output" : path;
}

export function tellWritten({ notes = [] }: Schema, path: string | undefined): void {
  const details = notes.length > 0 ? `, with the details in its ${counted(notes.length, "note")}` : "";
  tell(`Wrote the schema to ${nameOfOutput(path)}${details}.`);
}

export function tellSheetWritten(path: string): void {
  tell(`Wrote the values to decide on to ${nameOfOutput(path)}. Fill in the sheet, and give it back with --aliases.`);
}

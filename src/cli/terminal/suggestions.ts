// Tells of the suggestions of a schema that nobody has decided on.
import { show } from "../../base/text.js";
import { notesOf } from "../../infer/stored-notes.js";
import { guessAbout, waitingSuggestions } from "../../infer/suggestions.js";
import type { Schema, Suggestion } from "../../schema/load-schema.js";
import { align, counted, grouped, shorten, tell } from "./terminal.js";

const MAX_LISTED = 20;
/** `check` and `clean` show only this many suggestions, as a reminder of what `infer` has listed. */
const MAX_RECALLED = 3;

export function drawSuggestions(suggestions: readonly Suggestion[], most: number = MAX_LISTED): string[] {
  const rows = suggestions
    .slice(0, most)
    .map((one) => [shorten(one.column), counted(one.count, "row"), `${show(one.value)} ${guessAbout(one)}`]);
  const rest = suggestions.length - rows.length;
  return [
    ...align(rows, "ll"),
    ...(rest > 0 ? [`  and ${grouped(rest)} more, under "suggestions" in the schema`] : []),
  ];
}

/**
 * Advice on how to accept the suggestions. An update never merges existing members, and inferring anew would lose what earlier
 * files added, so some must be accepted by hand.
 */
export function waysToTake(schema: Schema): string[] {
  const flags = "--review or --merge-suggested";
  if (schema.unknown) return ["To take them, run map with this mapping, in a terminal or with --yes."];
  if (!waitingSuggestions(schema).some(({ isMember }) => isMember))
    return [`To take them, run infer with this --schema, and ${flags}.`];
  const byHand = 'move each value from "members" to "aliases"';
  const isUpdate = notesOf(schema).some(({ code }) => code === "new_members" || code === "new_column");
  return isUpdate
    ? [`To take them, ${byHand}.`]
    : [`To take them, make the schema again: run infer with ${flags}.`, `If you have edited it, ${byHand} instead.`];
}

export function tellWaiting(schema: Schema): void {
  const waiting = waitingSuggestions(schema);
  if (waiting.length === 0) return;
  tell(`note: The schema has ${counted(waiting.length, "suggestion")} waiting, not merged:`);
  for (const line of [...drawSuggestions(waiting, MAX_RECALLED), ...waysToTake(schema).map((way) => `  ${way}`)])
    tell(line);
}

// Brings a schema up to date with a new file. It adds, and changes nothing that the schema says.

import { notice } from "../../base/notice.js";
import { plural } from "../../base/text.js";
import { loadSchema, type Schema, type SchemaColumn } from "../../schema/load-schema.js";
import { columnsOf, entriesOf, labelOf } from "../../schema/schema-columns.js";
import type { Settings } from "../../schema/settings.js";
import { toSettings } from "../../schema/settings.js";
import type { ReadOptions } from "../../schema/types.js";
import { closingOnError, type Source } from "../../source/source.js";
import type { JudgeOptions } from "../options.js";
import { knowing, overridden } from "../options.js";
import type { Draft } from "../stored-notes.js";
import { lastingNotes, toNoteOfUpdate, withNotes } from "../stored-notes.js";
import { suggestFor, withSuggestions } from "../suggestions.js";
import { type JudgedColumn, judgeProfiled, notesOnColumn, specOf } from "../verdict.js";
import { type ProfiledSource, profileDeclared } from "./profile-declared.js";
import { updateColumn } from "./update-column.js";

/** The schema's options, under those that are given for this read, and the same compiled. */
export function readingOf(old: Schema, given: JudgeOptions): { options: ReadOptions; settings: Settings } {
  const { tolerance, ...asked } = given;

  const { columns = {}, keepOtherColumns, ...options } = overridden<ReadOptions>(loadSchema(old), asked);
  const settings = toSettings({ ...options, columns });
  // Declared columns are looked for in a header.
  const needsHeader =
    settings.plans?.some(({ from }) => typeof from !== "number") && (options.header ?? "auto") === "auto";
  return { options: needsHeader ? { ...options, header: true } : options, settings };
}

/** A new column is optional, as earlier files lack it. One that `keepOtherColumns` gives already stays text. */
function addColumns(seen: ProfiledSource, old: Schema, options: JudgeOptions): JudgedColumn[] {
  const judged =
    old.keepOtherColumns && old.columns
      ? seen.others.map(
          ({ key, place }): JudgedColumn => ({ key, place, column: { type: "string", nullValues: [] }, notes: [] }),
        )
      : judgeProfiled(seen.others, seen.delimiter, options, [...seen.declared.values(), ...seen.others]);
  if (Object.keys(old.columns ?? {}).length === 0) return judged;
  return judged.map((one) => ({
    ...one,
    place: { ...one.place, optional: true },
    notes: [
      `is new, and is added with the type ${one.column.type}. It is optional, as earlier files lack it.`,
      ...one.notes,
    ],
  }));
}

export async function updateSchema(source: Source, old: Schema, given: JudgeOptions): Promise<Draft> {
  const { options, settings } = closingOnError(source, () => readingOf(old, given));
  const seen = await profileDeclared(source, settings, options);
  const specs = new Map(Object.entries(old.columns ?? {}));
  const updates = (settings.plans ?? []).map((plan) => {
    const { key } = plan;
    const spec = specs.get(key);
    const before = typeof spec === "string" ? { type: spec } : (spec as SchemaColumn);
    const update = updateColumn(before, plan, seen.declared.get(key)?.profile);
    if (update.column !== before) specs.set(key, update.column);
    return { ...update, key };
  });
  const added = addColumns(seen, old, { ...options, tolerance: given.tolerance });
  for (const column of added) specs.set(column.key, specOf(column));

  const changes = [...updates, ...added].flatMap(notesOnColumn);
  const oldColumns = new Map(columnsOf(old));
  const staying = (old.suggestions ?? []).filter(({ column, value }) =>
    entriesOf(oldColumns.get(column) ?? { type: "enum" }).some((entry) => labelOf(entry) === value),
  );
  const remarks = [
    ...(seen.rows === given.limit ? [`Only the first ${plural(seen.rows, "row")} were read.`] : []),
    ...(staying.length > 0
      ? [
          `The values of ${plural(staying.length, "earlier suggestion")} stay members, so that no ordinal changes. To merge one, move it to the aliases.`,
        ]
      : []),
    ...(changes.length === 0 ? [`Nothing was new in ${plural(seen.rows, "row")}.`] : []),
  ];
  const { suggestions, unknown, ...kept } = old;
  const notices = [...seen.warnings, ...remarks.map((text) => notice("remark", text)), ...changes];
  const schema = withSuggestions(
    withNotes({ ...kept, ...knowing(seen.warnings, old), columns: Object.fromEntries(specs) }, [
      ...lastingNotes(old),
      ...notices.map(toNoteOfUpdate),
    ]),
    [
      ...updates.flatMap((update) => update.suggestions ?? []),
      ...added.flatMap(({ key, members }) => suggestFor(key, members)),
    ],
  );
  return { schema, notices: new Map(notices.map((one) => [toNoteOfUpdate(one).text, one])) };
}

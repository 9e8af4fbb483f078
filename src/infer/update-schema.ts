// Brings a schema up to date with a new file. It adds, and changes nothing that the schema says.

import { type Notice, notice } from "../base/notice.js";
import { plural, printable, show } from "../base/text.js";
import { bindColumns } from "../read/header/bind-columns.js";
import type { ColumnPlan } from "../schema/column-plan.js";
import { loadSchema, type Schema } from "../schema/load-schema.js";
import { columnsOf, entriesOf, labelOf } from "../schema/schema-columns.js";
import { type Settings, toSettings } from "../schema/settings.js";
import type { ReadOptions } from "../schema/types.js";
import { closingOnError, type Source } from "../source/source.js";
import { type JudgeOptions, knowing, overridden } from "./options.js";
import { joinProfiles } from "./profile/join-profiles.js";
import { reconcileColumn } from "./reconcile/reconcile-column.js";
import type { Reconciled } from "./reconcile/values.js";
import { type Draft, lastingNotes, toNoteOfUpdate, withNotes } from "./stored-notes.js";
import { suggestFor, withSuggestions } from "./suggestions.js";
import { type Survey, surveySource } from "./survey.js";
import { type JudgedColumn, judgeProfiled, notesOnColumn, notesOnUnseen, specOf, toProfiled } from "./verdict.js";

/** The schema's options, overridden by those given for this read, and the settings compiled from them. */
function readingOf(old: Schema, given: JudgeOptions): { options: ReadOptions; settings: Settings } {
  const { tolerance, ...asked } = given;

  const { columns = {}, keepOtherColumns, unconfirmed, ...options } = overridden<ReadOptions>(loadSchema(old), asked);
  const settings = toSettings({ ...options, columns });
  // Declared columns are looked for in a header.
  const needsHeader =
    settings.plans?.some(({ from }) => typeof from !== "number") && (options.header ?? "auto") === "auto";
  return { options: needsHeader ? { ...options, header: true } : options, settings };
}

/** The options that `infer` would set for this file only get a note, as they would change how the schema reads other files. */
function tellOfOptions({ options: found, decisions }: Survey, asked: ReadOptions): Notice[] {
  const isNew = (name: string): boolean =>
    [name, `${name}Like`].some(
      (key) => JSON.stringify(Reflect.get(found, key)) !== JSON.stringify(Reflect.get(asked, key)),
    );
  const unset = Object.keys(found).filter((name) => !name.endsWith("Like") && isNew(name));
  const notes = unset.map((name) => {
    const [value, like] = [Reflect.get(found, name), Reflect.get(found, `${name}Like`)];
    const keys = printable(JSON.stringify({ [name]: value, [`${name}Like`]: like }).slice(1, -1));
    return notice(
      "option_not_set",
      `The file seems to need ${name} ${show(value)}. That is not set, as it would change how other files are read.`,
      like && `To skip only such rows, put ${keys} into the schema.`,
    );
  });
  return [...notes, ...decisions.filter(({ code, chosen = "" }) => code === "rows_skipped" && !unset.includes(chosen))];
}

/**
 * Throws as a read would if a file has none of the columns, or one of them twice. Otherwise returns a notice for each missing
 * column.
 */
function checkHeaders({ headers }: Survey, settings: Settings): Notice[] {
  return headers.flatMap(({ file, meta: { names, headers: given, width, dialect }, find }) => {
    const hasAny = settings.plans?.some((plan) => find(plan).length > 0);
    const plans = settings.plans?.map((plan) => (hasAny ? { ...plan, optional: true } : plan));
    bindColumns(names.length > 0 ? names : given, width, { ...settings, plans }, dialect.skipLines + 1);
    const lacking = settings.plans?.filter((plan) => !plan.optional && find(plan).length === 0) ?? [];
    const cure = "If it was renamed, list both names in its from; if files may lack it, make it optional.";
    return lacking.map(({ key }) => ({
      ...notice("column_absent", "is not in the file, and stays.", cure),
      column: key,
      file,
    }));
  });
}

/** A new column is optional, as earlier files lack it. One that `keepOtherColumns` gives already stays text. */
function addColumns(survey: Survey, read: ReadonlySet<number>, old: Schema, options: JudgeOptions): JudgedColumn[] {
  const all = survey.columns.map((column) => toProfiled(column, survey));
  const keys = new Set([...Object.keys(old.columns ?? {}), ...all.map(({ key }) => key)]);
  const others = all.flatMap((profiled, at) => {
    if (read.has(at)) return [];
    let { key } = profiled;
    if (!Object.hasOwn(old.columns ?? {}, key)) return profiled;
    for (let suffix = 2; keys.has(key); suffix++) key = `${profiled.key}_${suffix}`;
    return toProfiled(survey.columns[at], survey, key);
  });
  const judged =
    old.keepOtherColumns && old.columns
      ? others.map(
          ({ key, locator }): JudgedColumn => ({ key, locator, column: { type: "string", nullValues: [] }, notes: [] }),
        )
      : judgeProfiled(others, survey.delimiter, options, all);
  if (Object.keys(old.columns ?? {}).length === 0) return judged;
  return judged.map((one) => ({
    ...one,
    locator: { ...one.locator, optional: true },
    notes: [
      notice(
        "new_column",
        `is new, and is added with the type ${one.column.type}. It is optional, as earlier files lack it.`,
      ),
      ...one.notes,
    ],
  }));
}

export async function updateSchema(source: Source, old: Schema, given: JudgeOptions): Promise<Draft> {
  const { options, settings } = closingOnError(source, () => readingOf(old, given));
  const { plans = [] } = settings;
  const enums = plans.flatMap((plan) => (plan.members ? { sought: plan, spellings: plan.members.ordinals.size } : []));
  const survey = await surveySource(source, options, { enums });
  const missing = checkHeaders(survey, settings);
  const [specs, oldColumns] = [new Map(Object.entries(old.columns ?? {})), new Map(columnsOf(old))];
  const read = new Set<number>();
  const updates = plans.flatMap((plan: ColumnPlan): (Reconciled & { key: string })[] => {
    const found = [...new Set(survey.headers.flatMap(({ find }) => find(plan)))];
    const before = oldColumns.get(plan.key);
    if (found.length === 0 || !before) return [];
    for (const at of found) read.add(at);
    const update = reconcileColumn(before, plan, joinProfiles(found.map((at) => survey.columns[at].profile)), "grow");
    if (update.column !== before) specs.set(plan.key, update.column);
    return [{ ...update, key: plan.key }];
  });
  const added = addColumns(survey, read, old, { ...options, tolerance: given.tolerance });
  for (const column of added) specs.set(column.key, specOf(column));

  const changes = [...missing, ...[...updates, ...added].flatMap(notesOnColumn)];
  const staying = (old.suggestions ?? []).filter(({ column, value }) =>
    entriesOf(oldColumns.get(column) ?? { type: "enum" }).some((entry) => labelOf(entry) === value),
  );
  const lapsed = {
    ...notice(
      "suggestions_lapsed",
      `The values of ${plural(staying.length, "earlier suggestion")} stay members, so that no ordinal changes.`,
      "To merge one, move it to the aliases.",
    ),
    values: staying.map(({ value }) => value),
  };
  const nothingNew = {
    ...notice("nothing_new", `Nothing was new in ${plural(survey.rows, "row")}.`),
    count: survey.rows,
  };
  const { suggestions, unknown, ...kept } = old;
  const notices = [
    ...survey.warnings.filter(({ column }) => column === undefined),
    ...tellOfOptions(survey, options),
    ...survey.doubts,
    ...notesOnUnseen(survey, given.limit),
    ...(staying.length > 0 ? [lapsed] : []),
    ...(changes.length > 0 ? changes : [nothingNew]),
  ];
  const schema = withSuggestions(
    withNotes({ ...kept, ...knowing(survey.warnings, old), columns: Object.fromEntries(specs) }, [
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

// The table that `infer` prints: each column with its type, and in a few words how it is read.
import type { Notice, NoticeCode } from "../../base/notice.js";
import { show } from "../../base/text.js";
import { groupBy } from "../../infer/profile/samples.js";
import type { Schema, SchemaColumn } from "../../schema/load-schema.js";
import { entriesOf } from "../../schema/schema-columns.js";
import { align, counted, grouped, shorten } from "./terminal.js";

const MAX_COLUMNS_LISTED = 50;
const MAX_VALUES_LISTED = 3;

/** The settings that say how a cell is written, which a person should check at a glance. */
const FORMAT_SETTINGS = ["kind", "layout", "timeZone", "decimal", "thousands", "accounting", "separator"] as const;

function listValues(notices: readonly Notice[]): string {
  const values = notices.flatMap(({ values = [] }) => values);
  const listed = values.slice(0, MAX_VALUES_LISTED).map((value) => shorten(show(value)));
  return (
    listed.join(", ") + (values.length > listed.length ? ` and ${grouped(values.length - listed.length)} more` : "")
  );
}

/** The short form of all of a column's notices with one code. The schema's notes have the whole sentences. */
const SHORT_FORMS: Partial<Record<NoticeCode, (notices: readonly Notice[]) => string>> = {
  read_from: (notices) => `from ${listValues(notices)}`,
  merges: (notices) => `merges ${listValues(notices)}`,
  nulls_found: (notices) => `takes ${listValues(notices)} to mean no value`,
  unit: (notices) => `unit ${listValues(notices)}`,
  money: () => "looks like money",
  rewrites: ([{ count = 0 }]) => `convert respells ${counted(count, "cell")}`,
};

export function isInTable({ code }: Notice): boolean {
  return code in SHORT_FORMS;
}

function detailsOf(column: SchemaColumn, notices: readonly Notice[]): string {
  // In a mapping or an updated schema, a column can have a unit without a notice about it.
  const unit = column.unit && !notices.some(({ code }) => code === "unit") && `unit ${shorten(show(column.unit))}`;
  const settings = FORMAT_SETTINGS.filter((name) => column[name]).map((name) =>
    column[name] === true ? name : `${name} ${shorten(show(column[name]))}`,
  );
  return [
    column.members && counted(entriesOf(column).length, "member"),
    ...settings,
    unit,
    ...groupBy(notices, ({ code }) => code).map((same) => SHORT_FORMS[same[0].code]?.(same)),
  ]
    .filter(Boolean)
    .join("; ");
}

export function drawColumnTable({ columns = {} }: Schema, notices: readonly Notice[]): string[] {
  const noticesByKey = new Map(groupBy(notices, ({ column }) => column).map((own) => [own[0].column, own]));
  const all = Object.entries(columns);
  if (all.length === 0) return [];
  const rows = all.slice(0, MAX_COLUMNS_LISTED).map(([key, spec]) => {
    const column = typeof spec === "string" ? ({ type: spec } as SchemaColumn) : spec;
    const type = `${column.type}${column.nullable ? " or null" : ""}`;
    return [shorten(key), type, detailsOf(column, noticesByKey.get(key) ?? [])];
  });
  const lines = align([["column", "type", ""], ...rows], "ll");
  const unlisted = all.slice(MAX_COLUMNS_LISTED);
  if (unlisted.length === 0) return lines;
  const noted = unlisted.filter(([key]) => noticesByKey.has(key)).length;
  const withNotes = noted > 0 ? `, ${grouped(noted)} of them with notes in the schema` : "";
  return [...lines, `  and ${counted(unlisted.length, "more column")}${withNotes}`];
}

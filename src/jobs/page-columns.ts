// Finds the file's column for each column of a schema: by its name, or else by a like name and by values that fit.
import { NONE } from "../../assembly/abi.js";
import { editDistance } from "../base/edits.js";
import { isMember, splitItems } from "../column/list-items.js";
import { labelsAndAliases } from "../enum/nearest-member.js";
import { addUp, cellsIn } from "../infer/profile/samples.js";
import { bindColumns } from "../read/header/bind-columns.js";
import { readTable } from "../read/read.js";
import { findSame } from "../same/find-same.js";
import { NULL_WORD } from "../same/no-value.js";
import { toPhrase } from "../same/phrase.js";
import { type ColumnPlan, headerOf, namesOf } from "../schema/column-plan.js";
import { parserOfValues } from "../schema/formats.js";
import type { Schema, SchemaColumn } from "../schema/load-schema.js";
import { columnsOf } from "../schema/schema-columns.js";
import { type Settings, toSettings } from "../schema/settings.js";
import type { ReadOptions } from "../schema/types.js";

/** A declared column, and the file's column that it reads. */
export interface PageMatch {
  readonly key: string;
  readonly isOptional: boolean;
  /** Undefined if there is none. */
  readonly field: number | undefined;
  readonly by: "name" | "guess" | "user";
  /** For each of the file's columns, the share of its first values that fit. Undefined where that says nothing. */
  readonly fits: readonly (number | undefined)[];
}

export interface PageMapping {
  readonly headers: readonly string[];
  readonly matches: readonly PageMatch[];
  /** The loaded schema, reading those columns. */
  readonly schema: Schema;
}

/** The first rows are looked at: fewer of them, the more pairs of columns there are. */
const SAMPLE = { rows: 500, minRows: 10, cells: 200_000 };
/** A guess needs this much: a like name gives up to 1, and so do values that fit. */
const LIKELY = 0.5;
const NO_COLUMN = { pattern: "(?!)" };

/** The field that a read would take for a column, if it would find just one. */
function fieldOf(plan: ColumnPlan, headers: readonly string[], width: number, settings: Settings): number | undefined {
  try {
    const [field] = bindColumns(
      headers,
      width,
      { ...settings, plans: [{ ...plan, optional: true }], keepOtherColumns: false },
      1,
    ).fields;
    return field === NONE ? undefined : field;
  } catch {
    return undefined;
  }
}

/** By key. */
export function fieldsOf(
  options: ReadOptions,
  headers: readonly string[],
  width: number,
): Map<string | null, number | undefined> {
  const settings = toSettings(options);
  const { plans, fields } = bindColumns(
    headers,
    width,
    { ...settings, plans: settings.plans ?? [], keepOtherColumns: false },
    1,
  );
  return new Map(plans.map(({ key }, at) => [key, fields[at] === NONE ? undefined : fields[at]]));
}

/** `Which country do you live in?` has all the words of `country`. */
function likenessOf(name: string, header: string): number {
  const [ours, theirs] = [name, header].map((text) => toPhrase(text).words);
  const areAlike = (left: string, right: string): boolean =>
    left === right ||
    (Math.min(left.length, right.length) > 3 &&
      (left.startsWith(right) || right.startsWith(left) || editDistance(left, right, 1) <= 1));
  const shared = ours.filter((word) => theirs.some((other) => areAlike(word, other))).length;
  return shared === 0 ? 0 : (shared / ours.length) * 0.7 + (shared / theirs.length) * 0.3;
}

function shareThatFits(plan: ColumnPlan, cells: readonly string[]): number | undefined {
  const { type, members, separator } = plan;
  if (type === "string" || type === "category") return undefined;
  const texts = cells.flatMap((cell) => (separator ? splitItems(cell, plan) : cell.trim()));
  const isValue = (text: string): boolean =>
    text !== "" && !plan.nullValues.includes(text) && (isMember(text, plan) || !NULL_WORD.test(text));
  const values = addUp(texts.filter(isValue).map((text) => ({ text, count: 1 })));
  if (values.length === 0) return undefined;
  const parse = members ? undefined : parserOfValues(plan);
  const misfits = values.filter(({ text }) => (parse ? parse(text) === undefined : !isMember(text, plan)));
  const near = members
    ? findSame(
        misfits.map(({ text, count }) => ({ label: text, count })),
        labelsAndAliases(members),
      )
    : [];
  const cured = near.filter(({ member }) => isMember(member, plan));
  return 1 - (cellsIn(misfits) - cellsIn(cured)) / cellsIn(values);
}

/** Members say which column it is. That numbers fit says so only if no other column has numbers. */
function scoresOf(
  plan: ColumnPlan,
  headers: readonly string[],
  fits: PageMatch["fits"],
  isFree: (field: number) => boolean,
): number[] {
  const fitting = fits.filter((fit = 0, field) => fit >= LIKELY && isFree(field)).length;
  const weight = plan.members ? 1 : fitting === 1 && !plan.optional ? 0.55 : 0.25;
  return headers.map((header, field) => {
    const likeness = Math.max(...[plan.key, ...namesOf(plan)].map((name) => likenessOf(name, header)));
    return likeness * (fits[field] === 0 ? LIKELY : 1) + (fits[field] ?? 0) * weight;
  });
}

/** Keeps the schema's own name first where it can, as that is the name under which the column is written. */
function reading(
  column: SchemaColumn,
  plan: ColumnPlan,
  field: number | undefined,
  header: string | undefined,
  find: (plan: ColumnPlan) => number | undefined,
): SchemaColumn {
  const own = headerOf(plan);
  if (field === undefined) return { ...column, optional: true, ...(find(plan) !== undefined && { from: NO_COLUMN }) };
  if (find(plan) === field) return column;
  return {
    ...column,
    from: header !== undefined && find({ ...plan, from: [own, header] }) === field ? [own, header] : field,
  };
}

/** `options` are those of the schema, and `chosen` has the fields that are settled, by key. */
export async function pageMatchColumns(
  file: Blob,
  schema: Schema,
  options: ReadOptions,
  chosen: ReadonlyMap<string, number | undefined>,
): Promise<PageMapping> {
  const settings = toSettings(options);
  const plans = settings.plans ?? [];
  const table = await readTable(file, {
    ...options,
    columns: undefined,
    nullValues: undefined,
    onInvalid: "skip",
    limit: SAMPLE.rows,
  });
  const keys = table.headers.length > 0 ? table.headers : Object.keys(table.columns);
  const headers = table.headers.length > 0 ? keys : keys.map((_, at) => `Column ${at + 1}`);
  const rows = Math.max(SAMPLE.minRows, Math.floor(SAMPLE.cells / (plans.length * keys.length || 1)));
  const cells = keys.map((key) => table.columns[key].slice(0, rows).map((cell) => String(cell ?? "")));
  const find = (plan: ColumnPlan): number | undefined => fieldOf(plan, table.headers, keys.length, settings);

  const matches = plans.map((plan): { -readonly [Key in keyof PageMatch]: PageMatch[Key] } => {
    const { key, optional = false } = plan;
    const field = chosen.has(key) ? chosen.get(key) : find(plan);
    const by = chosen.has(key) ? "user" : field === undefined ? "guess" : "name";
    const isWorthAll = by !== "name" || plans.length * keys.length * rows <= SAMPLE.cells;
    return {
      key,
      isOptional: optional,
      field,
      by,
      fits: cells.map((own, at) => (isWorthAll || at === field ? shareThatFits(plan, own) : undefined)),
    };
  });
  const taken = new Set(matches.map(({ field }) => field));
  const guesses = matches.flatMap((match, at) =>
    match.by === "guess"
      ? scoresOf(plans[at], headers, match.fits, (field) => !taken.has(field)).map((score, field) => ({
          match,
          field,
          score,
        }))
      : [],
  );
  for (const { match, field, score } of guesses.sort((left, right) => right.score - left.score))
    if (score >= LIKELY && match.field === undefined && !taken.has(field) && taken.add(field)) match.field = field;

  const columns = columnsOf(schema).map(([key, column], at) => {
    const { field } = matches[at];
    const mapped = reading(column, plans[at], field, table.headers[field ?? -1], find);
    return [key, mapped === column ? schema.columns?.[key] : mapped];
  });
  // With no name left to look for, a read might take the header for data.
  const header = schema.header === undefined || schema.header === "auto" ? table.dialect.header : schema.header;
  const isRemapped = matches.some(({ by }) => by !== "name");
  return {
    headers,
    matches,
    schema: {
      ...schema,
      ...(isRemapped && { header }),
      columns: { ...schema.columns, ...Object.fromEntries(columns) },
    },
  };
}

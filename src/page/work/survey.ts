import {
  CsvError,
  groupSpellings,
  inferSchema,
  loadSchema,
  type Schema,
  type SchemaColumn,
  type SpellingGroup,
} from "../../index.js";
import type { ColumnView, Edit, Survey, ValueView } from "../protocol.js";
import { type Census, chartedColumns, type Hooks, takeCensus } from "./census.js";
import { applyEdit, enumOf } from "./edit.js";

const SAMPLE_ROWS = 50_000;
const MOST_VALUES = 200;
const MOST_SPELLINGS = 8;
const MOST_MEMBERS = 5000;

let census: Census | undefined;

function sum(counts: Iterable<readonly [string, number]>): number {
  return Array.from(counts).reduce((total, [, count]) => total + count, 0);
}

function toView({ label, count, spellings, typoOf }: SpellingGroup, isMember: boolean): ValueView {
  return {
    label,
    count,
    isMember,
    typoOf,
    spellings: spellings.slice(0, MOST_SPELLINGS),
    moreSpellings: Math.max(0, spellings.length - MOST_SPELLINGS),
  };
}

function valuesOf(
  column: SchemaColumn,
  counts: ReadonlyMap<string, number>,
  nullValues: readonly string[],
): ValueView[] {
  const isValue = ([text]: readonly [string, number]): boolean => !nullValues.includes(text.trim());
  if (column.type !== "enum")
    return groupSpellings([...counts].filter(isValue), column.match).map((group) => toView(group, true));

  const type = enumOf(column);
  const spellings = new Map(type.values.map((value): [unknown, [string, number][]] => [value, []]));
  const unmatched = [...counts].filter((entry) => !spellings.get(type.tryParse(entry[0]))?.push(entry));
  const members = type.labels.map((label, ordinal) => {
    const found = (spellings.get(type.values[ordinal]) ?? []).sort((left, right) => right[1] - left[1]);
    return { label, count: sum(found), spellings: found };
  });
  const all = [...members, ...groupSpellings(unmatched.filter(isValue), column.match)];
  const typos = new Map(
    groupSpellings(
      all.map(({ label, count }) => [label, count]),
      "exact",
    ).map(({ label, typoOf }) => [label, typoOf]),
  );
  return all.map((group, at) => {
    const typoOf = typos.get(group.label);
    return toView(
      { ...group, typoOf: typoOf !== undefined && type.tryParse(typoOf) !== undefined ? typoOf : undefined },
      at < members.length,
    );
  });
}

function viewColumn(key: string, column: SchemaColumn, schema: Schema, { counts, rows }: Census): ColumnView {
  const values = valuesOf(column, counts.get(key) ?? new Map(), column.nullValues ?? schema.nullValues ?? []).sort(
    (left, right) => right.count - left.count,
  );
  // What needs the user's eye is shown even when it is rare.
  const needsAnEye = new Set(
    values.filter(({ isMember, typoOf }) => !isMember || typoOf !== undefined).slice(0, MOST_VALUES / 4),
  );
  const shown = values.filter((value, at) => at < MOST_VALUES || needsAnEye.has(value));
  return {
    key,
    match: column.match ?? "style",
    isEditable: column.type === "enum",
    members: values.flatMap(({ label, isMember }) => (isMember ? [label] : [])).slice(0, MOST_MEMBERS),
    values: shown,
    moreValues: values.length - shown.length,
    nulls: values.reduce((rest, { count }) => rest - count, rows),
  };
}

export function revise(given: Schema, edit: Edit | undefined): Survey {
  const taken = census as Census;
  const schema = edit ? applyEdit(given, edit, taken.counts.get(edit.key)) : given;
  loadSchema(schema);
  const { rows, seconds, dialect, warnings } = taken;
  return {
    schema,
    rows,
    seconds,
    dialect,
    warnings,
    columns: chartedColumns(schema).map(([key, column]) => viewColumn(key, column, schema, taken)),
  };
}

/** The sample tells which columns are enums; the whole file tells their members. */
function withAllMembers(schema: Schema, { counts, rows }: Census): Schema {
  const completed = chartedColumns(schema).map(([key, column]) => {
    const groups = groupSpellings(counts.get(key) ?? [], column.match);
    const hasNulls = sum(groups.map(({ label, count }) => [label, count])) < rows;
    return [key, { ...column, members: groups.map(({ label }) => label), nullable: hasNulls || undefined }];
  });
  const notes = schema.notes?.filter((note) => note.includes("stays a string") || note.includes("to mean no value"));
  return {
    ...schema,
    columns: { ...schema.columns, ...Object.fromEntries(completed) },
    notes: notes?.length ? notes : undefined,
  };
}

export async function survey(hooks: Hooks, file: File, given: Schema | undefined): Promise<Survey> {
  if (given) loadSchema(given);
  const schema = given ?? (await inferSchema(file, { ...hooks, limit: SAMPLE_ROWS, onInvalid: "skip" }));
  census = await takeCensus(file, schema, hooks).catch((error) => {
    // Letters in random case make more spellings than can be listed.
    if (error instanceof CsvError && error.code === "limit_exceeded" && error.column)
      return takeCensus(file, schema, hooks, "case");
    throw error;
  });
  return revise(given ?? withAllMembers(schema, census), undefined);
}

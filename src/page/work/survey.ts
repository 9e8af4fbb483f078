import { ForeignLines } from "../../guess/index.js";
import {
  groupSpellings,
  inferSchema,
  loadSchema,
  readTable,
  type Schema,
  type SchemaColumn,
  type SpellingGroup,
} from "../../index.js";
import type { ColumnView, Edit, Reading, Survey, ValueView } from "../protocol.js";
import { type Census, columnsOf, forgetCensus, takeCensus } from "./census.js";
import { editColumn, enumOf, MOST_MEMBERS, withMembers } from "./edit.js";
import { type Hooks, headOf, optionsOf, preview } from "./preview.js";

/** With it a few bad cells are listed as problems, and do not cost their column its type. */
const TOLERANCE = 0.1;
const EXAMPLE_ROWS = 20;
const MOST_VALUES = 200;
const MOST_SPELLINGS = 8;
/** What the charts show better, and what only `convert` would do. */
const NOTES_LEFT_OUT = /^(merges|has .* may be a typo|keeps its values|has cells for check)/;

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

function notesOn(key: string, { notes = [] }: Schema): string[] {
  const opening = `The column ${JSON.stringify(key)} `;
  const own = notes.flatMap((note) => (note.startsWith(opening) ? [note.slice(opening.length)] : []));
  return own
    .filter((note) => !NOTES_LEFT_OUT.test(note))
    .map((note) => `It ${note.replace(/ (To have check|If it does not, keep|convert drops).*/, "")}`);
}

function viewColumn(
  key: string,
  column: SchemaColumn,
  schema: Schema,
  { counts, rows }: Census,
  examples: string[],
): ColumnView {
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
    spec: column,
    examples,
    notes: notesOn(key, schema),
    members: values.flatMap(({ label, isMember }) => (isMember ? [label] : [])).slice(0, MOST_MEMBERS),
    values: shown,
    moreValues: values.length - shown.length,
    nulls: counts.has(key) && !column.separator ? values.reduce((rest, { count }) => rest - count, rows) : 0,
  };
}

async function examplesOf(file: File, schema: Schema, { signal }: Hooks): Promise<(key: string) => string[]> {
  const texts = columnsOf(schema).map(([key, { from, optional }]) => [key, { type: "string", from, optional }]);
  const options = optionsOf(
    { ...schema, columns: Object.fromEntries(texts), onInvalid: "skip", limit: EXAMPLE_ROWS },
    { signal },
  );
  const { columns } = await readTable(headOf(file), options);
  return (key) => [...new Set(columns[key].slice().filter(Boolean).map(String))].slice(0, 3);
}

/** The notes on a column are about what was inferred for it, and go when that is changed. */
function withColumn(schema: Schema, key: string, column: SchemaColumn): Schema {
  const notes = schema.notes?.filter((note) => !note.startsWith(`The column ${JSON.stringify(key)} `));
  return { ...schema, columns: { ...schema.columns, [key]: column }, notes: notes?.length ? notes : undefined };
}

async function applyEdit(file: File, schema: Schema, edit: Edit, hooks: Hooks): Promise<Schema> {
  const { key } = edit;
  const countsBy = async (by: Schema) => (await takeCensus(file, by, hooks)).counts.get(key) ?? new Map();
  const before = new Map(columnsOf(schema)).get(key) as SchemaColumn;
  const column = editColumn(before, edit, await countsBy(schema));
  const edited = withColumn(schema, key, column);
  const lacksMembers = column.type === "category" && (edit.kind === "type" ? edit.type : before.type) === "enum";
  return lacksMembers ? withColumn(schema, key, withMembers(column, await countsBy(edited))) : edited;
}

async function guessEncoding(file: File): Promise<string | undefined> {
  const foreign = new ForeignLines();
  foreign.add(new Uint8Array(await file.slice(0, 2 ** 23).arrayBuffer()));
  return foreign.guessEncoding();
}

export function infer(hooks: Hooks, file: File, reading: Reading): Promise<Schema> {
  forgetCensus();
  return inferSchema(file, { ...optionsOf(reading, hooks), onInvalid: "skip", tolerance: TOLERANCE });
}

export async function survey(hooks: Hooks, file: File, given: Schema, edit: Edit | undefined): Promise<Survey> {
  const schema = edit ? await applyEdit(file, given, edit, hooks) : given;
  loadSchema(schema);
  const census = await takeCensus(file, schema, hooks);
  const examples = await examplesOf(file, schema, hooks);
  const { rows, warnings } = census;
  const decisions = schema.notes?.filter((note) => !note.startsWith("The column ") && !/\bset [a-z]/.test(note)) ?? [];
  const head = await preview(hooks, file, schema);
  return {
    schema,
    rows,
    preview: head,
    warnings: [...warnings, ...decisions],
    likelyEncoding: warnings.some((warning) => warning.includes("is not UTF-8"))
      ? await guessEncoding(file)
      : undefined,
    columns: columnsOf(schema).map(([key, column]) => viewColumn(key, column, schema, census, examples(key))),
  };
}

import { ForeignLines } from "../../guess/index.js";
import { acceptSuggestions, loadSchema, readTable, type Schema, type SchemaColumn } from "../../index.js";
import type { Notice } from "../../jobs/for-page.js";
import {
  columnsOf,
  draftSchema,
  fieldsOf,
  notesOnOtherColumns,
  type Values,
  valuesOf,
  withSuggestions,
} from "../../jobs/for-page.js";
import type { Change, ColumnView, Edit, Preview, Reading, Survey } from "../protocol.js";
import { editColumn, MAX_MEMBERS, withMembers } from "./edit.js";
import { type Hooks, headOf, optionsOf, preview } from "./preview.js";
import { countSpellings, forgetSpellingCounts, type SpellingCounts } from "./spelling-counts.js";

/** With it a few bad cells are listed as problems, and do not cost their column its type. */
const TOLERANCE = 0.1;
const EXAMPLE_ROWS = 20;
const MAX_VALUES = 200;
const MAX_UNKNOWN = 500;
/** What the charts show better, and what only `convert` would do. */
const NOTES_LEFT_OUT: readonly Notice["code"][] = ["merges", "rewrites", "tolerated_cells"];
const DECISIONS: readonly Notice["code"][] = ["option_chosen", "rows_skipped", "doubtful_total"];

/** The data behind the notes of the schemas that were inferred here. Undo may bring an earlier schema back. */
const knownNotices = new Map<string, Notice>();

/** What the first rows of a file show. */
interface Head {
  readonly preview: Preview;
  readonly examples: ReadonlyMap<string, readonly string[]>;
  readonly fields: ReadonlyMap<string | null, number | undefined>;
  readonly likelyEncoding: string | undefined;
}

let latest: { id: string; head: Head } | undefined;

function noticesOf({ notes = [] }: Schema): Notice[] {
  return notes.flatMap((note) => knownNotices.get(note) ?? []);
}

function viewColumn(
  key: string,
  column: SchemaColumn,
  { members, unknown }: Values,
  schema: Schema,
  { counts, rows }: SpellingCounts,
  head: Head,
): ColumnView {
  const filled = [...members, ...unknown].reduce((total, { count }) => total + count, 0);
  return {
    key,
    spec: column,
    examples: head.examples.get(key)?.slice(0, 3) ?? [],
    notes: noticesOf(schema).filter(({ code, column }) => column === key && !NOTES_LEFT_OUT.includes(code)),
    members: members.slice(0, MAX_MEMBERS).map(({ label }) => label),
    values: members.slice(0, MAX_VALUES),
    moreValues: Math.max(0, members.length - MAX_VALUES),
    unknown: unknown.slice(0, MAX_UNKNOWN),
    moreUnknown: Math.max(0, unknown.length - MAX_UNKNOWN),
    nulls: counts.has(key) && !column.separator ? rows - filled : 0,
  };
}

async function guessEncoding(file: File): Promise<string | undefined> {
  const foreign = new ForeignLines();
  foreign.add(new Uint8Array(await file.slice(0, 2 ** 23).arrayBuffer()));
  return foreign.guessEncoding();
}

/** The file is looked at again only if it is read in another way. */
async function lookAtHead(file: File, schema: Schema, { warnings }: SpellingCounts, hooks: Hooks): Promise<Head> {
  const texts = columnsOf(schema).map(([key, { from, optional }]) => [key, { type: "string", from, optional }]);
  const asText: Schema = { ...schema, notes: undefined, suggestions: undefined, columns: Object.fromEntries(texts) };
  const id = JSON.stringify([file.name, file.size, file.lastModified, asText]);
  if (latest?.id === id) return latest.head;
  const options = optionsOf({ ...asText, onInvalid: "skip", limit: EXAMPLE_ROWS }, { signal: hooks.signal });
  const { columns, headers } = await readTable(headOf(file), options);
  const lines = await preview(hooks, file, schema);
  const head = {
    preview: lines,
    examples: new Map(
      Object.entries(columns).map(([key, column]) => [key, [...new Set(column.slice().filter(Boolean).map(String))]]),
    ),
    fields: fieldsOf(options, headers, headers.length || lines.width),
    likelyEncoding: warnings.some(({ code }) => code === "encoding_fallback") ? await guessEncoding(file) : undefined,
  };
  latest = { id, head };
  return head;
}

/** The notes on a column are about what was inferred for it, and go when that is changed. */
function withColumn(schema: Schema, key: string, column: SchemaColumn): Schema {
  const notes = notesOnOtherColumns(schema, key);
  return { ...schema, columns: { ...schema.columns, [key]: column }, notes: notes.length > 0 ? notes : undefined };
}

async function applyEdit(file: File, schema: Schema, edit: Edit, hooks: Hooks): Promise<Schema> {
  const { key } = edit;
  const spellingCounts = await countSpellings(file, schema, hooks);
  const { examples } = await lookAtHead(file, schema, spellingCounts, hooks);
  const before = new Map(columnsOf(schema)).get(key) as SchemaColumn;
  const around = { examples: examples.get(key) ?? [], nullValues: schema.nullValues ?? [] };
  const column = editColumn(before, edit, spellingCounts.counts.get(key) ?? new Map(), around);
  const edited = withColumn(schema, key, column);
  const wanted = edit.kind === "type" ? edit.type : before.type;
  if (column.type !== "category" || wanted === "category") return edited;
  return withColumn(
    schema,
    key,
    withMembers(column, (await countSpellings(file, edited, hooks)).counts.get(key) ?? new Map()),
  );
}

/** Answers such as yes and no become enums: `clean` respells those, and a third answer is then no fault. */
export async function infer(hooks: Hooks, file: File, reading: Reading): Promise<Schema> {
  forgetSpellingCounts();
  latest = undefined;
  const { schema: inferred, notices } = await draftSchema(file, {
    ...optionsOf(reading, hooks),
    onInvalid: "skip",
    tolerance: TOLERANCE,
  });
  for (const [note, data] of notices) knownNotices.set(note, data);
  const answers = columnsOf(inferred).filter(([, { type }]) => type === "boolean");
  let schema = withSuggestions(inferred, []);
  for (const [key, { from, nullable, nullValues }] of answers)
    schema = withColumn(schema, key, { type: "category", from, nullable, nullValues });
  const { counts } = await countSpellings(file, schema, hooks);
  for (const [key] of answers)
    schema = withColumn(schema, key, withMembers(schema.columns?.[key] as SchemaColumn, counts.get(key) ?? new Map()));
  return schema;
}

export async function survey(
  hooks: Hooks,
  file: File,
  given: Schema,
  { edits = [], merges = [] }: Change,
  isDeclared: boolean,
): Promise<Survey> {
  let schema = given;
  for (const edit of edits) schema = await applyEdit(file, schema, edit, hooks);
  if (merges.length > 0) schema = acceptSuggestions(schema, merges);
  loadSchema(schema);
  const spellingCounts = await countSpellings(file, schema, hooks);
  const head = await lookAtHead(file, schema, spellingCounts, hooks);
  const decisions = isDeclared ? [] : noticesOf(schema).filter(({ code }) => DECISIONS.includes(code));
  const placeOf = (key: string): number => head.fields.get(key) ?? Number.MAX_SAFE_INTEGER;
  const columns = columnsOf(schema)
    .sort(([left], [right]) => placeOf(left) - placeOf(right))
    .map(([key, column]) => {
      const values = valuesOf(
        column,
        spellingCounts.counts.get(key) ?? new Map(),
        column.nullValues ?? schema.nullValues ?? [],
        isDeclared,
      );
      const rows = new Map(values.members.map(({ label, count }) => [label, count]));
      return {
        view: viewColumn(key, column, values, isDeclared ? {} : schema, spellingCounts, head),
        suggestions: values.duplicates.map((one) => ({ column: key, ...one, memberCount: rows.get(one.member) ?? 0 })),
      };
    });
  return {
    schema,
    rows: spellingCounts.rows,
    preview: head.preview,
    warnings: [...spellingCounts.warnings, ...decisions],
    likelyEncoding: head.likelyEncoding,
    columns: columns.map(({ view }) => view),
    suggestions: columns.flatMap(({ suggestions }) => suggestions),
  };
}

import { ForeignLines } from "../../guess/index.js";
import { acceptSuggestions, loadSchema, readTable, type Schema, type SchemaColumn } from "../../index.js";
import type { Notice } from "../../jobs/for-page.js";
import { columnsOf, draftSchema, fieldsOf, withoutNotesOn, withSuggestions } from "../../jobs/for-page.js";
import { fieldSettingsOf } from "../leniency.js";
import type { Basis, Change, Edit, Preview, Reading, Survey } from "../protocol.js";
import { viewColumns } from "./column-views.js";
import { editColumn, withMembers } from "./edit.js";
import { type Hooks, headOf, idOfFile, isDecision, optionsOf, preview } from "./preview.js";
import { countSpellings, forgetSpellingCounts, type SpellingCounts } from "./spelling-counts.js";

/** With it a few bad cells are listed as problems, and do not cost their column its type. */
const TOLERANCE = 0.1;
const EXAMPLE_ROWS = 20;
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

async function guessEncoding(file: File): Promise<string | undefined> {
  const foreign = new ForeignLines();
  foreign.add(new Uint8Array(await file.slice(0, 2 ** 23).arrayBuffer()));
  return foreign.guessEncoding();
}

/** The file is looked at again only if it is read in another way. */
async function lookAtHead(file: File, schema: Schema, { warnings }: SpellingCounts, hooks: Hooks): Promise<Head> {
  const texts = columnsOf(schema).map(([key, column]) => [key, { type: "string", ...fieldSettingsOf(column) }]);
  const asText: Schema = {
    ...schema,
    notes: undefined,
    generatedNotes: undefined,
    suggestions: undefined,
    columns: Object.fromEntries(texts),
  };
  const id = idOfFile(file, asText);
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

function withColumn(schema: Schema, key: string, column: SchemaColumn): Schema {
  return { ...withoutNotesOn(schema, key), columns: { ...schema.columns, [key]: column } };
}

async function applyEdit(file: File, schema: Schema, edit: Edit, isFixed: boolean, hooks: Hooks): Promise<Schema> {
  const { key } = edit;
  const spellingCounts = await countSpellings(file, schema, hooks);
  const { examples } = await lookAtHead(file, schema, spellingCounts, hooks);
  const before = new Map(columnsOf(schema)).get(key) as SchemaColumn;
  const column = editColumn(before, edit, {
    counts: spellingCounts.counts.get(key) ?? new Map(),
    examples: examples.get(key) ?? [],
    nullValues: schema.nullValues ?? [],
    isFixed,
  });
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
  for (const [key, { from, occurrence, nullable, nullValues }] of answers)
    schema = withColumn(schema, key, { type: "category", from, occurrence, nullable, nullValues });
  const { counts } = await countSpellings(file, schema, hooks);
  for (const [key] of answers)
    schema = withColumn(schema, key, withMembers(schema.columns?.[key] as SchemaColumn, counts.get(key) ?? new Map()));
  return schema;
}

export async function survey(
  hooks: Hooks,
  file: File,
  given: Schema,
  { edit, merges }: Change,
  basis: Basis,
): Promise<Survey> {
  let schema = edit ? await applyEdit(file, given, edit, basis.kind === "target", hooks) : given;
  if (merges) schema = acceptSuggestions(schema, merges);
  loadSchema(schema);
  const spellingCounts = await countSpellings(file, schema, hooks);
  const head = await lookAtHead(file, schema, spellingCounts, hooks);
  const notices = basis.kind === "inferred" ? noticesOf(schema) : [];
  const orderOf = (key: string): number =>
    basis.kind === "target" ? 0 : (head.fields.get(key) ?? Number.MAX_SAFE_INTEGER);
  const columns = viewColumns(schema, basis, spellingCounts, head.examples, notices).sort(
    (left, right) => orderOf(left.key) - orderOf(right.key),
  );
  return {
    schema,
    rows: spellingCounts.rows,
    preview: head.preview,
    warnings: [...spellingCounts.warnings, ...notices.filter(isDecision)],
    likelyEncoding: head.likelyEncoding,
    columns,
  };
}

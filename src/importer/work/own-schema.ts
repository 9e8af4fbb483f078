// A file with no target: its schema is inferred or loaded, and then changed by each edit in turn.
import { readTable, type Schema, type SchemaColumn } from "../../index.js";
import {
  columnsOf,
  draftSchema,
  fieldsOf,
  foldText,
  type Notice,
  optionsIn,
  planOf,
  valuesOf,
  withoutNotesOn,
  withoutUndefined,
  withSuggestions,
} from "../../jobs/for-page.js";
import type { ColumnView, Hooks, Mend, Reading, ShownType } from "../protocol.js";
import { viewColumn } from "./column-views.js";
import { withMembers, withOwnMember, withSettings, withType } from "./edit.js";
import { attempt } from "./failure.js";
import { fieldSettingsOf } from "./leniency.js";
import type { Entry, Log } from "./log.js";
import { withAnswers } from "./members.js";
import type { OpenFile } from "./open-file.js";
import { headOf, optionsOf, widthOf } from "./preview.js";
import { type Counts, chartedColumns, isCharted, SpellingCounter } from "./spelling-counts.js";

/** The share of bad cells that a column may have and still keep its type. Those cells are listed as problems. */
const TOLERANCE = 0.1;
const EXAMPLE_ROWS = 20;

export interface FirstSchema {
  readonly schema: Schema;
  readonly reading: Reading;
  /** The notices behind the schema's notes, keyed by the note's text. Undefined if the schema was loaded. */
  readonly notices?: ReadonlyMap<string, Notice>;
  /** The file's column for each key, if it was loaded. */
  readonly sources?: ReadonlyMap<string, string | undefined>;
}

export interface OwnSchema {
  readonly schema: Schema;
  readonly columns: readonly ColumnView[];
  readonly warnings: readonly Notice[];
  /** Mends that empty the cells which the person counts as no value. */
  readonly emptyings: readonly Mend[];
  /** The columns with values whose rows are left out. */
  readonly enforced: readonly string[];
}

type ColumnEntry = Entry<"assign" | "split" | "type" | "settings" | "mend">;

function counterFor(open: OpenFile, reading: Reading): Promise<SpellingCounter> {
  return open.remember("counts", reading, () => new SpellingCounter(open.file, reading));
}

function withColumn(schema: Schema, key: string, column: SchemaColumn): Schema {
  return { ...withoutNotesOn(schema, key), columns: { ...schema.columns, [key]: column } };
}

/**
 * Infers the first schema. Booleans become enums, so that `clean` respells them and a third answer, beside yes and no, is
 * allowed.
 */
export function inferFirst(hooks: Hooks, open: OpenFile, reading: Reading): Promise<FirstSchema> {
  return open.remember("inferred", reading, async () => {
    const options = { ...optionsOf(reading, hooks), onInvalid: "skip", tolerance: TOLERANCE } as const;
    const { schema: inferred, notices } = await draftSchema(open.file, options);
    const answers = columnsOf(inferred).flatMap(([key, { type, from, occurrence, nullable, nullValues }]) =>
      type === "boolean" ? [[key, { type: "category", from, occurrence, nullable, nullValues }] as const] : [],
    );
    const counts = await (await counterFor(open, optionsIn(inferred))).count(hooks, [
      ...answers,
      ...chartedColumns(inferred),
    ]);
    const schema = answers.reduce(
      (before, [key, column], at) => withColumn(before, key, withMembers(column, counts[at])),
      withSuggestions(inferred, []),
    );
    return { schema, reading: optionsIn(inferred), notices };
  });
}

/** The first cells of each column, and the index of its field in the file. */
async function lookAtHead({ signal }: Hooks, open: OpenFile, { schema, reading }: FirstSchema) {
  const texts = columnsOf(schema).map(([key, column]) => [key, { type: "string", ...fieldSettingsOf(column) }]);
  const asText = { ...reading, columns: Object.fromEntries(texts), onInvalid: "skip", limit: EXAMPLE_ROWS };
  return open.remember("head", asText, async () => {
    const options = optionsOf(asText, { signal });
    const { columns, headers } = await readTable(headOf(open.file), options);
    const examples = Object.entries(columns).map(
      ([key, column]) => [key, [...new Set(column.slice().filter(Boolean).map(String))]] as const,
    );
    return {
      examples: new Map(examples),
      fields: fieldsOf(options, headers, await widthOf(open.file, options, headers)),
    };
  });
}

const typeOf = ({ type, separator }: SchemaColumn): ShownType => (separator ? "list" : (type as ShownType));
const isAscii = (text: unknown): boolean => !/[^\0-\x7f]/.test(String(text));

/** Changes one column. Each edit belongs to the type under which it was made, and holds whenever the column has that type. */
class ColumnEditor {
  /** The texts that the person has decided on, each with the member chosen for it. */
  readonly decided = new Map<string, string | null | undefined>();
  readonly #key: string;
  readonly #context: EditorContext;

  constructor(key: string, context: EditorContext) {
    this.#key = key;
    this.#context = context;
  }

  async edit(first: SchemaColumn, entries: readonly ColumnEntry[]): Promise<SchemaColumn> {
    const byType = new Map<ShownType, ColumnEntry[]>([[typeOf(first), []]]);
    let [type, isNew] = [typeOf(first), false];
    for (const entry of entries) {
      if (entry.kind === "type") ({ type, isNew } = entry);
      else byType.set(type, [...(byType.get(type) ?? []), entry]);
    }
    const own = await this.#replay(first, byType.get(typeOf(first)) ?? []);
    if (type === typeOf(first)) return own;
    const retyped = await attempt(isNew, async () => {
      const texts = [...this.#context.examples, ...(await this.#countsOf(own)).keys()];
      return this.#checked(withType(own, type, texts), type !== "category");
    });
    if (retyped) this.decided.clear();
    return retyped ? this.#replay(retyped, byType.get(type) ?? []) : own;
  }

  async #countsOf(column: SchemaColumn): Promise<Counts> {
    const { counter, hooks } = this.#context;
    return (await counter.count(hooks, [[this.#key, column]]))[0];
  }

  /** An enum starts as a category, until its members are counted. */
  async #checked(given: SchemaColumn, wantsMembers: boolean): Promise<SchemaColumn> {
    const isUncounted = wantsMembers && given.type === "category";
    const column = withoutUndefined(isUncounted ? withMembers(given, await this.#countsOf(given)) : given);
    planOf(this.#key, column);
    return column;
  }

  async #replay(first: SchemaColumn, entries: readonly ColumnEntry[]): Promise<SchemaColumn> {
    let column = first;
    for (const entry of entries) {
      const change = async () => this.#checked(await this.#apply(column, entry), column.type === "enum");
      column = (await attempt(entry.isNew, change)) ?? column;
    }
    return column;
  }

  async #apply(column: SchemaColumn, entry: ColumnEntry): Promise<SchemaColumn> {
    const counts = await this.#countsOf(column);
    const fold = (text: string): string => foldText(text, column.match ?? "style");
    if (entry.kind === "settings") return withSettings(column, entry.settings, counts);
    if (entry.kind === "mend")
      return entry.replacement === "" && column.type !== "string" ? { ...column, nullable: true } : column;
    if (entry.kind === "type" || column.type !== "enum") return column;
    if (entry.kind === "split") {
      if (!counts.has(entry.label)) return column;
      this.decided.set(entry.label, entry.label);
      return withOwnMember(column, entry.label, counts);
    }
    // Answers given under another encoding may be garbled, so they apply only to texts still present, and only with ASCII
    // members.
    const present = new Set(Array.from(counts.keys(), fold));
    const isAsSeen = entry.encoding === this.#context.encoding;
    const answers = entry.answers.filter(([text, member]) => present.has(fold(text)) && (isAsSeen || isAscii(member)));
    const changed = withAnswers(column, answers, { ...this.#context, counts });
    for (const [text, member] of answers) {
      if (typeof member === "string") this.decided.set(member, member);
      this.decided.delete(text);
      this.decided.set(text, member);
    }
    return changed;
  }
}

interface EditorContext {
  readonly hooks: Hooks;
  readonly counter: SpellingCounter;
  readonly examples: readonly string[];
  readonly nullValues: readonly string[];
  readonly isDeclared: boolean;
  readonly encoding: string | undefined;
}

export async function editSchema(hooks: Hooks, open: OpenFile, first: FirstSchema, log: Log): Promise<OwnSchema> {
  const counter = await counterFor(open, first.reading);
  await counter.count(hooks, columnsOf(first.schema));
  const head = await lookAtHead(hooks, open, first);
  const { nullValues = [] } = first.schema;
  const context = { hooks, counter, nullValues, isDeclared: !first.notices, encoding: log.chosen.encoding };
  const gone = new Set(log.of("unmend").map(({ at }) => at));
  const entries = log
    .of("assign", "split", "type", "settings", "mend")
    .filter(({ key, about, serial }) => about === first.sources?.get(key) && !gone.has(serial));
  const [emptyings, enforced, columns]: [Mend[], string[], ColumnView[]] = [[], [], []];
  let { schema } = first;
  for (const [key, before] of columnsOf(first.schema)) {
    const examples = head.examples.get(key) ?? [];
    const editor = new ColumnEditor(key, { ...context, examples });
    const own = entries.filter((entry) => entry.key === key);
    const column = await editor.edit(before, own);
    if (column !== before) schema = withColumn(schema, key, column);

    const [counts] = await counter.count(hooks, [[key, column]]);
    const nullWords = column.nullValues ?? nullValues;
    // Cached per column, because ranking candidates is slow and an edit changes only one column.
    const values = await open.remember(`values of ${key}`, [first.reading, column], () =>
      valuesOf(column, counts, nullWords, context.isDeclared),
    );
    const fold = (text: string): string => foldText(text, column.match ?? "style");
    const decided = new Map(Array.from(editor.decided, ([text, member]) => [fold(text), member]));
    const rows = values.rows.map((row) => (decided.has(fold(row.text)) ? { ...row, isOpen: false } : row));
    const notices = own.length > 0 ? [] : [...(first.notices?.values() ?? [])];
    columns.push(
      viewColumn([key, column], { ...values, rows }, isCharted(column) ? counter.rows : undefined, examples, notices),
    );
    if (rows.some(({ member, isOpen }) => member === undefined && !isOpen)) enforced.push(key);
    const field = head.fields.get(key) ?? -1;
    const isAsked = (text: string): boolean =>
      decided.get(fold(text)) === null || !(before.nullValues ?? nullValues).includes(text);
    for (const { text, member } of rows)
      if (member === null && isAsked(text))
        emptyings.push({ key, field, text, replacement: "", separator: column.separator });
  }
  const orderOf = ({ key }: ColumnView): number => head.fields.get(key) ?? Number.MAX_SAFE_INTEGER;
  columns.sort((left, right) => orderOf(left) - orderOf(right));
  return { schema, columns, warnings: counter.warnings ?? [], emptyings, enforced };
}

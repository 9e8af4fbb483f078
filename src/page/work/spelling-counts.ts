import { CsvError, count, type Schema, type SchemaColumn } from "../../index.js";
import type { Notice } from "../../jobs/for-page.js";
import { columnsOf, listenToNotices } from "../../jobs/for-page.js";
import { type Hooks, idOfFile, optionsOf } from "./preview.js";

/** How often each spelling occurs in each enum or category column. */
export interface SpellingCounts {
  readonly rows: number;
  readonly warnings: readonly Notice[];
  readonly counts: ReadonlyMap<string, ReadonlyMap<string, number>>;
}

const MAX_SPELLINGS = 200_000;

let latest: { id: string; spellingCounts: SpellingCounts } | undefined;

export function chartedColumns(schema: Schema): [key: string, column: SchemaColumn][] {
  return columnsOf(schema).filter(([, { type }]) => type === "enum" || type === "category");
}

/** Null values are counted like any other text, since a member can beat them. */
function countingSchema(schema: Schema, match: "exact" | "case"): object {
  const specs = chartedColumns(schema).map(([key, { from, occurrence, trim, optional, separator, members = [] }]) => {
    // Only the enum itself knows where a member that holds the separator ends.
    const isWhole = separator && Object.values(members).some((member) => String(member).includes(separator));
    const spec = {
      type: "category",
      match,
      from,
      occurrence,
      trim,
      optional,
      separator,
      nullable: true,
      nullValues: [],
    };
    return [key, isWhole ? { ...(schema.columns?.[key] as SchemaColumn), fallback: null } : spec];
  });
  return {
    ...schema,
    notes: undefined,
    generatedNotes: undefined,
    suggestions: undefined,
    columns: Object.fromEntries(specs),
    keepOtherColumns: false,
    onInvalid: "skip",
    maxCategories: MAX_SPELLINGS,
  };
}

async function countBy(file: File, schema: object, hooks: Hooks): Promise<SpellingCounts> {
  const warnings: Notice[] = [];
  const { rows, columns } = await count(file, {
    ...optionsOf(schema, hooks),
    onWarning: listenToNotices((warning) => warnings.push(warning)),
  });
  const counts = Object.entries(columns).map(([key, column]) => [key, new Map(Object.entries(column.counts))] as const);
  return { rows, warnings, counts: new Map(counts) };
}

export function forgetSpellingCounts(): void {
  latest = undefined;
}

/** The file is read again only if the counts could differ from the last. */
export async function countSpellings(file: File, schema: Schema, hooks: Hooks): Promise<SpellingCounts> {
  const counting = countingSchema(schema, "exact");
  const id = idOfFile(file, counting);
  if (latest?.id === id) return latest.spellingCounts;
  const spellingCounts = await countBy(file, counting, hooks).catch((error) => {
    // Letters in random case make more spellings than can be listed.
    if (error instanceof CsvError && error.code === "limit_exceeded" && error.column)
      return countBy(file, countingSchema(schema, "case"), hooks);
    throw error;
  });
  latest = { id, spellingCounts };
  return spellingCounts;
}

import {
  type EnumColumn,
  loadSchema,
  type ReadOptions,
  readBatches,
  type Schema,
  type SchemaColumn,
  type Table,
} from "../../index.js";

export type Hooks = Pick<ReadOptions, "signal" | "onProgress">;

/** How often each spelling occurs in each enum or category column. */
export interface Census extends Pick<Table, "headers" | "dialect" | "warnings"> {
  readonly rows: number;
  readonly seconds: number;
  readonly counts: ReadonlyMap<string, ReadonlyMap<string, number>>;
}

export function chartedColumns({ columns = {} }: Schema): [key: string, column: SchemaColumn][] {
  const all = Object.entries(columns).map(([key, spec]): [string, SchemaColumn] => [
    key,
    typeof spec === "string" ? { type: spec } : spec,
  ]);
  return all.filter(([, { type }]) => type === "enum" || type === "category");
}

/** Null values are counted like any other text, since a member can beat them. */
export async function takeCensus(
  file: File,
  schema: Schema,
  hooks: Hooks,
  match: "exact" | "case" = "exact",
): Promise<Census> {
  const specs = chartedColumns(schema).map(
    ([key, { from, trim }]) => [key, { type: "category", match, from, trim, nullable: true, nullValues: [] }] as const,
  );
  const options = loadSchema({
    ...schema,
    columns: Object.fromEntries(specs),
    keepOtherColumns: false,
    onInvalid: "skip",
  });
  const tallies = specs.map((): number[] => []);
  const start = performance.now();
  let rows = 0;
  let last!: Table;
  for await (const batch of readBatches(file, { ...options, ...hooks })) {
    for (const [at, [key]] of specs.entries()) addCounts(tallies[at], (batch.columns[key] as EnumColumn).counts());
    rows += batch.length;
    last = batch;
  }
  const countsOf = (key: string, at: number): Map<string, number> =>
    new Map((last.columns[key] as EnumColumn).labels.map((label, ordinal) => [label, tallies[at][ordinal]]));
  const { headers, dialect, warnings } = last;
  return {
    rows,
    seconds: (performance.now() - start) / 1000,
    headers,
    dialect,
    warnings,
    counts: new Map(specs.map(([key], at) => [key, countsOf(key, at)])),
  };
}

function addCounts(tally: number[], counts: readonly number[]): void {
  for (let ordinal = 0; ordinal < counts.length; ordinal++) tally[ordinal] = (tally[ordinal] ?? 0) + counts[ordinal];
}

import {
  count,
  loadSchema,
  type ReadOptions,
  readTable,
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
  const { headers, dialect } = await readTable(file, { ...options, limit: 1 });
  const warnings: string[] = [];
  const start = performance.now();
  const { rows, columns } = await count(file, { ...options, ...hooks, onWarning: (warning) => warnings.push(warning) });
  return {
    rows,
    seconds: (performance.now() - start) / 1000,
    headers,
    dialect,
    warnings,
    counts: new Map(specs.map(([key]) => [key, new Map(Object.entries(columns[key].counts))])),
  };
}

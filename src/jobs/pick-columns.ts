import { foldText } from "../base/fold.js";
import { loadSchema, type SchemaColumn } from "../schema/load-schema.js";
import type { ColumnSpec, ReadOptions } from "../schema/types.js";
import type { Source } from "../source/source.js";
import { asCategory, sampleSchema } from "./find-enums.js";

function lookUp<Spec>(columns: Readonly<Record<string, Spec>>, name: string): [key: string, spec: Spec] | undefined {
  const entries = Object.entries(columns);
  return (
    entries.find(([key]) => key === name) ?? entries.find(([key]) => foldText(key, "loose") === foldText(name, "loose"))
  );
}

/** Later rows may have decimals or empty cells where the sample has none. */
function asNumber({ type, ...settings }: SchemaColumn): SchemaColumn {
  if (type === "int" || type === "float") return { ...settings, type: "float", nullable: true };
  const { from, optional } = settings;
  return type === "bigint" || type === "boolean"
    ? { ...settings, type, nullable: true }
    : { from, optional, type: "float", nullable: true };
}

export interface Picked {
  /** Ready to be read from the start. */
  readonly source: Source;
  /** Under the names asked for. */
  readonly columns: Record<string, ColumnSpec>;
}

/** The specs for columns to count by and to sum. Those that the options lack are made from a sample. */
export async function pickColumns(
  given: Source,
  options: ReadOptions,
  counted: readonly string[],
  summed: readonly string[],
): Promise<Picked> {
  const { columns: declared = {}, ...readOptions } = options;
  const names = [...counted, ...summed];
  const { source, schema } = names.every((name) => lookUp(declared, name))
    ? { source: given, schema: {} }
    : await sampleSchema(given, readOptions);
  const specs = names.map((name, at) => {
    const [key, spec] = lookUp(declared, name) ?? [];
    if (spec)
      return [
        name,
        typeof spec === "object" && "type" in spec ? { ...spec, from: spec.from ?? key } : { type: spec, from: key },
      ];
    const [, found = "string"] = lookUp(schema.columns ?? {}, name) ?? [];
    const column = (at < counted.length ? asCategory : asNumber)(typeof found === "string" ? { type: found } : found);
    return [name, loadSchema({ columns: { column } }).columns?.column];
  });
  return { source, columns: Object.fromEntries(specs) };
}

import { defineEnum } from "../enum/define-enum.js";
import type { Enum, EnumOptions } from "../enum/types.js";
import { proposeSchema } from "../infer/infer-schema.js";
import type { Schema, SchemaColumn } from "../schema/load-schema.js";
import type { ColumnSpec, ReadOptions } from "../schema/types.js";
import { sampleAndWhole } from "../source/replay.js";
import { discard, type Source } from "../source/source.js";

const SAMPLE_ROWS = 100_000;

export interface FoundEnums {
  /** Ready to be read from the start. */
  readonly source: Source;
  /** Categories, as later rows may hold more members. */
  readonly columns: Record<string, ColumnSpec>;
  /** The members of the sample, under their commonest spellings. */
  readonly sampled: ReadonlyMap<string, Enum>;
}

/** What `infer` makes of the first rows, and the source ready to be read from the start. */
export async function sampleSchema(given: Source, options: ReadOptions): Promise<{ source: Source; schema: Schema }> {
  const [sample, source] = sampleAndWhole(given);
  const limit = Math.min(options.limit ?? Infinity, SAMPLE_ROWS);
  const quietly = { onProgress: undefined, onSkip: undefined, onWarning: undefined };
  // Counting decides nothing about the file's shape: it warns, as any read does.
  const asRead = {
    skipRows: options.skipRows ?? 0,
    skipFooter: options.skipFooter ?? 0,
    repeatedHeaders: options.repeatedHeaders ?? "keep",
  };
  const schema = await proposeSchema(sample, { ...options, ...asRead, ...quietly, threads: 1, limit }).catch(
    (error) => {
      discard(source);
      throw error;
    },
  );
  return { source, schema };
}

export function asCategory({ type, from, optional, match, separator, nullValues }: SchemaColumn): SchemaColumn {
  return { type: "category", nullable: true, from, optional, ...(type === "enum" && { match, separator, nullValues }) };
}

/** Finds the enum-like columns of a source from its first rows. */
export async function findEnums(given: Source, options: ReadOptions): Promise<FoundEnums> {
  const { source, schema } = await sampleSchema(given, options);
  const enums = Object.entries(schema.columns ?? {}).flatMap(([key, spec]) =>
    typeof spec === "object" && spec.type === "enum" ? [{ key, ...spec }] : [],
  );
  const categories = enums.map((column) => [column.key, asCategory(column)]);
  return {
    source,
    columns: Object.fromEntries(categories),
    sampled: new Map(
      enums.map(({ key, members, match, aliases }) => [
        key,
        defineEnum(members as string[], { match, aliases } as EnumOptions<string>),
      ]),
    ),
  };
}

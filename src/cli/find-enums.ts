// Finds the enum-like columns of a file from its first rows, and leaves the file ready to be read from the start.
import { statSync } from "node:fs";
import { defineEnum } from "../enum/define-enum.js";
import type { Enum } from "../enum/types.js";
import { inferSchema } from "../jobs/infer/infer-schema.js";
import type { ColumnSpec, ReadOptions } from "../schema/types.js";
import type { Source } from "../source/source.js";
import { openInput } from "./input.js";
import { fileError } from "./usage-error.js";

const SAMPLE_ROWS = 100_000;

type NamedSource = Source & { readonly name: string };

export interface FoundEnums {
  readonly source: NamedSource;
  /** Categories, as later rows may hold more members. */
  readonly columns: Record<string, ColumnSpec>;
  /** The members of the sample, under their commonest spellings. */
  readonly sampled: ReadonlyMap<string, Enum>;
}

/** Two sources over input that can be read only once. The second repeats what the first took. */
function replayable(path: string): [NamedSource, NamedSource] {
  const input = openInput(path);
  if (path !== "-" && statSync(path).isFile()) return [input, input];
  const chunks = input[Symbol.asyncIterator]();
  const taken: Uint8Array[] = [];
  async function* record(): AsyncGenerator<Uint8Array> {
    for (let next = await chunks.next(); !next.done; next = await chunks.next()) {
      taken.push(next.value);
      yield next.value;
    }
  }
  async function* replay(): AsyncGenerator<Uint8Array> {
    yield* taken.splice(0);
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  return [Object.assign(record(), { name: input.name }), Object.assign(replay(), { name: input.name })];
}

export async function findEnums(path: string, options: ReadOptions): Promise<FoundEnums> {
  try {
    const [sample, source] = replayable(path);
    const schema = await inferSchema(sample, {
      ...options,
      threads: 1,
      limit: Math.min(options.limit ?? Infinity, SAMPLE_ROWS),
    });
    const enums = Object.entries(schema.columns ?? {}).flatMap(([key, spec]) =>
      typeof spec === "object" && spec.type === "enum" ? [{ key, ...spec }] : [],
    );
    return {
      source,
      columns: Object.fromEntries(
        enums.map(({ key, from, match }) => [
          key,
          { type: "category", from: from as number | undefined, match, nullable: true },
        ]),
      ),
      sampled: new Map(enums.map(({ key, members, match }) => [key, defineEnum(members as string[], { match })])),
    };
  } catch (error) {
    throw fileError(error, "read", path);
  }
}

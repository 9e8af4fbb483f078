// `readRows`, over any producer of batches. It stands apart, so that a bundle with only the other readers has no validation in it.
import type { StandardSchema } from "../base/standard-schema.js";
import type { ReadOptions } from "../schema/types.js";
import type { Source } from "../source/source.js";
import type { Checked, RowOf } from "../table/types.js";
import { type NoOptions, type Producer, streamTables } from "./readers.js";
import { iterateRows } from "./row-iterator.js";
import { validatedRows } from "./validate/validated-rows.js";

/** The options of `readRows`: those of any read, and a validator. */
export interface RowOptions extends ReadOptions {
  /** Gets each decoded row, and the rows are its output. The columns that `columns` leaves out come from its JSON Schema. */
  readonly validate?: StandardSchema | undefined;
}

type OutputOf<Schema, Otherwise> = Schema extends StandardSchema<infer Output> ? Output : Otherwise;

export type ReadRows = <const Options extends RowOptions = NoOptions>(
  source: Source,
  options?: Checked<Options, RowOptions>,
) => AsyncIterableIterator<
  "validate" extends keyof Options ? OutputOf<Options["validate"], RowOf<Options>> : RowOf<Options>
>;

export function streamRows(produce: Producer, source: Source, given?: RowOptions): AsyncIterableIterator<unknown> {
  if (!given || !Object.hasOwn(given, "validate"))
    return iterateRows(streamTables(produce, source, given), given?.signal);
  const { validate, ...options } = given;
  if (validate === undefined) return streamRows(produce, source, options);
  return iterateRows(validatedRows(produce, source, validate, options), options.signal);
}

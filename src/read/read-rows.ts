// `readRows`, over any producer of batches. It stands apart, so that a bundle with only the other readers has no validation in it.

import type { MatchMode } from "../base/fold.js";
import type { StandardSchema } from "../base/standard-schema.js";
import type { SchemaColumn } from "../schema/load-schema.js";
import type { ColumnSpec, ReadOptions } from "../schema/types.js";
import type { Source } from "../source/source.js";
import type { Checked, RowOf } from "../table/types.js";
import { type NoOptions, type Producer, streamTables } from "./readers.js";
import { iterateRows } from "./row-iterator.js";
import { validatedRows } from "./validate/validated-rows.js";

type UntypedSpec = Omit<SchemaColumn, "type" | "members" | "accept" | "from" | "fallback"> & {
  readonly type?: undefined;
  readonly from?: string | readonly string[] | number | RegExp | undefined;
  readonly fallback?: string | number | boolean | null | undefined;
};

/** The options of `readRows`: those of any read, and a validator. */
export interface RowOptions extends ReadOptions {
  /** How far a cell may differ from a member of an enum that comes from `validate`. Default `"style"`. */
  readonly match?: MatchMode | undefined;
  /** Gets each decoded row, and the rows are its output. The columns that `columns` leaves out come from its JSON Schema. */
  readonly validate?: StandardSchema | undefined;
}

/** Beside `validate`, a column with no `type` takes the validator's. */
interface UntypedRowOptions extends Omit<RowOptions, "columns"> {
  readonly validate: StandardSchema;
  readonly columns: Readonly<Record<string, ColumnSpec | UntypedSpec>>;
}

type PlainRowOf<Options> = Options extends ReadOptions ? RowOf<Options> : never;

type OutputOf<Schema, Otherwise> = Schema extends StandardSchema<infer Output> ? Output : Otherwise;

export type ReadRows = <const Options extends RowOptions | UntypedRowOptions = NoOptions>(
  source: Source,
  options?: Checked<Options, RowOptions>,
) => AsyncIterableIterator<
  "validate" extends keyof Options ? OutputOf<Options["validate"], PlainRowOf<Options>> : PlainRowOf<Options>
>;

export function streamRows(produce: Producer, source: Source, given?: RowOptions): AsyncIterableIterator<unknown> {
  if (!given || !Object.hasOwn(given, "validate"))
    return iterateRows(streamTables(produce, source, given), given?.signal);
  const { validate, ...options } = given;
  if (validate === undefined) return streamRows(produce, source, options);
  return iterateRows(validatedRows(produce, source, validate, options), options.signal);
}

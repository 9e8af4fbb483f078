// `readRows`, over any producer of batches. It stands apart, so that a bundle with only the other readers has no validation in it.

import type { MatchMode } from "../base/fold.js";
import type { StandardSchema } from "../base/standard-schema.js";
import type { SchemaColumn } from "../schema/load-schema.js";
import type { ColumnSpec, ReadOptions } from "../schema/types.js";
import { nameOf, type Source } from "../source/source.js";
import { skippedBefore } from "../table/cuts.js";
import { TableAssembler } from "../table/table.js";
import type { Checked, RowOf } from "../table/types.js";
import { type NoOptions, type Producer, settingsFor } from "./readers.js";
import { type Block, CUT_AT_EVERY_ROW, iterateRows, type RowIterator } from "./row-iterator.js";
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
  /** Validates each decoded row, and its output is the row that you get. Columns not in `columns` come from its JSON Schema. */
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
) => RowIterator<
  "validate" extends keyof Options ? OutputOf<Options["validate"], PlainRowOf<Options>> : PlainRowOf<Options>
>;

function* firstOf(rows: Iterator<unknown>, count: number): Generator<unknown> {
  for (let left = count; left > 0; left--) yield rows.next().value;
}

/**
 * `onSkip` is called for a row only after the rows above it have been taken, so that a position covers good and skipped rows alike.
 */
async function* plainRows(produce: Producer, source: Source, options: ReadOptions = {}): AsyncGenerator<Block, void> {
  const settings = { ...settingsFor(source, options), cutting: CUT_AT_EVERY_ROW };
  const assembler = new TableAssembler(options, nameOf(source));
  for await (const batch of produce(source, settings, options)) {
    const { meta, length } = batch;
    const skipped = options.onSkip ? batch.skipped : [];
    const table = assembler.assemble(batch, []);
    const rows = table[Symbol.iterator]();
    let told = 0;
    for (let first = 0, end = 0; first < length; first = end) {
      const above = skipped.length > 0 ? skippedBefore(batch, first) : 0;
      assembler.reporter.report({ meta, skipped: skipped.slice(told, above) });
      told = above;
      if (told === skipped.length) end = length;
      while (end < length && skippedBefore(batch, end) === told) end++;
      yield { batch, first, rows: end < length ? firstOf(rows, end - first) : { [Symbol.iterator]: () => rows } };
      options.signal?.throwIfAborted();
    }
    assembler.reporter.report({ meta, skipped: skipped.slice(told) });
    yield { batch, rows: [] };
  }
}

export function streamRows(produce: Producer, source: Source, given?: RowOptions): RowIterator<unknown> {
  if (!given || !Object.hasOwn(given, "validate")) return iterateRows(plainRows(produce, source, given), given ?? {});
  const { validate, ...options } = given;
  if (validate === undefined) return streamRows(produce, source, options);
  return iterateRows(validatedRows(produce, source, validate, options), options);
}

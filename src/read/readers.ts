// The asynchronous ways to read tables, over any producer of batches: this thread's engine, or a worker's.

import type { Hooks } from "../schema/settings.js";
import { type Settings, toSettings } from "../schema/settings.js";
import type { ReadOptions } from "../schema/types.js";
import { closingOnError, nameOf, type Source, warningForSource } from "../source/source.js";
import type { Batch } from "../table/batch.js";
import { TableJoiner } from "../table/join.js";
import { TableAssembler } from "../table/table.js";
import type { Checked, Table, TableOf } from "../table/types.js";
import { evenBatches } from "./stream/even-batches.js";

export type Producer = (source: Source, settings: Settings, hooks: Hooks) => AsyncIterable<Batch>;

export type NoOptions = Record<never, never>;

export type ReadTable = <const Options extends ReadOptions = NoOptions>(
  source: Source,
  options?: Checked<Options>,
) => Promise<TableOf<Options>>;
export type ReadBatches = <const Options extends ReadOptions = NoOptions>(
  source: Source,
  options?: Checked<Options>,
) => AsyncIterableIterator<TableOf<Options>>;

/** The settings for reading a source. If the options are wrong, the source is closed, as after any other error. */
export function settingsFor(source: unknown, options: ReadOptions): Settings {
  return closingOnError(source, () => toSettings(options, warningForSource(source)));
}

export async function joinTables(produce: Producer, source: Source, options: ReadOptions = {}): Promise<Table> {
  const settings = settingsFor(source, options);
  const joiner = new TableJoiner(options, nameOf(source));
  for await (const batch of produce(source, settings, options)) joiner.add(batch);
  return joiner.finish();
}

export async function* streamTables(
  produce: Producer,
  source: Source,
  options: ReadOptions = {},
): AsyncGenerator<Table, void> {
  const settings = settingsFor(source, options);
  const assembler = new TableAssembler(options, nameOf(source));
  const size = Math.min(options.batchSize ?? 0, Number.MAX_SAFE_INTEGER);
  const batches = produce(source, size ? { ...settings, cutting: { size, rowsBefore: 0 } } : settings, options);
  for await (const batch of options.batchSize ? evenBatches(batches, options.batchSize) : batches) {
    yield assembler.assemble(batch);
    options.signal?.throwIfAborted();
  }
}

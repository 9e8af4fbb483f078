// The three asynchronous ways to read, over any producer of batches: this thread's engine, or a worker's.
import { type Settings, toSettings } from "../schema/settings.js";
import type { ReadOptions } from "../schema/types.js";
import { nameOf, type Source } from "../source/source.js";
import type { Batch } from "../table/batch.js";
import { TableJoiner } from "../table/join.js";
import { TableAssembler } from "../table/table.js";
import type { Checked, RowOf, Table, TableOf } from "../table/types.js";
import type { Hooks } from "./pump.js";
import { iterateRows } from "./row-iterator.js";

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
export type ReadRows = <const Options extends ReadOptions = NoOptions>(
  source: Source,
  options?: Checked<Options>,
) => AsyncIterableIterator<RowOf<Options>>;

export async function joinTables(produce: Producer, source: Source, options: ReadOptions = {}): Promise<Table> {
  const settings = toSettings(options);
  const joiner = new TableJoiner(options.onSkip, nameOf(source));
  for await (const batch of produce(source, settings, options)) joiner.add(batch);
  return joiner.finish();
}

export async function* streamTables(
  produce: Producer,
  source: Source,
  options: ReadOptions = {},
): AsyncGenerator<Table, void> {
  const settings = toSettings(options);
  const assembler = new TableAssembler(options.onSkip, nameOf(source));
  for await (const batch of produce(source, settings, options)) yield assembler.assemble(batch);
}

export function streamRows(produce: Producer, source: Source, options?: ReadOptions): AsyncIterableIterator<unknown> {
  return iterateRows(streamTables(produce, source, options), options?.signal);
}

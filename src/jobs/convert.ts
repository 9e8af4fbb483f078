// Reads typed values and writes them in another form, for the command and the page.

import { settingsFor } from "../read/readers.js";
import { pump } from "../read/stream/pump.js";
import type { ReadOptions } from "../schema/types.js";
import { nameOf, type Source } from "../source/source.js";
import { contentOf, TableAssembler, type TableContent } from "../table/table.js";
import { CsvWriter } from "../write/csv-writer.js";
import { toWriteSettings, type WriteOptions } from "../write/options.js";
import { KEEPS_REJECTS, Rejects } from "./rejects.js";

export interface Encoder {
  /** Each piece is valid until the next is asked for. */
  encode(content: TableContent): Iterable<Uint8Array>;
  finish?(): Iterable<Uint8Array>;
}

export interface Converted {
  readonly rows: number;
  readonly skipped: number;
  /** The number of cells that got the fallback, by column key. */
  readonly fallbacks: ReadonlyMap<string, number>;
}

type Sink = (piece: Uint8Array) => unknown;

export function csvEncoder(options: WriteOptions): Encoder & { readonly writer: CsvWriter } {
  const writer = new CsvWriter({ ...toWriteSettings(options), leavesEmptyBare: true });
  return { writer, encode: (content) => writer.writeTable(content) };
}

/** With `writeRejects`, bad rows are skipped and written there. The encoder must not keep a table, as its buffers are reused. */
export async function convert(
  source: Source,
  options: ReadOptions,
  encoder: Encoder,
  write: Sink,
  writeRejects?: Sink,
): Promise<Converted> {
  const settings = { ...settingsFor(source, options), reusesBuffers: true, ...(writeRejects && KEEPS_REJECTS) };
  const [assembler, rejects] = [new TableAssembler(options, nameOf(source)), new Rejects()];
  const fallbacks = new Map<string, number>();
  let rows = 0;
  let skipped = 0;
  for await (const batch of pump(source, settings, options)) {
    await writeRejects?.(rejects.partFor(batch));
    for (const piece of encoder.encode(contentOf(assembler.assemble(batch)) as TableContent)) await write(piece);
    for (const [at, { key }] of batch.meta.plans.entries())
      fallbacks.set(key, (fallbacks.get(key) ?? 0) + batch.columns[at].fallbackCount);
    rows += batch.length;
    skipped += batch.skippedCount;
  }
  for (const piece of encoder.finish?.() ?? []) await write(piece);
  return { rows, skipped, fallbacks };
}

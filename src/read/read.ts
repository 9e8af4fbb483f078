import { CsvError } from "../base/errors.js";
import { show } from "../base/text.js";
import type { ReadOptions } from "../schema/types.js";
import { type Chunk, isChunk, type Source, toChunk } from "../source/source.js";
import { TableJoiner } from "../table/join.js";
import type { Checked, Table, TableOf } from "../table/types.js";
import { Engine } from "./engine/engine.js";
import { type ReadRows, streamRows } from "./read-rows.js";
import { joinTables, type NoOptions, type ReadBatches, type ReadTable, settingsFor, streamTables } from "./readers.js";
import { pushPart } from "./stream/feed.js";
import { pump } from "./stream/pump.js";

/** Reads CSV text or bytes into one table, synchronously. */
export function parse<const Options extends ReadOptions = NoOptions>(
  content: Chunk,
  options?: Checked<Options>,
): TableOf<Options>;
export function parse(content: Chunk, options: ReadOptions = {}): Table {
  if (!isChunk(content))
    throw new CsvError(
      "bad_option",
      `parse takes text or bytes, not ${show(content)}. For a file or a stream, use readTable.`,
    );
  const engine = new Engine(settingsFor(content, options));
  const joiner = new TableJoiner(options, undefined);
  const totalBytes = typeof content === "string" ? undefined : content.byteLength;
  let rest = toChunk(content);
  let rows = 0;
  try {
    do {
      options.signal?.throwIfAborted();
      rest = pushPart(engine, rest);
      if (rest.length === 0) engine.sourceDecoder.end();
      for (let batch = engine.take(); batch; batch = engine.take()) {
        joiner.add(batch);
        rows += batch.length;
      }
      options.onProgress?.({ bytesRead: engine.sourceDecoder.bytesReceived, totalBytes, rows });
    } while (!engine.isDone);
  } finally {
    engine.close();
  }
  return joiner.finish();
}

/** Reads a whole source into one table. */
export const readTable = ((source: Source, options?: ReadOptions) => joinTables(pump, source, options)) as ReadTable;

/** Reads a source as a series of tables, in constant memory. Each is safe to keep. */
export const readBatches = ((source: Source, options?: ReadOptions) =>
  streamTables(pump, source, options)) as ReadBatches;

/** Reads a source row by row, in constant memory. A row costs an object and a promise, so `readBatches` is faster. */
export const readRows = ((source: Source, options?: ReadOptions) => streamRows(pump, source, options)) as ReadRows;

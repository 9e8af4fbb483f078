import { type FileSource, fromFile } from "../node/index.js";
import { streamChunks } from "../node/stream-chunks.js";
import { pump } from "../read/pump.js";
import { streamTables } from "../read/readers.js";
import type { ReadOptions } from "../schema/types.js";
import type { Source } from "../source/source.js";
import type { Table } from "../table/types.js";
import { clearProgress, progressBar } from "./progress.js";
import { warn } from "./terminal.js";
import { fileError } from "./usage-error.js";

export function openInput(path: string): FileSource {
  return path === "-"
    ? { name: "stdin", [Symbol.asyncIterator]: streamChunks(() => process.stdin)[Symbol.asyncIterator] }
    : fromFile(path);
}

/** The tables of a source, with a progress bar and with each warning printed once. */
export async function* readInput(
  source: Source & { readonly name: string },
  options: ReadOptions,
): AsyncGenerator<Table, void> {
  let warned = 0;
  try {
    for await (const table of streamTables(pump, source, { ...options, onProgress: progressBar() })) {
      for (; warned < table.warnings.length; warned++) {
        clearProgress();
        warn(table.warnings[warned]);
      }
      yield table;
    }
  } catch (error) {
    throw fileError(error, "read", source.name);
  } finally {
    clearProgress();
  }
}

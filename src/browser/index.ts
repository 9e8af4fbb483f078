import { type ReadRows, streamRows } from "../read/read-rows.js";
import { joinTables, type ReadBatches, type ReadTable, streamTables } from "../read/readers.js";
import type { ReadOptions } from "../schema/types.js";
import type { Source } from "../source/source.js";
import { pumpInWorker } from "./pump-in-worker.js";

export { check, clean, inferSchema } from "./jobs.js";

/** As `readBatches` of `enumcsv`, with the reading done in a Web Worker. */
export const readBatches = ((source: Source, options?: ReadOptions) =>
  streamTables(pumpInWorker, source, options)) as ReadBatches;

/** As `readTable` of `enumcsv`, with the reading done in a Web Worker. The batches are joined on the calling thread. */
export const readTable = ((source: Source, options?: ReadOptions) =>
  joinTables(pumpInWorker, source, options)) as ReadTable;

/** As `readRows` of `enumcsv`, with the reading done in a Web Worker. The rows are made on the calling thread. */
export const readRows = ((source: Source, options?: ReadOptions) =>
  streamRows(pumpInWorker, source, options)) as ReadRows;

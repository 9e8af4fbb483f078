import { CsvError } from "../../base/errors.js";
import type { Batch } from "../../table/batch.js";
import { joinBatches } from "../../table/join.js";
import { sliceRows } from "../../table/take.js";

/** The same rows without the skipped rows and the like, which must be reported only once. */
function told(batch: Batch): Batch {
  const columns = batch.columns.map((data) => ({ ...data, newLabels: undefined, fallbackCount: 0 }));
  return { ...batch, columns, skipped: [], skippedCount: 0 };
}

/** Gives batches of `size` rows, and then the rest. The rows before an error are given too. */
export async function* evenBatches(batches: AsyncIterable<Batch>, size: number): AsyncGenerator<Batch, void> {
  let waiting: Batch[] = [];
  let rows = 0;
  let warningsTold = -1;
  const rest = (): Batch[] =>
    waiting.some(({ length, skippedCount, meta }) => length + skippedCount > 0 || meta.warnings.length > warningsTold)
      ? [joinBatches(waiting)]
      : [];
  try {
    for await (const batch of batches) {
      let end = size - rows;
      rows += batch.length;
      if (rows < size) {
        waiting.push(batch);
        continue;
      }
      yield joinBatches([...waiting, sliceRows(batch, 0, end)]);
      const others = told(batch);
      for (; end + size <= batch.length; end += size) yield sliceRows(others, end, end + size);
      waiting = [sliceRows(others, end, batch.length)];
      rows = batch.length - end;
      warningsTold = batch.meta.warnings.length;
    }
  } catch (error) {
    if (error instanceof CsvError) yield* rest();
    throw error;
  }
  yield* rest();
}

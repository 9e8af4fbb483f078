import { CsvError } from "../../base/errors.js";
import type { Batch, Cuts } from "../../table/batch.js";
import { joinBatches } from "../../table/join.js";
import { sliceRows } from "../../table/take.js";

/** The same rows without their new labels and fallbacks, which must be reported only once. */
function told(batch: Batch): Batch {
  return { ...batch, columns: batch.columns.map((data) => ({ ...data, newLabels: undefined, fallbackCount: 0 })) };
}

/** The rows from `start` up to `end`, with the skipped rows among them and the place after them. */
function partOf(batch: Batch, start: number, end: number): Batch {
  const { rows, skipped, first: firstCut, step } = batch.cuts as Cuts;
  const cutAt = (row: number): number => ((row - firstCut) / step) * 2;
  const skippedBefore = (row: number): number => {
    let [low, high] = [0, skipped.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (row === batch.length || skipped[middle] < rows[cutAt(row)]) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  const [first, last] = [start === 0 ? 0 : skippedBefore(start), skippedBefore(end)];
  return {
    ...sliceRows(batch, start, end),
    skipped: batch.skipped.slice(first, last),
    skippedCount: last - first,
    place:
      batch.place && end < batch.length
        ? { ...batch.place, length: rows[cutAt(end)], tail: rows[cutAt(end) + 1] }
        : batch.place,
    cuts: undefined,
  };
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
      yield joinBatches([...waiting, partOf(batch, 0, end)]);
      const others = told(batch);
      for (; end + size <= batch.length; end += size) yield partOf(others, end, end + size);
      waiting = [partOf(others, end, batch.length)];
      rows = batch.length - end;
      warningsTold = batch.meta.warnings.length;
    }
  } catch (error) {
    if (error instanceof CsvError) yield* rest();
    throw error;
  }
  yield* rest();
}

import { CsvError } from "../../base/errors.js";
import type { Batch } from "../../table/batch.js";
import { checkpointBefore, skippedBefore } from "../../table/cuts.js";
import { joinBatches } from "../../table/join.js";
import { sliceRows } from "../../table/take.js";

/** The same rows without their new labels and fallbacks, which must be reported only once. */
function told(batch: Batch): Batch {
  return { ...batch, columns: batch.columns.map((data) => ({ ...data, newLabels: undefined, fallbackCount: 0 })) };
}

/** The rows from `start` up to `end`, with the skipped rows among them and the checkpoint after them. */
function partOf(batch: Batch, start: number, end: number): Batch {
  const [first, last] = [start === 0 ? 0 : skippedBefore(batch, start), skippedBefore(batch, end)];
  return {
    ...sliceRows(batch, start, end),
    skipped: batch.skipped.slice(first, last),
    skippedCount: last - first,
    checkpoint: checkpointBefore(batch, end),
    cuts: undefined,
  };
}

/** Gives batches of `size` rows, and then the rest. The rows before an error are given too. */
export async function* evenBatches(batches: AsyncIterable<Batch>, size: number): AsyncGenerator<Batch, void> {
  let waiting: Batch[] = [];
  let rows = 0;
  let noticesTold = -1;
  const noticesOf = ({ meta }: Batch): number => meta.warnings.length + meta.notes.length;
  const rest = (): Batch[] =>
    waiting.some((batch) => batch.length + batch.skippedCount > 0 || noticesOf(batch) > noticesTold)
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
      noticesTold = noticesOf(batch);
    }
  } catch (error) {
    if (error instanceof CsvError) yield* rest();
    throw error;
  }
  yield* rest();
}

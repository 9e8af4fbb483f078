// Works out checkpoints between the rows of one batch.
import { CR, LF } from "../../assembly/abi.js";
import type { Batch, Cuts } from "./batch.js";
import type { Checkpoint } from "./checkpoint.js";

function movedBack(checkpoint: Checkpoint, bytes: number, lines: number): Checkpoint {
  const tailBytes = checkpoint.tailBytes.subarray(0, checkpoint.tailBytes.length - bytes);
  return { ...checkpoint, offset: checkpoint.offset - bytes, line: checkpoint.line - lines, tailBytes };
}

/** How many bytes and lines lie between the start of a row and the end of its batch. The row is at a cut, or is the end. */
function distanceFromEnd({ cuts, length }: Batch, row: number): [bytes: number, lines: number] {
  const { rows, first, step } = cuts as Cuts;
  const at = ((row - first) / step) * 2;
  return row < length ? [rows[at], rows[at + 1]] : [0, 0];
}

/** How many of the skipped rows of a batch stand before this row. */
export function skippedBefore(batch: Batch, row: number): number {
  const { skipped } = batch.cuts as Cuts;
  const [distance] = distanceFromEnd(batch, row);
  let [low, high] = [0, skipped.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (skipped[middle] > distance) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The checkpoint before a row, and after the skipped rows above it. */
export function checkpointBefore(batch: Batch, row: number): Checkpoint {
  return movedBack(batch.checkpoint as Checkpoint, ...distanceFromEnd(batch, row));
}

/** The checkpoint after a row, and before the skipped rows below it. The batch must have a cut at every row. */
export function checkpointAfter(batch: Batch, row: number): Checkpoint {
  const next = checkpointBefore(batch, row + 1);
  const [distance] = distanceFromEnd(batch, row + 1);
  const size = Math.max(0, ((batch.cuts as Cuts).skipped[skippedBefore(batch, row)] ?? 0) - distance);
  const between = next.tailBytes.subarray(next.tailBytes.length - size);
  const breaks = between.filter((byte, at) => byte === LF || (byte === CR && between[at + 1] !== LF));
  return movedBack(next, size, breaks.length);
}

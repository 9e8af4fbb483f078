import type { Position } from "../schema/position.js";
import type { ReadOptions } from "../schema/types.js";
import type { Batch } from "../table/batch.js";
import { type Checkpoint, recycle, toPosition } from "../table/checkpoint.js";
import { checkpointAfter } from "../table/cuts.js";

/** The setting with which every row has a position. */
export const CUT_AT_EVERY_ROW = { size: 1, rowsBefore: 0 } as const;

/** What `readRows` gives. */
export interface RowIterator<Row> extends AsyncIterableIterator<Row> {
  /**
   * Where the read stands after the last row that it gave, for the option `resume`. The skipped rows before it are
   * those that `onSkip` has heard of. It is null until a read from the top has begun.
   */
  readonly position: Position | null;
}

/** Consecutive rows of a batch, starting at its row `first`. A block without `first` marks the end of the batch. */
export interface Block {
  readonly rows: Iterable<unknown>;
  readonly batch: Batch;
  readonly first?: number;
}

/** The rows of all the blocks. An async generator would cost several promises a row; this costs one. */
export function iterateRows(
  blocks: AsyncGenerator<Block, void>,
  { signal, resume = null }: Pick<ReadOptions, "signal" | "resume">,
): RowIterator<unknown> {
  const none: Iterator<unknown> = [].values();
  let rows = none;
  let block: Block | undefined;
  /** How many rows of the block have been given. */
  let given = 0;
  /** Set while a block is awaited, so that calls which overlap keep their order. */
  let waiting: Promise<unknown> | undefined;

  async function nextFromLaterBlock(): Promise<IteratorResult<unknown>> {
    for (;;) {
      // After an abort, the remaining rows are dropped. `blocks.next()` then closes the source and throws the signal's reason.
      if (signal?.aborted) rows = none;
      const row = rows.next();
      given += Number(!row.done);
      if (!row.done) return row;
      const next = await blocks.next();
      if (next.done) return next;
      const [done, ahead] = [block?.batch.checkpoint, next.value.batch.checkpoint];
      if (done && ahead && done.tailBytes.buffer !== ahead.tailBytes.buffer) recycle(done);
      [block, given] = [next.value, 0];
      rows = block.rows[Symbol.iterator]();
    }
  }

  return {
    get position() {
      if (!block) return resume;
      const { batch, first } = block;
      return toPosition(
        first === undefined ? (batch.checkpoint as Checkpoint) : checkpointAfter(batch, first + given - 1),
      );
    },
    next() {
      const row = waiting || signal?.aborted ? undefined : rows.next();
      if (row && !row.done) {
        given++;
        return Promise.resolve(row);
      }
      const result = waiting ? waiting.then(nextFromLaterBlock) : nextFromLaterBlock();
      const settle = (): void => {
        if (waiting === settled) waiting = undefined;
      };
      const settled = result.then(settle, settle);
      waiting = settled;
      return result;
    },
    async return() {
      await blocks.return();
      rows = none;
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

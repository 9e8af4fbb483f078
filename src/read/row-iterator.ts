/** The rows of all the tables, or of all the blocks. An async generator would cost several promises a row; this costs one. */
export function iterateRows(
  tables: AsyncGenerator<Iterable<unknown>, void>,
  signal: AbortSignal | undefined,
): AsyncIterableIterator<unknown> {
  const none: Iterator<unknown> = [].values();
  let rows = none;
  /** Set while a table is awaited, so that calls which overlap keep their order. */
  let waiting: Promise<unknown> | undefined;

  async function nextFromLaterTable(): Promise<IteratorResult<unknown>> {
    for (;;) {
      if (signal?.aborted) rows = none;
      const row = rows.next();
      if (!row.done) return row;
      const table = await tables.next();
      if (table.done) return table;
      rows = table.value[Symbol.iterator]();
    }
  }

  return {
    next() {
      const row = waiting || signal?.aborted ? undefined : rows.next();
      if (row && !row.done) return Promise.resolve(row);
      const result = waiting ? waiting.then(nextFromLaterTable) : nextFromLaterTable();
      const settle = (): void => {
        if (waiting === settled) waiting = undefined;
      };
      const settled = result.then(settle, settle);
      waiting = settled;
      return result;
    },
    async return() {
      await tables.return();
      rows = none;
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

import type { OrdinalArray, ValueArray } from "../../column/column-data.js";
import { MAX_GROUPED_ROWS } from "../../kernel/grouper.js";
import { gather } from "../../table/take.js";
import type { Keys } from "./groups.js";

/** As many rows as the kernel groups at a time, each with one key of each column. */
export interface Block {
  readonly length: number;
  readonly ordinals: readonly OrdinalArray[];
  /** The block's share of a column of the table. */
  valuesOf(values: ValueArray): ValueArray;
}

/** A row comes once for each item of its list, and for several lists once for each combination. */
function* spreadBlocks(keys: readonly Keys[], rowCount: number): Generator<Block> {
  const rows = new Uint32Array(MAX_GROUPED_ROWS);
  const indexes = keys.map(() => new Uint32Array(MAX_GROUPED_ROWS));
  const blockOf = (length: number): Block => ({
    length,
    ordinals: keys.map(({ ordinals }, at) => gather(ordinals, indexes[at].subarray(0, length))),
    valuesOf: (values) => gather(values, rows.subarray(0, length)),
  });
  let length = 0;
  for (let row = 0; row < rowCount; row++) {
    const sizes = keys.map(({ offsets }) => (offsets ? offsets[row + 1] - offsets[row] : 1));
    for (let left = sizes.reduce((product, size) => product * size) - 1; left >= 0; left--) {
      for (let at = 0, rest = left; at < keys.length; rest = Math.floor(rest / sizes[at++]))
        indexes[at][length] = (keys[at].offsets?.[row] ?? row) + (rest % sizes[at]);
      rows[length++] = row;
      if (length < MAX_GROUPED_ROWS) continue;
      yield blockOf(length);
      length = 0;
    }
  }
  if (length > 0) yield blockOf(length);
}

export function* blocksOf(keys: readonly Keys[], rowCount: number): Generator<Block> {
  if (keys.some(({ offsets }) => offsets)) return yield* spreadBlocks(keys, rowCount);
  for (let first = 0; first < rowCount; first += MAX_GROUPED_ROWS) {
    const end = Math.min(rowCount, first + MAX_GROUPED_ROWS);
    const ordinals = keys.map((key) => key.ordinals.subarray(first, end));
    yield { length: end - first, ordinals, valuesOf: (values) => values.subarray(first, end) };
  }
}

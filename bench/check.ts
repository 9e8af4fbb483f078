import assert from "node:assert/strict";
import type { Truth, Workload } from "./types.js";

/** Throws unless everything that a reader reports agrees with the truth. */
export function checkResult(result: Truth, { truth, name }: Workload): void {
  assert.ok("rows" in result, "the reader reported nothing");
  for (const [kind, value] of Object.entries(result)) {
    const expected = Reflect.get(truth, kind);
    const wanted =
      kind === "totals" ? Object.fromEntries(Object.keys(value).map((column) => [column, expected[column]])) : expected;
    assert.deepEqual(value, wanted, `wrong ${kind} for ${name}`);
  }
}

export function median(values: readonly number[]): number {
  return values.toSorted((left, right) => left - right)[values.length >> 1];
}

/** Of two ratios in the middle, the one that claims less. */
export function lowerMedian(values: readonly number[]): number {
  return values.toSorted((left, right) => left - right)[(values.length - 1) >> 1];
}

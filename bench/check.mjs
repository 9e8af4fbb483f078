import assert from "node:assert/strict";

/** Throws unless everything that a reader reports agrees with the truth. */
export function checkResult(result, { truth, bytes, name }) {
  assert.ok("rows" in result || "bytes" in result, "the reader reported nothing");
  for (const [kind, value] of Object.entries(result)) {
    const expected = kind === "bytes" ? bytes : truth[kind];
    const wanted =
      kind === "totals" ? Object.fromEntries(Object.keys(value).map((column) => [column, expected[column]])) : expected;
    assert.deepEqual(value, wanted, `wrong ${kind} for ${name}`);
  }
}

export function median(values) {
  return values.toSorted((left, right) => left - right)[values.length >> 1];
}

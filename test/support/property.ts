import fc from "fast-check";

/** `npm run fuzz` sets both. */
const SEED = Number(process.env.FUZZ_SEED ?? 2949);
const SCALE = Number(process.env.FUZZ_SCALE ?? 1);

/** Checks an assertion, synchronous or not, for `runs` values of a record of arbitraries. */
export function forAll(arbitraries, runs, assertion) {
  const property = fc.asyncProperty(fc.record(arbitraries), async (values) => void (await assertion(values)));
  return fc.assert(property, { seed: SEED, numRuns: runs * SCALE, includeErrorInReport: true });
}

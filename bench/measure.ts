// One reader on one workload, in a process of its own, running passes when the parent asks.

import { readFileSync } from "node:fs";
import { checkResult } from "./check.js";
import { MissingRival } from "./native.js";
import { peakMegabytes } from "./peak-memory.js";
import type { Pass, Workload } from "./types.js";

/** A fast reader repeats its pass, so that every reader meets about as much of the machine's noise in a turn. */
const MIN_TURN_MS = 120;

const { reader, job, path, options = {} } = JSON.parse(process.argv[2]);
const workload: Workload = JSON.parse(readFileSync(path, "utf8"));

async function timePass(run: Pass): Promise<number> {
  const start = performance.now();
  const result = await run(false);
  const elapsed = performance.now() - start;
  checkResult(result, workload);
  return elapsed;
}

async function takeTurn(run: Pass): Promise<number> {
  let [elapsed, passes] = [0, 0];
  for (; elapsed < MIN_TURN_MS; passes++) elapsed += await timePass(run);
  return elapsed / passes;
}

try {
  const run: Pass = await (await import(`./readers/${reader}.js`))[job](workload, options);
  const firstMs = await timePass(run);
  const peak = peakMegabytes();
  // A timed pass reports its rows. This one also adds up every value that it produced.
  checkResult(await run(true), workload);
  process.on("message", async () => process.send?.(await takeTurn(run)));
  process.send?.({ firstMs, peak });
} catch (error) {
  if (!(error instanceof MissingRival)) throw error;
  process.send?.({ missing: error.message });
}

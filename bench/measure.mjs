// Measures one reader on one workload, in this process: measure.mjs READER JOB WORKLOAD.json [OPTIONS]
import { readFileSync } from "node:fs";
import { checkResult, median } from "./check.mjs";
import { MissingRival } from "./native.mjs";

const FEWEST_PASSES = 3;
const SHORTEST_MS = 1000;

const [reader, job, path, given = "{}"] = process.argv.slice(2);
const workload = JSON.parse(readFileSync(path, "utf8"));
const options = JSON.parse(given);

/** On Linux, `maxRSS` starts from the parent's, so it would show the benchmark's own memory. */
function peakMegabytes() {
  const status = process.platform === "linux" ? readFileSync("/proc/self/status", "utf8") : "";
  return (Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) * 1024) / 1e6;
}

async function timePass(run, isChecking) {
  const start = performance.now();
  const result = await run(isChecking);
  const elapsed = performance.now() - start;
  return { elapsed, result };
}

try {
  const run = await (await import(`./readers/${reader}.mjs`))[job](workload, options);
  const first = await timePass(run, false);
  const peak = peakMegabytes();
  // A reader that reports only its rows when timed shows all the rest in a pass of its own.
  checkResult(first.result.counts ? first.result : (await timePass(run, true)).result, workload);
  const times = [];
  for (const start = performance.now(); times.length < FEWEST_PASSES || performance.now() - start < SHORTEST_MS; ) {
    const { elapsed, result } = await timePass(run, false);
    checkResult(result, workload);
    times.push(elapsed);
  }
  const speedOf = (ms) => workload.bytes / 1e3 / ms;
  console.log(JSON.stringify({ speed: speedOf(median(times)), firstSpeed: speedOf(first.elapsed), peak }));
} catch (error) {
  if (!(error instanceof MissingRival)) throw error;
  console.log(JSON.stringify({ missing: error.message }));
}

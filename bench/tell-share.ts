// Loaded before a command with threads, on Linux. It tells on descriptor 3 what share of the processor's time the calling
// thread takes when the workers are always ahead of it, as they would be with cores to spare.
import { readFileSync, statSync, writeSync } from "node:fs";
import { setPriority } from "node:os";

/** By then the workers have started and have taken all the ranges. */
const SETTLED_SHARE = 1 / 3;

function microseconds(): { own: number; all: number } {
  const { user, system } = process.cpuUsage();
  return { own: Number.parseInt(readFileSync("/proc/thread-self/schedstat", "utf8"), 10) / 1e3, all: user + system };
}

const bytesRead = (): number => Number(/rchar: (\d+)/.exec(readFileSync("/proc/self/io", "utf8"))?.[1]);
const { size } = statSync(process.argv[3]);
let settled: ReturnType<typeof microseconds> | undefined;

// On Linux a priority belongs to one thread.
process.once("worker", () => setPriority(19));
setInterval(() => {
  if (!settled && bytesRead() > size * SETTLED_SHARE) settled = microseconds();
}, 20).unref();
process.on("exit", () => {
  const { own, all } = microseconds();
  if (settled) writeSync(3, String((own - settled.own) / (all - settled.all)));
});

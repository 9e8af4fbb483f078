import { readFileSync } from "node:fs";

/** What a worker reserves: V8's code range, and the guard regions around a WebAssembly memory. */
const ADDRESS_SPACE_OF_A_WORKER = 12 * 2 ** 30;

/** How many workers fit under `ulimit -v`. One too many ends the process, with no error to catch. */
export function roomForWorkers(): number {
  try {
    const limit = /^Max address space +(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1"))?.[1];
    if (limit === undefined) return Infinity;
    const usedKilobytes = Number(/^VmSize:\s*(\d+)/m.exec(readFileSync("/proc/self/status", "latin1"))?.[1]);
    return Math.max(0, Math.floor((Number(limit) - usedKilobytes * 1024) / ADDRESS_SPACE_OF_A_WORKER));
  } catch {
    return Infinity;
  }
}

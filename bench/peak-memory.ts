import { readFileSync } from "node:fs";

/** On Linux, `maxRSS` starts from the parent's, so it would show the benchmark's own memory. */
export function peakMegabytes(): number {
  const status = process.platform === "linux" ? readFileSync("/proc/self/status", "utf8") : "";
  return (Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) * 1024) / 1e6;
}

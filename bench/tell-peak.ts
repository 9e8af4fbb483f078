// Loaded before a timed command, to tell the benchmark its peak memory on descriptor 3.
import { writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";
import { peakMegabytes } from "./peak-memory.js";

if (isMainThread) process.on("exit", () => writeSync(3, String(peakMegabytes())));

// The page's worker. It runs one job at a time: a new request cancels the one before.
import type { Progress } from "../../index.js";
import type { Jobs, Reply, Request } from "../protocol.js";
import { findProblems } from "./check.js";
import { cleanFile } from "./clean.js";
import { mapColumns } from "./map-columns.js";
import { type Hooks, preview } from "./preview.js";
import { race } from "./race.js";
import { sample } from "./sample.js";
import { infer, survey } from "./survey.js";

const PROGRESS_MS = 50;

const JOBS: {
  [Name in keyof Jobs]: (
    hooks: Hooks,
    ...args: Parameters<Jobs[Name]>
  ) => ReturnType<Jobs[Name]> | Promise<ReturnType<Jobs[Name]>>;
} = {
  sample,
  survey,
  preview,
  infer,
  map: mapColumns,
  check: findProblems,
  clean: cleanFile,
  race,
};

let running = new AbortController();

addEventListener("message", async ({ data }: MessageEvent<Request>) => {
  running.abort();
  if (data === "cancel") return;
  running = new AbortController();
  const { id, job, args } = data;
  let nextReport = 0;
  const onProgress = (progress: Progress): void => {
    if (performance.now() < nextReport) return;
    nextReport = performance.now() + PROGRESS_MS;
    postMessage({ id, progress } satisfies Reply);
  };
  try {
    const result = await Reflect.apply(JOBS[job], undefined, [{ signal: running.signal, onProgress }, ...args]);
    postMessage({ id, result } satisfies Reply);
  } catch (error) {
    postMessage({ id, failure: error instanceof Error ? error.message : String(error) } satisfies Reply);
  }
});

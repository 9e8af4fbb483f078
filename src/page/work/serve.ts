// The page's jobs. They run one at a time: a new request cancels the one before.

import type { Progress } from "../../index.js";
import { CsvError } from "../../index.js";
import { hintsOf, optionChangesIn, placeOfFault, problemOf, toFault, wordHints } from "../../jobs/for-page.js";
import type { Jobs, Reply, Request } from "../protocol.js";
import { findProblems } from "./check.js";
import { cleanFile } from "./clean.js";
import { map } from "./map.js";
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
  map,
  check: findProblems,
  clean: cleanFile,
  race,
};

/** Without the advice to set an option, for which the page has its controls. */
function describeFailure(error: unknown): string {
  if (!(error instanceof CsvError)) return error instanceof Error ? error.message : String(error);
  const fault = toFault(error);
  const advice = wordHints(hintsOf(fault).filter((hint) => optionChangesIn([hint]).length === 0));
  return `${placeOfFault(fault)}${problemOf(fault)} ${advice}`.trim();
}

export function serve(port: Pick<MessagePort, "onmessage" | "postMessage">): void {
  let running = new AbortController();

  port.onmessage = async ({ data }: MessageEvent<Request>) => {
    running.abort();
    if (data === "cancel") return;
    running = new AbortController();
    const { id, job, args } = data;
    let nextReport = 0;
    const onProgress = (progress: Progress): void => {
      if (performance.now() < nextReport) return;
      nextReport = performance.now() + PROGRESS_MS;
      port.postMessage({ id, progress } satisfies Reply);
    };
    try {
      const result = await Reflect.apply(JOBS[job], undefined, [{ signal: running.signal, onProgress }, ...args]);
      port.postMessage({ id, result } satisfies Reply);
    } catch (error) {
      port.postMessage({ id, failure: describeFailure(error) } satisfies Reply);
    }
  };
}

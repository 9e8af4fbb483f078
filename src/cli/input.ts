import { fromFile } from "../node/index.js";
import type { ReadOptions } from "../schema/types.js";
import { nameOf, type Source } from "../source/source.js";
import { clearProgress, progressBar } from "./progress.js";
import { warn } from "./terminal.js";
import { fileError } from "./usage-error.js";

type Hooks = Pick<ReadOptions, "onProgress" | "onWarning">;

function openInput(path: string): Source {
  return path === "-" ? Object.assign(process.stdin, { name: "stdin" }) : fromFile(path);
}

/** Runs a job on a file or on standard input, with a progress bar and with its warnings printed. */
export async function withInput<Result>(
  path: string,
  job: (source: Source, hooks: Hooks) => Promise<Result>,
): Promise<Result> {
  const source = openInput(path);
  const onWarning = (warning: string): void => {
    clearProgress();
    warn(warning);
  };
  try {
    return await job(source, { onProgress: progressBar(), onWarning });
  } catch (error) {
    throw fileError(error, "read", nameOf(source) as string);
  } finally {
    clearProgress();
  }
}

// The page's side of its worker.
import type { Progress } from "../index.js";
import type { Jobs, Reply, Request } from "./protocol.js";

export class Cancelled extends Error {}

interface Pending {
  readonly id: number;
  readonly onProgress: (progress: Progress) => void;
  readonly resolve: (result: never) => void;
  readonly reject: (error: Error) => void;
}

/** The build puts the worker's source here, as a page on disk may load no other file. */
declare const WORKER_SCRIPT: string;

const worker = new Worker(URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" })));
let lastId = 0;
let pending: Pending | undefined;
let breakdown: Error | undefined;

worker.onmessage = ({ data }: MessageEvent<Reply>) => {
  if (data.id !== pending?.id) return;
  if ("progress" in data) pending.onProgress(data.progress);
  else if ("failure" in data) pending.reject(new Error(data.failure));
  else pending.resolve(data.result as never);
};
worker.onerror = () => {
  breakdown = new Error("The page's worker has stopped. Reload the page.");
  pending?.reject(breakdown);
};

export function cancelJob(): void {
  pending?.reject(new Cancelled());
  pending = undefined;
  worker.postMessage("cancel" satisfies Request);
}

/** Cancels any job that is still running. */
export function runJob<Name extends keyof Jobs>(
  job: Name,
  args: Parameters<Jobs[Name]>,
  onProgress: Pending["onProgress"],
): Promise<ReturnType<Jobs[Name]>> {
  cancelJob();
  return new Promise((resolve, reject) => {
    if (breakdown) throw breakdown;
    pending = { id: ++lastId, onProgress, resolve, reject };
    worker.postMessage({ id: lastId, job, args } satisfies Request);
  });
}

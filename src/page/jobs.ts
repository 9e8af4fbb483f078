// The page's side of its worker.
import type { Progress } from "../index.js";
import type { Jobs, Reply, Request } from "./protocol.js";
import { serve } from "./work/serve.js";

export class Cancelled extends Error {}

interface Pending {
  readonly id: number;
  readonly onProgress: (progress: Progress) => void;
  readonly resolve: (result: never) => void;
  readonly reject: (error: Error) => void;
}

let lastId = 0;
let pending: Pending | undefined;
let breakdown: Error | undefined;

/** Where no worker can do the jobs, the page does them itself, between its other tasks. */
function startWorker(): Promise<Worker | MessagePort> {
  const inPage = (): MessagePort => {
    const { port1, port2 } = new MessageChannel();
    serve(port1);
    return port2;
  };
  return new Promise<Worker>((resolve, reject) => {
    const script = document.getElementById("script")?.textContent ?? "";
    const started = new Worker(URL.createObjectURL(new Blob([script], { type: "text/javascript" })));
    started.onerror = reject;
    started.onmessage = ({ data: canRead }) => (canRead ? resolve(started) : reject(started.terminate()));
  }).catch(inPage);
}

function onReply({ data }: MessageEvent<Reply>): void {
  if (data.id !== pending?.id) return;
  if ("progress" in data) pending.onProgress(data.progress);
  else if ("failure" in data) pending.reject(new Error(data.failure));
  else pending.resolve(data.result as never);
}

function onError(): void {
  breakdown = new Error("The page's worker has stopped. Reload the page.");
  pending?.reject(breakdown);
}

const worker = startWorker().then((port) => Object.assign(port, { onmessage: onReply, onerror: onError }));

function send(request: Request): void {
  worker.then((port) => port.postMessage(request)).catch((error) => pending?.reject(error));
}

export function cancelJob(): void {
  pending?.reject(new Cancelled());
  pending = undefined;
  send("cancel");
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
    send({ id: lastId, job, args });
  });
}

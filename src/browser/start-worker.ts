// Starts the worker in whichever way the page's bundler and policy allow.
import { BROWSER_WORKER } from "../../build/out/browser-worker.js";
import type { FromWorker } from "./protocol.js";

let inlinedUrl: string | undefined;

/** The first suits any `script-src 'self'`, and Vite finds it; the second suits bundlers that leave the file behind, such as esbuild. */
const WAYS: (() => Worker)[] = [
  () => new Worker(new URL("./enumcsv-worker.js", import.meta.url), { type: "module" }),
  () => {
    inlinedUrl ??= URL.createObjectURL(new Blob([BROWSER_WORKER], { type: "text/javascript" }));
    return new Worker(inlinedUrl);
  },
];

/** A worker's start, and the warming of its kernel, cost as much as reading fifty megabytes. */
const IDLE_MS = 5000;

let firstWay = 0;
let idle: { worker: Worker; timer: ReturnType<typeof setTimeout> } | undefined;

/** Keeps a worker that has finished its read, for a read that follows soon. */
export function retireWorker(worker: Worker): void {
  const dismiss = (): void => {
    clearTimeout(idle?.timer);
    idle?.worker.terminate();
    idle = undefined;
  };
  dismiss();
  worker.onmessage = worker.onmessageerror = null;
  worker.onerror = dismiss;
  idle = { worker, timer: setTimeout(dismiss, IDLE_MS) };
}

function tryStarting(create: () => Worker): Promise<Worker> {
  return new Promise((resolve, reject) => {
    const worker = create();
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => data.type === "ready" && resolve(worker);
    worker.onerror = (event) => {
      event.preventDefault();
      worker.terminate();
      reject(event);
    };
  });
}

/** A running worker, or undefined if none can be started here. */
export async function startWorker(): Promise<Worker | undefined> {
  if (idle) {
    const { worker, timer } = idle;
    idle = undefined;
    clearTimeout(timer);
    return worker;
  }
  for (let way = firstWay; way < WAYS.length; way++) {
    const worker = await tryStarting(WAYS[way]).catch(() => undefined);
    if (!worker) continue;
    firstWay = way;
    return worker;
  }
  return undefined;
}

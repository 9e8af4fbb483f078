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

let firstWay = 0;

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
  for (let way = firstWay; way < WAYS.length; way++) {
    const worker = await tryStarting(WAYS[way]).catch(() => undefined);
    if (!worker) continue;
    firstWay = way;
    return worker;
  }
  return undefined;
}

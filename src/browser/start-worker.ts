// Starts a worker in whichever way the page's bundler and policy allow.
import type { FromAnyWorker } from "./protocol.js";

/** A worker's start, and the warming of its kernel, cost as much as reading fifty megabytes. */
const IDLE_MS = 5000;

function tryStarting(create: () => Worker | Promise<Worker>): Promise<Worker | undefined> {
  const whenReady = (worker: Worker): Promise<Worker> =>
    new Promise((resolve, reject) => {
      worker.onmessage = ({ data }: MessageEvent<FromAnyWorker>) => data.type === "ready" && resolve(worker);
      worker.onerror = (event) => {
        event.preventDefault();
        worker.terminate();
        reject(event);
      };
    });
  return Promise.resolve()
    .then(create)
    .then(whenReady)
    .catch(() => undefined);
}

export class WorkerStarter {
  readonly #ways: readonly (() => Worker | Promise<Worker>)[];
  #firstWay = 0;
  #idle: { worker: Worker; timer: ReturnType<typeof setTimeout> } | undefined;

  /**
   * `fromFile` suits any `script-src 'self'`, and Vite finds it. `loadScript` gives an inlined copy, for bundlers that leave the
   * file behind, such as esbuild. It is imported late, so that an app whose file is found never downloads it.
   */
  constructor(fromFile: () => Worker, loadScript: () => Promise<string>) {
    let url: string | undefined;
    const inlined = async (): Promise<Worker> => {
      url ??= URL.createObjectURL(new Blob([await loadScript()], { type: "text/javascript" }));
      return new Worker(url);
    };
    this.#ways = [fromFile, inlined];
  }

  /** A running worker, or undefined if none can be started here. */
  async start(): Promise<Worker | undefined> {
    if (this.#idle) {
      const { worker, timer } = this.#idle;
      this.#idle = undefined;
      clearTimeout(timer);
      return worker;
    }
    for (let way = this.#firstWay; way < this.#ways.length; way++) {
      const worker = await tryStarting(this.#ways[way]);
      if (!worker) continue;
      this.#firstWay = way;
      return worker;
    }
    return undefined;
  }

  /** Keeps a worker that has finished its work, for work that follows soon. */
  retire(worker: Worker): void {
    const dismiss = (): void => {
      clearTimeout(this.#idle?.timer);
      this.#idle?.worker.terminate();
      this.#idle = undefined;
    };
    dismiss();
    worker.onmessage = worker.onmessageerror = null;
    worker.onerror = dismiss;
    this.#idle = { worker, timer: setTimeout(dismiss, IDLE_MS) };
  }
}

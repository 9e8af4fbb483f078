// Runs one importer's jobs: in a worker if possible, and otherwise on this thread, in short turns.
import type { Hooks, Jobs, Reply, Request } from "./protocol.js";
import type * as engine from "./work/engine.js";

export type Engine = typeof engine;

export interface LoadedEngine<Table = Jobs> {
  readonly engine: Engine;
  /** The jobs, for this thread. */
  readonly jobs: Table;
  /** The text of a worker that serves the same jobs. */
  readonly script: string;
}

type ArgumentsOf<Job> = Job extends (hooks: Hooks, ...rest: infer Rest) => unknown ? Rest : never;
type ResultOf<Job> = Job extends (...all: never[]) => infer Result ? Awaited<Result> : never;

export class Link<Table extends Jobs = Jobs> {
  readonly #load: () => Promise<LoadedEngine<Table>>;
  #loaded: Promise<LoadedEngine<Table>> | undefined;
  #worker: Worker | undefined;
  #started: Promise<unknown> | undefined;
  /** Each gets the replies to one request, and `false` if the worker has gone. */
  readonly #listeners = new Set<(reply: Reply) => void>();
  #lastId = 0;
  #isClosed = false;

  /** Nothing is loaded or started before the first job. */
  constructor(load: () => Promise<LoadedEngine<Table>>) {
    this.#load = load;
  }

  load(): Promise<LoadedEngine<Table>> {
    this.#loaded ??= this.#load().catch((error) => {
      // The network may be back for the next try.
      this.#loaded = undefined;
      throw error;
    });
    return this.#loaded;
  }

  async run<Name extends keyof Table & string>(
    job: Name,
    hooks: Hooks,
    ...args: ArgumentsOf<Table[Name]>
  ): Promise<ResultOf<Table[Name]>> {
    const { script } = await this.load();
    this.#started ??= this.#start(script);
    await this.#started;
    hooks.signal?.throwIfAborted();
    const reply = this.#worker && (await this.#ask(this.#worker, job, hooks, args));
    return reply ? (reply.result as never) : this.runHere(job, hooks, ...args);
  }

  async runHere<Name extends keyof Table & string>(
    job: Name,
    hooks: Hooks,
    ...args: ArgumentsOf<Table[Name]>
  ): Promise<ResultOf<Table[Name]>> {
    const { engine, jobs } = await this.load();
    hooks.signal?.throwIfAborted();
    try {
      return await Reflect.apply(jobs[job] as () => unknown, jobs, [hooks, ...args]);
    } catch (cause) {
      throw new Error(engine.describeFailure(cause), { cause });
    }
  }

  close(): void {
    this.#isClosed = true;
    this.#dismiss();
  }

  #dismiss(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const listener of this.#listeners) listener(false);
  }

  async #start(script: string): Promise<void> {
    if (this.#isClosed || typeof Worker !== "function") return;
    const url = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
    try {
      this.#worker = new Worker(url);
      this.#worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if (data === false) this.#dismiss();
        else for (const listener of this.#listeners) listener(data);
      };
      this.#worker.onerror = (event) => {
        event.preventDefault();
        this.#dismiss();
      };
      await new Promise((resolve) => this.#listeners.add(resolve));
      this.#listeners.clear();
    } catch {
      // The page's policy allows no such worker.
    } finally {
      URL.revokeObjectURL(url);
    }
  }

  /** Gives undefined if the worker goes before it has answered. */
  #ask(worker: Worker, job: string, hooks: Hooks, args: readonly unknown[]): Promise<{ result: unknown } | undefined> {
    const id = ++this.#lastId;
    const { promise, listener } = listenFor(id, hooks);
    const cancel = (): void => {
      worker.postMessage({ id, cancels: true } satisfies Request);
      listener({ id, failure: "Cancelled." });
    };
    worker.postMessage({ id, job, args } satisfies Request);
    this.#listeners.add(listener);
    hooks.signal?.addEventListener("abort", cancel);
    return promise.finally(() => {
      this.#listeners.delete(listener);
      hooks.signal?.removeEventListener("abort", cancel);
    });
  }
}

function listenFor(id: number, { onProgress }: Hooks) {
  let listener!: (reply: Reply) => void;
  const promise = new Promise<{ result: unknown } | undefined>((resolve, reject) => {
    listener = (reply) => {
      if (typeof reply === "boolean") resolve(undefined);
      else if (reply.id !== id) return;
      else if ("progress" in reply) onProgress?.(reply.progress);
      else if ("failure" in reply) reject(new Error(reply.failure));
      else resolve(reply);
    };
  });
  return { promise, listener };
}

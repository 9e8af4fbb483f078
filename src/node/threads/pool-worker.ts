import type { MessagePort, Worker } from "node:worker_threads";
import { RANGE_WORKER } from "../../../build/out/range-worker.js";
import type { RangeReply, RangeRequest, WorkerMessage, WorkerSetup } from "./protocol.js";

type Threads = typeof import("node:worker_threads");

/** A worker thread, as the calling thread sees it. Replies come in the order of the requests. */
export class PoolWorker {
  /** Requests whose replies are not taken yet. */
  load = 0;
  /** Buffers that the consumer is done with. They go back to the worker with the next request. */
  readonly spent: ArrayBuffer[] = [];
  readonly #threads: Threads;
  readonly #worker: Worker;
  readonly #port: MessagePort;
  readonly #replies: RangeReply[] = [];
  #isReady = false;
  /** How many of the next replies to discard, because they may count bad texts whose descriptions the consumer never got. */
  #voidReplies = 0;
  #forgetsBadTexts = false;
  #death: Error | undefined;
  #wake: (() => void) | undefined;

  constructor(threads: Threads, setup: Omit<WorkerSetup, "port">) {
    const { port1, port2 } = new threads.MessageChannel();
    this.#threads = threads;
    this.#port = port1;
    // The script is inlined, so that it survives a bundler.
    this.#worker = new threads.Worker(RANGE_WORKER, {
      eval: true,
      execArgv: [],
      workerData: { ...setup, port: port2 },
      transferList: [port2],
    });
    this.#worker.on("error", (cause) => this.#die(cause.message, cause));
    this.#worker.on("exit", (code) => this.#die(`it exited with code ${code}`));
    port1.on("message", (message: WorkerMessage) => this.#receive(message));
    // A read that its consumer abandons must not keep the process alive.
    this.#worker.unref();
    port1.unref();
  }

  /** Why the worker ended before it could read anything, if it did. */
  get failureToStart(): Error | undefined {
    return this.#isReady ? undefined : this.#death;
  }

  /** Throws if the worker has died at its work. */
  get isReady(): boolean {
    if (!this.#isReady) this.#poll();
    if (this.#isReady && this.#death) throw this.#death;
    return this.#isReady;
  }

  get hasReply(): boolean {
    if (this.#replies.length === 0) this.#poll();
    return this.#replies.length > 0;
  }

  request(range: Omit<RangeRequest, "spent" | "forgetsBadTexts">): void {
    const spent = this.spent.splice(0);
    this.load++;
    this.#port.postMessage({ ...range, forgetsBadTexts: this.#forgetsBadTexts, spent }, spent);
    this.#forgetsBadTexts = false;
  }

  async reply(): Promise<RangeReply> {
    await this.#until(() => this.hasReply);
    this.load--;
    const steps = this.#replies.shift() as RangeReply;
    if (this.#voidReplies === 0) return steps;
    this.#voidReplies--;
    return [];
  }

  /**
   * A worker describes a bad text once, and later only counts it. If a description is lost, this makes the worker describe all
   * again.
   */
  startTallyAgain(): void {
    this.#voidReplies = this.load;
    this.#forgetsBadTexts = true;
  }

  started(): Promise<void> {
    return this.#until(() => this.isReady || this.#death !== undefined);
  }

  async stop(): Promise<void> {
    this.#worker.ref();
    this.#port.close();
    await this.#worker.terminate();
  }

  async #until(isMet: () => boolean): Promise<void> {
    while (!isMet()) {
      if (this.#death) throw this.#death;
      this.#worker.ref();
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
      if (!this.#death) this.#worker.unref();
    }
  }

  /** Takes a message without waiting for the event loop, which a busy reader seldom visits. */
  #poll(): void {
    const received = this.#threads.receiveMessageOnPort(this.#port);
    if (received) this.#receive(received.message);
  }

  #receive(message: WorkerMessage): void {
    if (message === "ready") this.#isReady = true;
    else this.#replies.push(message);
    this.#wake?.();
  }

  #die(why: string, cause?: Error): void {
    this.#death ??= new Error(`A reading thread died: ${why}. Set threads to 1 to read without it.`, { cause });
    this.#wake?.();
  }
}

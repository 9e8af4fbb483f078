// The page's side of one piece of work in a worker: it feeds the source in, and takes messages out in their order.
import { toError } from "../base/errors.js";
import type { Notice } from "../base/notice.js";
import { closeIfAbandoned } from "../read/stream/abandoned.js";
import { untilAborted } from "../read/stream/pump.js";
import { closeQuietly } from "../source/chunk-readers.js";
import { chunksOf, nameOf, type Source, toChunk } from "../source/source.js";
import type { FromAnyWorker, ToWorker } from "./protocol.js";
import type { WorkerStarter } from "./start-worker.js";

/** Copying more at once would hold up the page. */
const MAX_CHUNK_BYTES = 2 ** 20;

export function noWorker(script: string): Notice {
  return {
    code: "no_threads",
    text: "No Web Worker could be started, so the file is read on this thread, in short turns.",
    hints: [[`Serve ${script} beside the script, or allow blob: in the worker-src of the Content Security Policy.`]],
  };
}

interface Supplier {
  readonly totalBytes: number | undefined;
  sendNext(): Promise<void>;
  close(): void;
}

/** Hands the worker a source that cannot be sent whole, a chunk for each of its requests. */
function supply(source: Source, worker: Worker): Supplier {
  const [reader, totalBytes] = chunksOf(source);
  let rest: string | Uint8Array = "";
  return {
    totalBytes,
    async sendNext() {
      if (rest.length === 0) {
        const { done, value } = await reader.read();
        if (done) return worker.postMessage({ type: "chunk" } satisfies ToWorker);
        rest = toChunk(value);
      }
      // The caller's bytes are copied, never taken from it.
      const chunk = rest.slice(0, MAX_CHUNK_BYTES);
      rest = typeof rest === "string" ? rest.slice(MAX_CHUNK_BYTES) : rest.subarray(MAX_CHUNK_BYTES);
      worker.postMessage({ type: "chunk", chunk } satisfies ToWorker, typeof chunk === "string" ? [] : [chunk.buffer]);
    },
    close: () => void closeQuietly(reader),
  };
}

/** The worker's messages, one for each call. Its requests for chunks are served on the way. */
function listen<Message>(worker: Worker, supplier: Supplier | undefined): () => Promise<Message | FromAnyWorker> {
  const queue: FromAnyWorker[] = [];
  let wake: (() => void) | undefined;
  const enqueue = (message: FromAnyWorker): void => {
    queue.push(message);
    wake?.();
  };
  const crash = (error: unknown): void => enqueue({ type: "crash", error });
  worker.onmessage = ({ data }: MessageEvent<FromAnyWorker>) =>
    data.type === "pull" ? supplier?.sendNext().catch(crash) : enqueue(data);
  worker.onmessageerror = () => crash(new Error("A message from the reading worker was lost."));
  worker.onerror = (event) => crash(new Error(`The reading worker died: ${event.message}`));
  return async () => {
    if (queue.length === 0) {
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
    return queue.shift() as FromAnyWorker;
  };
}

interface Work {
  readonly source: Source;
  /** The start message has the source itself. */
  readonly isSourceSent: boolean;
  readonly start: object;
  readonly signal: AbortSignal | undefined;
}

/** Starts the work, and gives each message up to its end, with the size of a source that is fed in. A failure is thrown. */
export async function* messagesOf<Message extends { readonly type: string }>(
  worker: Worker,
  starter: WorkerStarter,
  { source, isSourceSent, start, signal }: Work,
): AsyncGenerator<[Message, totalBytes: number | undefined], void> {
  let supplier: Supplier | undefined;
  let hasEnded = false;
  const stop = (): void => {
    if (hasEnded) starter.retire(worker);
    else worker.terminate();
    supplier?.close();
    supplier = undefined;
  };
  const dismissWatch = closeIfAbandoned({ close: worker.terminate.bind(worker) });
  signal?.addEventListener("abort", stop);
  try {
    supplier = isSourceSent ? undefined : supply(source, worker);
    const nextMessage = listen<Message>(worker, supplier);
    worker.postMessage(start);
    while (!hasEnded) {
      const message = await untilAborted(nextMessage(), signal);
      if ("fault" in message)
        throw toError(message.fault, /^bad_(option|schema)$/.test(message.fault.code) ? undefined : nameOf(source));
      if ("error" in message) throw message.error;
      hasEnded = message.type === "end" && !signal?.aborted;
      if (hasEnded) signal?.removeEventListener("abort", stop);
      yield [message as Message, supplier?.totalBytes];
    }
  } finally {
    signal?.removeEventListener("abort", stop);
    dismissWatch();
    stop();
  }
}

import { toError } from "../base/errors.js";
import type { Notice } from "../base/notice.js";
import type { ColumnData } from "../column/column-data.js";
import { givenModule } from "../kernel/module.js";
import { closeIfAbandoned } from "../read/stream/abandoned.js";
import { pumpAtOnce, turnTaker, untilAborted } from "../read/stream/pump.js";
import { inTurn } from "../read/stream/read-queue.js";
import type { Hooks, Settings } from "../schema/settings.js";
import { closeQuietly } from "../source/chunk-readers.js";
import { chunksOf, isBlob, nameOf, type Source, toChunk } from "../source/source.js";
import { type Batch, buffersOf, type TableMeta } from "../table/batch.js";
import type { FromWorker, ToWorker } from "./protocol.js";
import { retireWorker, startWorker } from "./start-worker.js";

/** Copying more at once would hold up the page. */
const MAX_CHUNK_BYTES = 2 ** 20;

const NO_WORKER: Notice = {
  code: "no_threads",
  text: "No Web Worker could be started, so the file is read on this thread, in short turns.",
  hints: [
    ["Serve enumcsv-worker.js beside the script, or allow blob: in the worker-src of the Content Security Policy."],
  ],
};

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
function listen(worker: Worker, supplier: Supplier | undefined): () => Promise<FromWorker> {
  const queue: FromWorker[] = [];
  let wake: (() => void) | undefined;
  const enqueue = (message: FromWorker): void => {
    queue.push(message);
    wake?.();
  };
  const crash = (error: unknown): void => enqueue({ type: "crash", error });
  worker.onmessage = ({ data }: MessageEvent<FromWorker>) =>
    data.type === "pull" ? supplier?.sendNext().catch(crash) : enqueue(data);
  worker.onmessageerror = () => crash(new Error("A message from the reading worker was lost."));
  worker.onerror = (event) => crash(new Error(`The reading worker died: ${event.message}`));
  return async () => {
    if (queue.length === 0) {
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
    return queue.shift() as FromWorker;
  };
}

/**
 * Chromium holds a message's buffers until a full collection, and then frees tens of megabytes in one long task.
 * So the consumer gets copies, which die young, and the transferred buffers go back to be freed by the worker.
 */
function copyOf({ values, repeats, nulls, text, items, ...rest }: ColumnData): ColumnData {
  return {
    ...rest,
    items: items?.slice(),
    values: values.slice(),
    repeats: repeats?.slice(),
    nulls: nulls?.slice(),
    text: text?.slice(),
  };
}

async function* pumpHere(source: Source, settings: Settings, hooks: Hooks): AsyncGenerator<Batch, void> {
  for await (const batch of pumpAtOnce(source, settings, hooks))
    yield { ...batch, meta: { ...batch.meta, warnings: [NO_WORKER, ...batch.meta.warnings] } };
}

async function* pumpThere(source: Source, settings: Settings, hooks: Hooks): AsyncGenerator<Batch, void> {
  const { signal, onProgress } = hooks;
  const worker = await startWorker();
  if (!worker) return yield* pumpHere(source, settings, hooks);
  let supplier: Supplier | undefined;
  let hasEnded = false;
  const stop = (): void => {
    if (hasEnded) retireWorker(worker);
    else worker.terminate();
    supplier?.close();
    supplier = undefined;
  };
  const dismissWatch = closeIfAbandoned({ close: worker.terminate.bind(worker) });
  signal?.addEventListener("abort", stop);
  try {
    supplier = isBlob(source) ? undefined : supply(source, worker);
    const nextMessage = listen(worker, supplier);
    worker.postMessage({
      type: "start",
      settings,
      blob: isBlob(source) ? source : undefined,
      module: givenModule(),
    } satisfies ToWorker);
    let meta: TableMeta | undefined;
    const takeTurns = turnTaker();
    for (;;) {
      const message = await untilAborted(nextMessage(), signal);
      if (message.type === "fault") throw toError(message.fault, nameOf(source));
      if (message.type === "crash") throw message.error;
      if ("progress" in message)
        onProgress?.({ ...message.progress, totalBytes: message.progress.totalBytes ?? supplier?.totalBytes });
      hasEnded = message.type === "end" && !signal?.aborted;
      if (message.type !== "batch") return;
      meta = message.batch.meta ?? meta;
      const { columns, rawRows: raw } = message.batch;
      const rawRows = raw && { ...raw, bytes: raw.bytes.slice(), bounds: raw.bounds.slice() };
      yield { ...message.batch, columns: columns.map(copyOf), rawRows, meta: meta as TableMeta };
      const spent = buffersOf(message.batch);
      worker.postMessage({ type: "more", spent } satisfies ToWorker, spent);
      // Batches that queued up would otherwise be consumed in one long task.
      await takeTurns();
    }
  } finally {
    signal?.removeEventListener("abort", stop);
    dismissWatch();
    stop();
  }
}

/** The batches that `pump` would give, from a worker. */
export function pumpInWorker(source: Source, settings: Settings, hooks: Hooks): AsyncGenerator<Batch, void> {
  return inTurn(pumpThere(source, settings, hooks), source, hooks.signal, true);
}

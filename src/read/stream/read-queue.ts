// A browser has address space for about 125 kernels, its workers' included, so reads beyond some number wait their turn.
import { IS_BROWSER } from "../../base/host.js";
import { discard, isBlob, isChunk } from "../../source/source.js";

/** A read that stands still this long stops counting. It may be abandoned, or its consumer may need one that waits. */
const IDLE_MS = 3000;

/** A file this small is read to its end at once, so that it holds no kernel while its consumer takes its time. */
const SMALL_FILE = { bytes: 2 ** 20, batches: 8 };

class Queue {
  readonly #maxAtOnce: number;
  /** When each running read last moved. */
  readonly #running = new Map<object, number>();
  readonly #waiting = new Map<object, () => void>();
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(maxAtOnce: number) {
    this.#maxAtOnce = maxAtOnce;
  }

  /** Resolves when the read may start, or is aborted. */
  join(read: object, signal: AbortSignal | undefined): Promise<void> {
    return new Promise((resolve) => {
      const start = (): void => {
        signal?.removeEventListener("abort", start);
        resolve();
      };
      if (signal?.aborted) return start();
      signal?.addEventListener("abort", start);
      this.#waiting.set(read, start);
      this.#admit();
    });
  }

  noteMove(read: object): void {
    this.#running.set(read, performance.now());
  }

  leave(read: object): void {
    this.#running.delete(read);
    this.#waiting.delete(read);
    this.#admit();
  }

  #admit(): void {
    for (const [read, movedAt] of this.#running) if (performance.now() - movedAt > IDLE_MS) this.#running.delete(read);
    for (const [read, start] of this.#waiting) {
      if (this.#running.size >= this.#maxAtOnce) break;
      this.#waiting.delete(read);
      this.noteMove(read);
      start();
    }
    clearTimeout(this.#timer);
    if (this.#waiting.size > 0) this.#timer = setTimeout(() => this.#admit(), IDLE_MS / 10);
  }
}

/** Files gain nothing by running together. Streams have their own queue, as they may never end, or be fed by a file's read. */
const files = /* @__PURE__ */ new Queue(16);
const streams = /* @__PURE__ */ new Queue(80);

function sizeOf(source: unknown): number | undefined {
  if (isChunk(source)) return typeof source === "string" ? source.length : source.byteLength;
  return isBlob(source) ? source.size : undefined;
}

async function* queued<Batch>(
  batches: AsyncGenerator<Batch, void>,
  source: unknown,
  signal: AbortSignal | undefined,
  canBeKept: boolean,
): AsyncGenerator<Batch, void> {
  const size = sizeOf(source);
  const queue = size === undefined ? streams : files;
  const ahead: Batch[] = [];
  let roomAhead = canBeKept && (size ?? Infinity) <= SMALL_FILE.bytes ? SMALL_FILE.batches : 0;
  try {
    await queue.join(batches, signal);
    if (signal?.aborted) discard(source);
    signal?.throwIfAborted();
    for await (const batch of batches) {
      queue.noteMove(batches);
      ahead.push(batch);
      if (roomAhead-- <= 0) yield* ahead.splice(0);
      queue.noteMove(batches);
    }
  } finally {
    queue.leave(batches);
    // The rows before an error are given too.
    if (!signal?.aborted) yield* ahead;
  }
  signal?.throwIfAborted();
}

/** `batches` is a read that has not started. `canBeKept` is false if a batch is valid only until the next. */
export function inTurn<Batch>(
  batches: AsyncGenerator<Batch, void>,
  source: unknown,
  signal: AbortSignal | undefined,
  canBeKept: boolean,
): AsyncGenerator<Batch, void> {
  return IS_BROWSER ? queued(batches, source, signal, canBeKept) : batches;
}

// Shares a file among threads. The calling thread reads on as it would alone, and jumps over each range
// that a worker has read, provided that it arrives at the range's start with no row unfinished:
//
//   file    |== own ==|-- worker --|== own ==|-- worker --|== own ==|
//
// So a wrong guess, an error or a limit needs no handling of its own: the range is read again.

import { notice } from "../../base/notice.js";
import type { Engine } from "../../read/engine/engine.js";
import type { TableMeta } from "../../table/batch.js";
import { outputOf } from "../../table/batch.js";
import { Adoption } from "./adopt.js";
import { guessRowStart } from "./line-start.js";
import { PoolWorker } from "./pool-worker.js";
import type { OpenFile, RangeReply } from "./protocol.js";
import { roomForWorkers } from "./thread-room.js";

export interface Split {
  readonly rangeBytes: number;
  /** The size from which `"auto"` uses threads. A worker takes tens of milliseconds to start. */
  readonly autoBytes: number;
  /** Makes even a small file go through the workers, for tests. */
  readonly waitsForWorkers: boolean;
}

export const DEFAULT_SPLIT: Split = { rangeBytes: 2 ** 22, autoBytes: 2 ** 27, waitsForWorkers: false };

/** Ranges that a worker may be ahead, which bounds memory behind a slow consumer. */
const RANGES_AHEAD = 3;
/** The calling thread builds every table, so it cannot keep more workers busy than this. */
const MAX_AUTO_THREADS = 8;

interface Assignment {
  readonly start: number;
  readonly worker: PoolWorker;
}

export function isWorthSplitting(threads: number | "auto", size: number, { rangeBytes, autoBytes }: Split): boolean {
  return threads === "auto" ? size >= autoBytes : threads > 1 && size >= rangeBytes * 2;
}

export class WorkerPool {
  readonly #engine: Engine;
  readonly #file: OpenFile;
  readonly #split: Split;
  readonly #spawning: Promise<void>;
  readonly #workers: PoolWorker[] = [];
  readonly #assignments: Assignment[] = [];
  #adoption: Adoption | undefined;
  /** The current range and its output buffers, which go back to the worker when the range ends. */
  #inUse: { worker: PoolWorker; steps: RangeReply; buffers: ArrayBuffer[] } | undefined;
  #hasSpawned = false;
  #isTerminated = false;
  #hasWarned = false;
  /** The end of the last range given out. */
  #frontier = 0;
  /** What the calling thread reads between two ranges. It shrinks when workers are ahead, and grows when they are not. */
  #gap: number;

  constructor(engine: Engine, file: OpenFile, split: Split) {
    this.#engine = engine;
    this.#file = file;
    this.#split = split;
    this.#gap = split.rangeBytes;
    this.#spawning = this.#spawn()
      .catch((error) => this.#doWithout(error))
      .then(() => {
        this.#hasSpawned = true;
      });
  }

  /** How many bytes the calling thread should read itself from `position`. If that is 0, it should call `adoptNext`. */
  ownBytesFrom(position: number): number {
    if (this.#adoption || !this.#hasSpawned) return 0;
    this.#assignRanges(position);
    const next = this.#assignments[0]?.start ?? Infinity;
    this.#engine.input.knownLineStart = next;
    return next - position;
  }

  /** Advances the engine by at most one step that a worker has read. */
  async adoptNext(): Promise<void> {
    if (!this.#hasSpawned) return this.#spawning;
    if (!this.#adoption) {
      const { worker } = this.#assignments.shift() as Assignment;
      const { rangeBytes } = this.#split;
      const change = (worker.hasReply ? -1 : 4) * (rangeBytes / 32);
      this.#gap = Math.min(Math.max(this.#gap + change, 0), rangeBytes * 4);
      const steps = await worker.reply();
      for (const step of steps) this.#engine.rows?.stage?.receive?.(step.stageResult);
      this.#inUse = { worker, steps, buffers: steps.flatMap((step) => outputOf(step)?.buffer ?? []) };
      if (this.#engine.input.length === 0 && !this.#isTerminated) this.#adoption = new Adoption(this.#engine, steps);
    }
    if (this.#adoption?.advance()) return;
    this.#adoption = undefined;
    if (!this.#inUse) return;
    const { worker, steps, buffers } = this.#inUse;
    worker.spent.push(...buffers);
    if (steps.some(({ badCounts, skipped }) => badCounts && skipped.length > 0)) worker.startTallyAgain();
  }

  async terminate(): Promise<void> {
    this.#isTerminated = true;
    await this.#spawning;
    await Promise.all(this.#workers.map((worker) => worker.stop()));
  }

  async #spawn(): Promise<void> {
    const [threads, { availableParallelism }] = await Promise.all([import("node:worker_threads"), import("node:os")]);
    const { settings, input } = this.#engine;
    const wanted = settings.threads === "auto" ? Math.min(availableParallelism(), MAX_AUTO_THREADS) : settings.threads;
    const count = Math.min(wanted - 1, Math.floor(this.#file.size / this.#split.rangeBytes));
    const room = roomForWorkers();
    const setup = {
      module: input.kernel.module,
      file: this.#file,
      settings: { ...settings, transformHeader: undefined, resume: undefined },
      meta: this.#engine.meta as TableMeta,
      stage: this.#engine.stage?.inWorker,
    };
    while (this.#workers.length < Math.min(count, room)) this.#workers.push(new PoolWorker(threads, setup));
    if (room < count) this.#doWithout(new Error("ulimit -v leaves no room for it"));
    if (this.#split.waitsForWorkers) await Promise.all(this.#workers.map((worker) => worker.started()));
  }

  /** The calling thread reads whatever no worker does, so a host without threads costs only time. */
  #doWithout({ message, cause }: Error): void {
    if (this.#hasWarned || this.#engine.settings.threads === "auto") return;
    this.#hasWarned = true;
    const why = (cause as Error | undefined)?.message ?? message;
    this.#engine.warn(notice("no_threads", `A thread could not be started (${why}), so the file is read without it.`));
  }

  #idlestWorker(): PoolWorker | undefined {
    let idlest: PoolWorker | undefined;
    for (const worker of this.#workers) {
      if (worker.isReady && worker.load < (idlest?.load ?? RANGES_AHEAD)) idlest = worker;
      if (worker.failureToStart) this.#doWithout(worker.failureToStart);
    }
    return idlest;
  }

  #assignRanges(position: number): void {
    const { meta, rows, settings } = this.#engine as Engine & { meta: TableMeta };
    // A footer is left to the calling thread.
    const size = this.#file.size - (settings.skipFooter > 0 ? this.#split.rangeBytes * 2 : 0);
    for (let worker = this.#idlestWorker(); worker && this.#frontier < size; worker = this.#idlestWorker()) {
      const from = Math.max(this.#frontier, position) + Math.floor(this.#gap);
      const start = guessRowStart(this.#file.descriptor, from, meta.dialect);
      const to = (start ?? from) + this.#split.rangeBytes;
      const end = to >= this.#file.size ? this.#file.size : guessRowStart(this.#file.descriptor, to, meta.dialect);
      this.#frontier = end ?? to;
      if (start === undefined || end === undefined || end > size) continue;
      worker.request({
        start,
        end,
        descriptionsLeft: rows?.descriptionsLeft ?? 0,
        workerState: rows?.stage?.workerState?.(),
      });
      this.#assignments.push({ start, worker });
    }
  }
}

import { closeSync, openSync, readSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { CsvError } from "../base/errors.js";
import { show } from "../base/text.js";
import type { Engine } from "../read/engine/engine.js";
import { chunkFeed, type Feed, OPEN_FEED } from "../read/stream/feed.js";
import { iterate } from "../source/chunk-readers.js";
import { Gunzipper, isGzip } from "../source/gunzip.js";
import { CAN_REOPEN } from "../source/replay.js";
import { streamChunks } from "./stream-chunks.js";
import type { OpenFile } from "./threads/protocol.js";
import { DEFAULT_SPLIT, isWorthSplitting, type Split, WorkerPool } from "./threads/worker-pool.js";
import type { FileSource } from "./types.js";

/** Reads a regular file straight into the kernel's memory. A read from the page cache is too short to be worth a trip to the thread pool. */
class RegularFileFeed implements Feed {
  readonly ownsSource = true;
  readonly totalBytes: number;
  bytesRead = 0;
  readonly #file: OpenFile;
  readonly #split: Split;
  #pool: WorkerPool | undefined;
  #closing: Promise<void> | undefined;

  constructor(file: OpenFile, split: Split) {
    this.#file = file;
    this.totalBytes = file.size;
    this.#split = split;
  }

  fill(engine: Engine): void | Promise<void> {
    const { input, sourceDecoder, rows, settings } = engine;
    const passed = Math.min(engine.bytesToPass, this.totalBytes - this.bytesRead);
    if (passed > 0) {
      engine.passOver(passed);
      this.bytesRead += passed;
    }
    // No range is sure to be free of a footer, but `infer` only looks for a short one. Hints for the first row need its own line number.
    const mayHaveFooter = settings.skipFooter > 0 && !rows?.stage?.countFooter;
    const canSplit =
      rows && sourceDecoder.isVerbatim && !mayHaveFooter && input.line > (engine.meta?.firstRowLine ?? 0);
    if (canSplit && !this.#pool && isWorthSplitting(settings.threads, this.totalBytes, this.#split)) {
      this.#pool = new WorkerPool(engine, this.#file, this.#split);
    }
    const pool = sourceDecoder.isVerbatim ? this.#pool : undefined;
    const ownBytes = pool ? pool.ownBytesFrom(this.bytesRead) : Infinity;
    if (pool && ownBytes === 0) {
      return pool.adoptNext().then(() => {
        this.bytesRead = input.offset + input.length;
      });
    }
    const wanted = Math.min(engine.wantedBytes, ownBytes, this.#split.rangeBytes);
    const size = readSync(this.#file.descriptor, input.reserve(wanted), 0, wanted, this.bytesRead);
    this.bytesRead += size;
    if (size > 0) sourceDecoder.commit(size);
    else sourceDecoder.end();
  }

  close(): Promise<void> {
    // The workers read through the same descriptor, so they go first.
    this.#closing ??= Promise.resolve(this.#pool?.terminate()).then(() => closeSync(this.#file.descriptor));
    return this.#closing;
  }
}

function streamFeed(path: string | URL, size: number | undefined): Feed {
  return Object.assign(chunkFeed(streamChunks(path), size), { ownsSource: true });
}

function openFileFeed(path: string | URL, split: Split): Feed {
  const stats = statSync(path, { bigint: true });
  const size = Number(stats.size);
  if (!stats.isFile()) return streamFeed(path, undefined);
  const descriptor = openSync(path, "r");
  let feed: Feed | undefined;
  try {
    const head = new Uint8Array(2);
    readSync(descriptor, head, 0, head.length, 0);
    const file = {
      descriptor,
      path: typeof path === "string" ? resolve(path) : fileURLToPath(path),
      size,
      inode: stats.ino,
    };
    feed = isGzip(head) ? undefined : new RegularFileFeed(file, split);
  } finally {
    if (!feed) closeSync(descriptor);
  }
  return feed ?? streamFeed(path, size);
}

export function fileSource(path: string | URL, split: Split = DEFAULT_SPLIT): FileSource {
  if (typeof path !== "string" && !(path instanceof URL))
    throw new CsvError("bad_option", `fromFile takes a path or a file URL, not ${show(path)}.`);
  const source = {
    name: typeof path === "string" ? path : decodeURIComponent(path.pathname),
    [OPEN_FEED]: (): Feed => openFileFeed(path, split),
    [CAN_REOPEN]: (): boolean => statSync(path).isFile(),
    [Symbol.asyncIterator]: (): AsyncIterator<Uint8Array> => iterate(new Gunzipper(streamChunks(path))),
  };
  return source;
}

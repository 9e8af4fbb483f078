// Turns every kind of source into a feed, which moves its bytes into an engine.
import { CsvError } from "../errors.js";
import { isRecord } from "../schema/rules.js";
import { show } from "../text.js";
import type { Engine } from "./engine.js";

export type Chunk = string | Uint8Array | ArrayBuffer;

/** A string is CSV text, never a path. `fromFile` and Node's streams are async iterables. */
export type Source = Chunk | Blob | Response | ReadableStream<Chunk> | AsyncIterable<Chunk> | Iterable<Chunk>;

export interface Feed {
  readonly totalBytes?: number;
  /** Given where it differs from what the engine has received. */
  readonly bytesRead?: number;
  /** Brings in about `engine.wantedBytes`, or ends the engine's intake. */
  fill(engine: Engine): void | Promise<void>;
  /** May be called twice, and while a `fill` is waiting. */
  close(): void | Promise<void>;
}

/** The method by which a source from another entry point opens its own feed. */
export const OPEN_FEED = Symbol.for("enumcsv.feed");

export interface ChunkReader {
  read(): IteratorResult<unknown> | Promise<IteratorResult<unknown>>;
  close(): unknown;
}

function isBuffer(value: unknown): value is ArrayBuffer {
  return /ArrayBuffer\]$/.test(Object.prototype.toString.call(value));
}

export function isChunk(value: unknown): value is Chunk {
  return typeof value === "string" || ArrayBuffer.isView(value) || isBuffer(value);
}

export function toChunk(value: unknown): string | Uint8Array {
  if (typeof value === "string") return value;
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  if (isBuffer(value)) return new Uint8Array(value);
  throw new CsvError("bad_option", `Expected text or bytes, not ${show(value)}.`);
}

/** Pushes as much of a chunk as the engine wants, and returns the rest. */
export function pushPart(engine: Engine, chunk: string | Uint8Array): string | Uint8Array {
  const size = engine.wantedBytes;
  if (typeof chunk === "string") {
    engine.intake.pushText(chunk.slice(0, size));
    return chunk.slice(size);
  }
  engine.intake.pushBytes(chunk.subarray(0, size));
  return chunk.subarray(size);
}

export function chunkFeed(reader: ChunkReader, totalBytes?: number): Feed {
  let rest: string | Uint8Array = "";
  let isClosed = false;
  let isWaiting = false;
  return {
    totalBytes,
    async fill(engine) {
      if (rest.length === 0) {
        isWaiting = true;
        const { done, value } = await reader.read();
        isWaiting = false;
        // After an abort the engine's memory may already serve another read.
        if (isClosed) return;
        if (done) return engine.intake.end();
        rest = toChunk(value);
      }
      if (rest.length > 0) rest = pushPart(engine, rest);
    },
    async close() {
      if (isClosed) return;
      isClosed = true;
      const closing = (async () => reader.close())().catch(() => {});
      // A generator that is waiting for data does not return before it has some.
      if (!isWaiting) await closing;
    },
  };
}

function streamReader(stream: ReadableStream): ChunkReader {
  const reader = stream.getReader();
  return {
    read: () => reader.read() as Promise<IteratorResult<unknown>>,
    close: () => reader.cancel().finally(() => reader.releaseLock()),
  };
}

function iterableReader(
  source: Partial<AsyncIterable<unknown> & Iterable<unknown> & { destroy(): void }>,
): ChunkReader {
  const iterator = source[Symbol.asyncIterator]?.() ?? (source as Iterable<unknown>)[Symbol.iterator]();
  return {
    read: () => iterator.next(),
    close() {
      source.destroy?.();
      return iterator.return?.();
    },
  };
}

/** The stored size of a response's body, where its headers tell. Throws for an error page, which is not the file. */
export function checkResponse(response: Response): number | undefined {
  if (!response.ok) {
    response.body?.cancel().catch(() => {});
    throw new CsvError("bad_option", `The response has the status ${response.status}, so its body is not the file.`);
  }
  return response.headers.has("content-encoding")
    ? undefined
    : Number(response.headers.get("content-length")) || undefined;
}

export function isResponse(source: unknown): source is Response {
  return isRecord(source) && "ok" in source && "body" in source;
}

export function isBlob(source: unknown): source is Blob {
  return isRecord(source) && typeof source.stream === "function" && typeof source.size === "number";
}

export function chunksOf(source: unknown): [reader: ChunkReader, totalBytes?: number] {
  if (isChunk(source)) return [iterableReader([source]), typeof source === "string" ? undefined : source.byteLength];
  if (isBlob(source)) return [streamReader(source.stream()), source.size];
  if (isResponse(source)) {
    const totalBytes = checkResponse(source);
    return [chunksOf(source.body ?? [])[0], totalBytes];
  }
  if (typeof source === "object" && source !== null) {
    if ("getReader" in source) return [streamReader(source as ReadableStream)];
    if (Symbol.asyncIterator in source || Symbol.iterator in source)
      return [iterableReader(source as Iterable<unknown>)];
  }
  const hint = source instanceof Promise ? "Await the promise first." : "For a path, use fromFile from enumcsv/node.";
  throw new CsvError(
    "bad_option",
    `A source is text, bytes, a Blob, a Response, a stream or an iterable of chunks, not ${show(source)}. ${hint}`,
  );
}

export function openFeed(source: unknown): Feed {
  const open = isRecord(source) ? (Reflect.get(source, OPEN_FEED) as (() => Feed) | undefined) : undefined;
  return open ? open() : chunkFeed(...chunksOf(source));
}

/** The name that errors show: a `File`'s, or the path given to `fromFile`. */
export function nameOf(source: unknown): string | undefined {
  return isRecord(source) && typeof source.name === "string" ? source.name : undefined;
}

// Reads every kind of source as a series of chunks.
import { CsvError } from "../base/errors.js";
import { isRecord } from "../base/rules.js";
import { show } from "../base/text.js";

const BLOB_CHUNK_BYTES = 2 ** 19;

export type Chunk = string | Uint8Array | ArrayBuffer;

/** A string is CSV text, never a path. `fromFile` and Node's streams are async iterables. */
export type Source = Chunk | Blob | Response | ReadableStream<Chunk> | AsyncIterable<Chunk> | Iterable<Chunk>;

export interface ChunkReader {
  /** A chunk may be overwritten by the next. */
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

function streamReader(stream: ReadableStream): ChunkReader {
  const reader = stream.getReader();
  return {
    read: () => reader.read() as Promise<IteratorResult<unknown>>,
    close: () => reader.cancel().finally(() => reader.releaseLock()),
  };
}

/** Reads into one buffer over and over. In Chromium that is over twice as fast as taking the stream's own chunks. */
function blobReader(blob: Blob): ChunkReader {
  const stream = blob.stream();
  let reader: ReadableStreamBYOBReader;
  try {
    // Only a browser gains by it, and some have no such reader.
    if (!("FileReader" in globalThis)) return streamReader(stream);
    reader = stream.getReader({ mode: "byob" });
  } catch {
    return streamReader(stream);
  }
  let buffer = new ArrayBuffer(BLOB_CHUNK_BYTES);
  return {
    async read() {
      let filled = 0;
      for (let size = 1; size > 0 && filled < BLOB_CHUNK_BYTES; filled += size) {
        const { value = new Uint8Array(0) } = await reader.read(new Uint8Array(buffer, filled));
        buffer = value.buffer;
        size = value.length;
      }
      return { done: filled === 0, value: new Uint8Array(buffer, 0, filled) } as IteratorResult<unknown>;
    },
    close: () => reader.cancel(),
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
function checkResponse(response: Response): number | undefined {
  if (!response.ok) {
    response.body?.cancel().catch(() => {});
    throw new CsvError("bad_option", `The response has the status ${response.status}, so its body is not the file.`);
  }
  return response.headers.has("content-encoding")
    ? undefined
    : Number(response.headers.get("content-length")) || undefined;
}

function isResponse(source: unknown): source is Response {
  return isRecord(source) && "ok" in source && "body" in source;
}

export function isBlob(source: unknown): source is Blob {
  return isRecord(source) && typeof source.stream === "function" && typeof source.size === "number";
}

export function chunksOf(source: unknown): [reader: ChunkReader, totalBytes?: number] {
  if (isChunk(source)) return [iterableReader([source]), typeof source === "string" ? undefined : source.byteLength];
  if (isBlob(source)) return [blobReader(source), source.size];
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

/** The name that errors show: a `File`'s, or the path given to `fromFile`. */
export function nameOf(source: unknown): string | undefined {
  return isRecord(source) && typeof source.name === "string" ? source.name : undefined;
}

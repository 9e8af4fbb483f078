// Reads every kind of source as a series of chunks.

import { CsvError } from "../base/errors.js";
import { isRecord } from "../base/rules.js";
import { show } from "../base/text.js";
import type { ChunkReader } from "./chunk-readers.js";
import { alreadyRead, blobReader, closeQuietly, iterableReader, streamReader } from "./chunk-readers.js";

const PATH_OR_URL =
  /^(?:(?:https?|file):\/\/\S+|(?:\.{0,2}\/|~\/|[a-z]:\\)[^,;\t\r\n]+|[^,;\t\r\n]+\.(?:[ctp]sv|txt|dat|gz))$/i;
const MAX_PATH_LENGTH = 1024;

export type Chunk = string | Uint8Array | ArrayBuffer;

/** A string is CSV text, never a path. `fromFile` and Node's streams are async iterables. */
export type Source = Chunk | Blob | Request | Response | ReadableStream<Chunk> | AsyncIterable<Chunk> | Iterable<Chunk>;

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

/** A `Request` or a `Response`. The body of an error page is not the file. */
function bodyOf(message: Request | Response): [reader: ChunkReader, totalBytes?: number] {
  if (message.bodyUsed) throw alreadyRead("body");
  const [reader] = chunksOf(message.body ?? []);
  if ("ok" in message && !message.ok) {
    void closeQuietly(reader);
    throw new CsvError("bad_option", `The response has the status ${message.status}, so its body is not the file.`);
  }
  const { headers } = message;
  return [reader, headers.has("content-encoding") ? undefined : Number(headers.get("content-length")) || undefined];
}

function hasBody(source: unknown): source is Request | Response {
  return isRecord(source) && ("ok" in source || "bodyUsed" in source) && "body" in source;
}

export function isBlob(source: unknown): source is Blob {
  return isRecord(source) && typeof source.stream === "function" && typeof source.size === "number";
}

export function chunksOf(source: unknown): [reader: ChunkReader, totalBytes?: number] {
  if (isChunk(source)) return [iterableReader([source]), typeof source === "string" ? undefined : source.byteLength];
  if (isBlob(source)) return [blobReader(source), source.size];
  if (hasBody(source)) return bodyOf(source);
  if (Object.prototype.toString.call(source) === "[object FormData]")
    throw new CsvError("bad_option", 'A form is no source. Take the file out of it first, with form.get("file").');
  if (typeof source === "object" && source !== null) {
    if ("getReader" in source) return [streamReader(source as ReadableStream)];
    if (Symbol.asyncIterator in source || Symbol.iterator in source)
      return [iterableReader(source as Iterable<unknown>)];
  }
  const hint = source instanceof Promise ? "Await the promise first." : "For a path, use fromFile from enumcsv/node.";
  throw new CsvError(
    "bad_option",
    `A source is text, bytes, a Blob, a Request, a Response, a stream or an iterable of chunks, not ${show(source)}. ${hint}`,
  );
}

/** The name that errors show: a `File`'s, or the path given to `fromFile`. */
export function nameOf(source: unknown): string | undefined {
  return isRecord(source) && typeof source.name === "string" ? source.name : undefined;
}

/** Closes a source that will not be read after all. */
export function discard(source: unknown): void {
  try {
    void closeQuietly(chunksOf(source)[0]);
  } catch {
    // A source that cannot be opened has nothing to close.
  }
}

/** Runs the checks that come before a read. If one throws, the source is closed, as after any other error. */
export function closingOnError<Result>(source: unknown, prepare: () => Result): Result {
  try {
    return prepare();
  } catch (error) {
    discard(source);
    throw error;
  }
}

/** A server may send the whole file under the status 206 too. */
function isPartial(response: Response): boolean {
  const [, last, size] = /^bytes 0-(\d+)\/(\d+)$/i.exec(response.headers.get("content-range") ?? "") ?? [];
  return response.status === 206 && Number(last) + 1 !== Number(size);
}

/** Says why a source may not be the file that was meant. */
export function warningForSource(source: unknown): string | undefined {
  if (hasBody(source) && "status" in source && isPartial(source))
    return "The response has the status 206, so its body is only a part of the file. Fetch it without a Range header.";
  if (hasBody(source) && source.body === null)
    return `The ${"status" in source ? "response" : "request"} has no body, so it is read as an empty file.`;
  if (typeof source !== "string" || source.length > MAX_PATH_LENGTH || !PATH_OR_URL.test(source)) return undefined;
  return `A string is read as CSV text, and ${show(source)} looks like a path. For a file, use fromFile from enumcsv/node; for a URL, fetch.`;
}

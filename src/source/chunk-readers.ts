// Streams, blobs and iterables, each behind the same two calls.
import { CsvError } from "../base/errors.js";

const BLOB_CHUNK_BYTES = 2 ** 21;

export interface ChunkReader {
  /** A chunk may be overwritten by the next. */
  read(): IteratorResult<unknown> | Promise<IteratorResult<unknown>>;
  close(): unknown;
}

interface NodeStream {
  readonly readableEnded: boolean;
  /** Only a request that a server has received has both of these. */
  readonly httpVersion: string;
  readonly method: string | null;
  destroy(): void;
}

/** The streams and generators that an earlier read has ended. They would look like empty files. */
const spent = new WeakSet<object>();

export function alreadyRead(what: string): CsvError {
  return new CsvError("bad_option", `The ${what} has been read already. Open the source again for each read.`);
}

/** For a reader whose failure to close would only hide the error that ended the read. */
export async function closeQuietly(reader: ChunkReader): Promise<void> {
  try {
    await reader.close();
  } catch {}
}

export function streamReader(stream: ReadableStream): ChunkReader {
  if (stream.locked || spent.has(stream)) throw alreadyRead("stream");
  const reader = stream.getReader();
  spent.add(stream);
  return {
    read: () => reader.read() as Promise<IteratorResult<unknown>>,
    close: () => reader.cancel().finally(() => reader.releaseLock()),
  };
}

/** Reads into one buffer over and over. In Chromium that is over twice as fast as taking the stream's own chunks. */
export function blobReader(blob: Blob): ChunkReader {
  const stream = blob.stream();
  let reader: ReadableStreamBYOBReader;
  try {
    // Only a browser gains by it, and some have no such reader.
    if (!("FileReader" in globalThis)) return streamReader(stream);
    reader = stream.getReader({ mode: "byob" });
  } catch {
    return streamReader(stream);
  }
  let buffer = new ArrayBuffer(Math.min(BLOB_CHUNK_BYTES, blob.size + 1));
  return {
    async read() {
      let filled = 0;
      for (let size = 1; size > 0 && filled < buffer.byteLength; filled += size) {
        const { value = new Uint8Array(0) } = await reader.read(new Uint8Array(buffer, filled));
        buffer = value.buffer;
        size = value.length;
      }
      return { done: filled === 0, value: new Uint8Array(buffer, 0, filled) } as IteratorResult<unknown>;
    },
    close: () => reader.cancel(),
  };
}

/** Does what leaving `for await` does, which an iterator that is waiting or not yet started would put off. */
function destroy(stream: Partial<NodeStream>): void {
  // A request lets go of its socket first, as the response still needs that.
  if (stream.httpVersion && stream.method) Reflect.set(stream, "socket", null);
  stream.destroy?.();
}

export function iterableReader(source: Partial<AsyncIterable<unknown> & Iterable<unknown> & NodeStream>): ChunkReader {
  const iterator = source[Symbol.asyncIterator]?.() ?? (source as Iterable<unknown>)[Symbol.iterator]();
  if (source.readableEnded || spent.has(iterator)) throw alreadyRead("stream");
  return {
    read: () => iterator.next(),
    close() {
      if (iterator.return && /Generator\]$/.test(String(iterator))) spent.add(iterator);
      destroy(source);
      return iterator.return?.();
    },
  };
}

/** The chunks of a reader, which is closed when the loop over them ends. */
export async function* iterate<Item>(reader: ChunkReader): AsyncGenerator<Item, void> {
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value as Item;
  } finally {
    await closeQuietly(reader);
  }
}

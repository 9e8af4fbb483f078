// The chunks of input that cannot be read by position: pipes, standard input and gzip files.
// Modules that only they need are loaded on demand, to keep the import of `enumcsv/node` short.
import { createReadStream, fstatSync, open } from "node:fs";
import type { Readable } from "node:stream";
import { CsvError } from "../base/errors.js";
import type { ChunkReader } from "../source/source.js";

const CHUNK_BYTES = 2 ** 18;

export interface StreamChunks extends ChunkReader, AsyncIterable<Uint8Array> {
  /** The bytes read before any gunzipping. */
  readonly storedBytes: number;
}

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

export async function openStream(path: string | URL): Promise<Readable> {
  const fd = await new Promise<number>((resolve, reject) =>
    open(path, "r", (error, opened) => (error ? reject(error) : resolve(opened))),
  );
  // A file stream would hold a thread, and with it the process, until a silent writer wrote again.
  if (fstatSync(fd).isFIFO()) return new (await import("node:net")).Socket({ fd, readable: true, writable: false });
  return createReadStream("", { fd, highWaterMark: CHUNK_BYTES });
}

async function* gunzip(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const [{ createGunzip }, { pipeline }] = await Promise.all([import("node:zlib"), import("node:stream")]);
  try {
    // An error in either stage surfaces in the iteration.
    yield* pipeline(chunks, createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.startsWith("Z_")) throw error;
    throw new CsvError("bad_encoding", `The gzip data is damaged or cut short (${(error as Error).message}).`);
  }
}

export function streamChunks(openInput: () => Readable | Promise<Readable>): StreamChunks {
  let stream: Readable | undefined;
  let isClosed = false;
  let storedBytes = 0;

  async function* stored(): AsyncGenerator<Uint8Array> {
    stream = await openInput();
    if (isClosed) stream.destroy();
    let head: Uint8Array = new Uint8Array(0);
    for await (const chunk of stream) {
      const isHead = storedBytes < 2;
      storedBytes += chunk.length;
      if (isHead) head = Buffer.concat([head, chunk]);
      // The first chunk out is long enough to show the gzip mark.
      if (storedBytes >= 2) yield isHead ? head : chunk;
    }
    if (storedBytes === 1) yield head;
  }

  async function* plain(): AsyncGenerator<Uint8Array> {
    const rest = stored();
    try {
      const first = await rest.next();
      if (first.done) return;
      const all = (async function* () {
        yield first.value;
        yield* rest;
      })();
      yield* isGzip(first.value) ? gunzip(all) : all;
    } finally {
      stream?.destroy();
    }
  }

  const chunks = plain();
  return {
    get storedBytes() {
      return storedBytes;
    },
    read: () => chunks.next(),
    close() {
      isClosed = true;
      stream?.destroy();
      return chunks.return(undefined);
    },
    [Symbol.asyncIterator]: () => chunks,
  };
}

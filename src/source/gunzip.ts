import { CsvError } from "../base/errors.js";
import { builtinModule } from "../base/host.js";
import { joinBytes } from "../base/utf8.js";
import { type ChunkReader, closeQuietly, iterableReader, streamReader } from "./chunk-readers.js";
import { toChunk } from "./source.js";

const MARK_BYTES = 2;
const CHUNK_BYTES = 2 ** 18;

type Pull = () => Promise<Uint8Array | undefined>;

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

/** Where there is zlib it is faster, and like `gzip -d` it reads joined files and passes over padding. */
function inflate(pull: Pull): ChunkReader {
  const gunzip = builtinModule<typeof import("node:zlib")>("node:zlib")?.createGunzip({ chunkSize: CHUNK_BYTES });
  if (!gunzip) {
    const stored = new ReadableStream<BufferSource>({
      async pull(controller) {
        const chunk = await pull();
        if (chunk) controller.enqueue(chunk.slice());
        else controller.close();
      },
    });
    return streamReader(stored.pipeThrough(new DecompressionStream("gzip")));
  }
  (async () => {
    for (let chunk = await pull(); chunk && !gunzip.destroyed; chunk = await pull())
      await new Promise((resolve) => gunzip.write(chunk, resolve));
    gunzip.end();
  })().catch((error) => gunzip.destroy(error));
  return iterableReader(gunzip);
}

/** Gives the chunks of another reader, gunzipped if they start as gzip does. */
export class Gunzipper implements ChunkReader {
  /** The bytes read so far, if they are gzip. */
  storedBytes: number | undefined;
  readonly #stored: ChunkReader;
  #inflated: ChunkReader | undefined;
  /** Chunks that were looked at and are not given out yet. */
  #head: IteratorResult<unknown>[] | undefined;
  #sourceError: unknown;

  constructor(stored: ChunkReader) {
    this.#stored = stored;
  }

  async read(): Promise<IteratorResult<unknown>> {
    if (!this.#head) await this.#lookAtHead();
    if (!this.#inflated) return this.#readStored();
    try {
      return await this.#inflated.read();
    } catch (error) {
      const reason = `The gzip data is damaged or cut short (${(error as Error).message}).`;
      throw this.#sourceError ?? new CsvError("bad_encoding", reason);
    }
  }

  close(): unknown {
    if (this.#inflated) void closeQuietly(this.#inflated);
    return this.#stored.close();
  }

  #readStored(): ReturnType<ChunkReader["read"]> {
    return this.#head?.shift() ?? this.#stored.read();
  }

  async #lookAtHead(): Promise<void> {
    let bytes: Uint8Array = new Uint8Array(0);
    const after: IteratorResult<unknown>[] = [];
    while (bytes.length < MARK_BYTES && after.length === 0) {
      // The reader may overwrite what it gave before.
      bytes = bytes.slice();
      const next = await this.#stored.read();
      const chunk = next.done ? "" : toChunk(next.value);
      if (typeof chunk === "string") after.push(next);
      else bytes = bytes.length > 0 ? joinBytes([bytes, chunk]) : chunk;
    }
    this.#head = [{ done: false, value: bytes }, ...after];
    if (isGzip(bytes)) this.#inflated = inflate(() => this.#pullGzip());
  }

  async #pullGzip(): Promise<Uint8Array | undefined> {
    try {
      const { done, value } = await this.#readStored();
      const chunk = done ? undefined : (toChunk(value) as Uint8Array);
      this.storedBytes = (this.storedBytes ?? 0) + (chunk?.length ?? 0);
      return chunk;
    } catch (error) {
      this.#sourceError = error;
      throw error;
    }
  }
}

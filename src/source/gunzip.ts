import { CsvError } from "../base/errors.js";
import { joinBytes } from "../base/utf8.js";
import { type ChunkReader, closeQuietly } from "./chunk-readers.js";
import { inflate } from "./inflate.js";
import { toChunk } from "./source.js";

const MARK_BYTES = 2;

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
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
      throw this.#sourceError ?? (error instanceof CsvError ? error : new CsvError("bad_encoding", reason));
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

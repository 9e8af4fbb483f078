// With workers reading, copying the output into the system's cache is most of what the calling thread has left to do.
import { write } from "node:fs";
import { promisify } from "node:util";

/** As many as Node has threads for files. */
const MAX_AT_ONCE = 4;

/** Writes to a regular file on Node's own threads, each chunk at its own position. */
export class WriteBehind {
  readonly #descriptor: number;
  #position: number;
  /** Oldest first. Each gives its buffer back, to be filled again. */
  readonly #pending: Promise<Uint8Array>[] = [];

  constructor(descriptor: number, position: number) {
    this.#descriptor = descriptor;
    this.#position = position;
  }

  /** Resolves once the chunk is copied. A failure rejects a later call, or `finish`. */
  async write(chunk: Uint8Array): Promise<void> {
    const spare = this.#pending.length < MAX_AT_ONCE ? undefined : await this.#pending.shift();
    const buffer = spare && spare.length >= chunk.length ? spare : new Uint8Array(Math.ceil(chunk.length * 1.25));
    buffer.set(chunk);
    const writing = this.#writeAt(buffer, chunk.length, this.#position);
    writing.catch(() => {});
    this.#pending.push(writing);
    this.#position += chunk.length;
  }

  async finish(): Promise<void> {
    await Promise.all(this.#pending);
  }

  async #writeAt(buffer: Uint8Array, length: number, position: number): Promise<Uint8Array> {
    for (let done = 0; done < length; )
      done += (await promisify(write)(this.#descriptor, buffer, done, length - done, position + done)).bytesWritten;
    return buffer;
  }
}

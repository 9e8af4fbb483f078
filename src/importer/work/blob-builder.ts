const HELD_BYTES = 2 ** 24;

/** Gathers bytes into a blob, which the browser may keep on disk. */
export class BlobBuilder {
  readonly #blobs: Blob[] = [];
  readonly #held: BlobPart[] = [];
  #heldBytes = 0;

  add(part: Uint8Array<ArrayBuffer> | Blob): void {
    this.#held.push(part);
    this.#heldBytes += part instanceof Uint8Array ? part.length : 0;
    if (this.#heldBytes < HELD_BYTES) return;
    this.#blobs.push(new Blob(this.#held.splice(0)));
    this.#heldBytes = 0;
  }

  finish(start = ""): Blob {
    return new Blob([start, ...this.#blobs, ...this.#held], { type: "text/csv" });
  }
}

/** A growing buffer. Hot loops call `reserve` and then write to `bytes` and move `length` themselves. */
export class ByteSink {
  bytes = new Uint8Array(4096);
  length = 0;

  reserve(size: number): Uint8Array {
    if (this.length + size > this.bytes.length) {
      const larger = new Uint8Array((this.length + size) * 2);
      larger.set(this.bytes.subarray(0, this.length));
      this.bytes = larger;
    }
    return this.bytes;
  }

  /** For short pieces, where a loop beats the call to `set`. */
  append(piece: Uint8Array): void {
    const bytes = this.reserve(piece.length);
    const start = this.length;
    for (let at = 0; at < piece.length; at++) bytes[start + at] = piece[at];
    this.length = start + piece.length;
  }

  /**
   * Copies `start` to `end` of `source` up to the first byte that `isSpecial` marks, and returns where it stopped.
   * The room must be reserved.
   */
  appendPlain(source: Uint8Array, start: number, end: number, isSpecial: Uint8Array): number {
    const { bytes } = this;
    let out = this.length;
    let at = start;
    for (; at < end && isSpecial[source[at]] === 0; at++) bytes[out++] = source[at];
    this.length = out;
    return at;
  }

  /** Takes out all that was written from `start` on. */
  take(start = 0): Uint8Array<ArrayBuffer> {
    const taken = this.bytes.slice(start, this.length);
    this.length = start;
    return taken;
  }
}

/** A table for `appendPlain` that marks the first byte of each text. */
export function markBytes(pieces: readonly Uint8Array[]): Uint8Array {
  const table = new Uint8Array(256);
  for (const [first] of pieces) table[first] = 1;
  return table;
}

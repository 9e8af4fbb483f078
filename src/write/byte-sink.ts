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

  append(piece: Uint8Array): void {
    const bytes = this.reserve(piece.length);
    const start = this.length;
    // For a short piece, a loop beats the call.
    if (piece.length > 16) bytes.set(piece, start);
    else for (let at = 0; at < piece.length; at++) bytes[start + at] = piece[at];
    this.length += piece.length;
  }

  /** Takes out all that was written. The bytes are valid until the next write. */
  drain(): Uint8Array<ArrayBuffer> {
    const written = this.bytes.subarray(0, this.length);
    this.length = 0;
    return written;
  }
}

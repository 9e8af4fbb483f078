import { encodeUtf8 } from "../utf8.js";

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

  /** Returns where the piece starts. */
  append(piece: Uint8Array): number {
    const bytes = this.reserve(piece.length);
    const start = this.length;
    // For a short piece, a loop beats the call.
    if (piece.length > 16) bytes.set(piece, start);
    else for (let at = 0; at < piece.length; at++) bytes[start + at] = piece[at];
    this.length += piece.length;
    return start;
  }

  /** Copies from `source` up to the first byte that `marks` has, and returns where it stopped. The room must be reserved. */
  appendPlain(source: Uint8Array, start: number, end: number, marks: Uint8Array): number {
    const { bytes } = this;
    let out = this.length;
    let at = start;
    for (; at < end && marks[source[at]] === 0; at++) bytes[out++] = source[at];
    this.length = out;
    return at;
  }

  /** Takes out all that was written. The bytes are valid until the next write. */
  drain(): Uint8Array<ArrayBuffer> {
    const written = this.bytes.subarray(0, this.length);
    this.length = 0;
    return written;
  }
}

/** A table that marks the first byte of each text. */
export function markBytes(texts: Iterable<string>): Uint8Array {
  const marks = new Uint8Array(256);
  for (const text of texts) marks[encodeUtf8(text)[0]] = 1;
  return marks;
}

/** The first marked byte, or `end`. */
export function findMarked(bytes: Uint8Array, start: number, end: number, marks: Uint8Array): number {
  let at = start;
  while (at + 4 <= end && (marks[bytes[at]] | marks[bytes[at + 1]] | marks[bytes[at + 2]] | marks[bytes[at + 3]]) === 0)
    at += 4;
  while (at < end && marks[bytes[at]] === 0) at++;
  return at;
}

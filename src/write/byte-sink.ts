import { encodeUtf8 } from "../base/utf8.js";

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
    let out = this.length | 0;
    let at = start | 0;
    for (; at + 4 <= end; at += 4, out += 4) {
      const a = source[at];
      const b = source[at + 1];
      const c = source[at + 2];
      const d = source[at + 3];
      if (marks[a] | marks[b] | marks[c] | marks[d]) break;
      bytes[out] = a;
      bytes[out + 1] = b;
      bytes[out + 2] = c;
      bytes[out + 3] = d;
    }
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

const pairTables = new WeakMap<Uint8Array, Uint8Array>();

/** A table that marks each pair of bytes of which `marks` has either. */
function pairsOf(marks: Uint8Array): Uint8Array {
  let pairs = pairTables.get(marks);
  if (!pairs) {
    pairs = new Uint8Array(65536);
    const allMarked = new Uint8Array(256).fill(1);
    for (let high = 0; high < 256; high++) pairs.set(marks[high] ? allMarked : marks, high * 256);
    pairTables.set(marks, pairs);
  }
  return pairs;
}

/** Gives a function that finds the first marked byte from a position on, or the end. It tests eight bytes a step. */
export function markFinder(bytes: Uint8Array, marks: Uint8Array): (start: number) => number {
  const pairs = pairsOf(marks);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const end = bytes.length;
  return (start) => {
    let at = start | 0;
    for (; at + 8 <= end; at += 8) {
      const first = view.getInt32(at, true);
      const second = view.getInt32(at + 4, true);
      if (pairs[first & 0xffff] | pairs[first >>> 16] | pairs[second & 0xffff] | pairs[second >>> 16]) break;
    }
    while (at < end && marks[bytes[at]] === 0) at++;
    return at;
  };
}

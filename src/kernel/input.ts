import { CR, LF } from "../../assembly/abi.js";
import type { Kernel } from "./kernel.js";

const CACHE_LINE = 64;

/** The UTF-8 bytes that have arrived and are not read yet, in the kernel's memory. Positions count from the first of them. */
export class Input {
  readonly kernel: Kernel;
  /** The address of position 0. */
  address = 0;
  length = 0;
  /** The line and the byte offset of position 0 in the whole input. */
  line = 1;
  offset = 0;
  /** No more bytes will come, and the last is a line break. */
  isComplete = false;
  /** An offset at which a line is known to start, though the byte there has not arrived. */
  knownLineStart = -1;
  /** While this is set, it gets a copy of all that is consumed. */
  recording: Uint8Array[] | undefined;
  #bufferStart = 0;
  #capacity = 0;

  constructor(kernel: Kernel) {
    this.kernel = kernel;
  }

  /** Room for more bytes, valid until the next call into the kernel. `commit` says how much was used. */
  reserve(size: number): Uint8Array {
    const needed = this.length + size;
    const isCheapToMove = this.length * 8 <= this.address - this.#bufferStart;
    if (isCheapToMove || this.address + needed > this.#bufferStart + this.#capacity) {
      // Spare room in proportion to what is kept makes the moving linear overall.
      if (needed + this.length / 2 + CACHE_LINE > this.#capacity) {
        this.#capacity = Math.min(needed * 2 + CACHE_LINE, 2 ** 31 - 1);
        this.#bufferStart = this.kernel.wasm.allocate(this.#capacity);
      }
      // Keep the address aligned with the file offset: some processors copy four times slower if the two are a few bytes apart.
      const address = this.#bufferStart + (this.offset % CACHE_LINE);
      this.kernel.bytes.copyWithin(address, this.address, this.address + this.length);
      this.address = address;
    }
    return this.view(this.length, needed);
  }

  commit(size: number): void {
    this.length += size;
  }

  consume(size: number, lines: number = this.countLines(0, size)): void {
    this.recording?.push(this.copy(0, size));
    this.address += size;
    this.length -= size;
    this.offset += size;
    this.line += lines;
  }

  /** Drops the buffered bytes, and continues at another offset and line of the source. */
  jumpTo(offset: number, line: number): void {
    this.length = 0;
    this.offset = offset;
    this.line = line;
  }

  /** Takes back all the bytes, as if they had been written to `reserve` but not committed. Returns their number. */
  withdraw(): number {
    const { length } = this;
    this.length = 0;
    // The bytes are about to be transcoded, after which offsets no longer match the source's.
    this.knownLineStart = -1;
    return length;
  }

  view(start: number, end: number): Uint8Array {
    return this.kernel.bytes.subarray(this.address + start, this.address + end);
  }

  copy(start: number, end: number): Uint8Array {
    return this.kernel.bytes.slice(this.address + start, this.address + end);
  }

  text(start: number, end: number): string {
    return this.kernel.text(this.address + start, end - start);
  }

  byteAt(position: number): number {
    return this.kernel.bytes[this.address + position];
  }

  /** The bytes that can be scanned: all but a last CR, which may be half of a CRLF. */
  get settledLength(): number {
    const isOpen = !this.isComplete && this.offset + this.length !== this.knownLineStart;
    return isOpen && this.length > 0 && this.byteAt(this.length - 1) === CR ? this.length - 1 : this.length;
  }

  /** About `span` settled bytes, never cut inside a CRLF. */
  cutAt(span: number): number {
    const available = this.settledLength;
    return span >= available ? available : this.afterBreak(span - 1);
  }

  endsAt(position: number): boolean {
    return this.isComplete && position === this.length;
  }

  /** The position after the line break at `position`. */
  afterBreak(position: number): number {
    const isPair = this.byteAt(position) === CR && position + 1 < this.length && this.byteAt(position + 1) === LF;
    return position + (isPair ? 2 : 1);
  }

  /** Returns `end` if it finds nothing, as do `findNonAscii` and `findBadUtf8`. */
  findBreak(start: number, end: number): number {
    return this.kernel.wasm.findBreak(this.address + start, this.address + end) - this.address;
  }

  findNonAscii(start: number, end: number): number {
    return this.kernel.wasm.findNonAscii(this.address + start, this.address + end) - this.address;
  }

  findBadUtf8(start: number, end: number): number {
    return this.kernel.wasm.findBadUtf8(this.address + start, this.address + end) - this.address;
  }

  /** Hashes the last bytes before `position`, in the way that stored positions of version 1 do. */
  hashBefore(position: number): number {
    return this.kernel.wasm.hashBefore(this.address, this.address + position);
  }

  lineAt(position: number): number {
    return this.line + this.countLines(0, position);
  }

  countLines(start: number, end: number): number {
    return this.kernel.wasm.countLines(this.address + start, this.address + end);
  }
}

import type { Kernel } from "./kernel.js";

/** Some bytes for each group or kind, in the kernel's memory, which start as zeros. */
export class PerGroup {
  address = 0;
  readonly #kernel: Kernel;
  readonly #bytesEach: number;
  #size = 0;

  constructor(kernel: Kernel, bytesEach: number) {
    this.#kernel = kernel;
    this.#bytesEach = bytesEach;
  }

  /** Returns the address, which may have moved. */
  roomFor(groupCount: number): number {
    if (groupCount * this.#bytesEach <= this.#size) return this.address;
    const [old, oldSize] = [this.address, this.#size];
    this.#size = Math.max(groupCount * this.#bytesEach, oldSize * 2);
    this.address = this.#kernel.wasm.allocateZeroed(this.#size);
    this.#kernel.bytes.copyWithin(this.address, old, old + oldSize);
    return this.address;
  }

  /** Makes zeros again of the groups from `first` up to `end`, or of all. */
  clear(first = 0, end: number = this.#size / this.#bytesEach): void {
    this.#kernel.bytes.fill(0, this.address + first * this.#bytesEach, this.address + end * this.#bytesEach);
  }

  of(group: number): DataView {
    return new DataView(this.#kernel.bytes.buffer, this.address + group * this.#bytesEach, this.#bytesEach);
  }
}

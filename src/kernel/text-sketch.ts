import { SKETCH_BITS } from "../../assembly/abi.js";
import type { Kernel } from "./kernel.js";

const SIZE = 2 ** SKETCH_BITS;

/** Estimates how many different texts a field has, to within a tenth or so, at a small cost for each cell. */
export class TextSketch {
  /** The cells that it has seen. */
  cells = 0;
  readonly #kernel: Kernel;
  readonly #field: number;
  readonly #address: number;

  constructor(kernel: Kernel, field: number) {
    this.#kernel = kernel;
    this.#field = field;
    this.#address = kernel.wasm.allocateZeroed(SIZE);
  }

  get #ranks(): Uint8Array {
    return this.#kernel.bytes.subarray(this.#address, this.#address + SIZE);
  }

  /** Takes the listed rows from `firstRow` on. */
  add(firstRow: number, rowCount: number): void {
    this.#kernel.wasm.sketchTexts(this.#field, firstRow, rowCount, this.#address);
    this.cells += rowCount - firstRow;
  }

  /** For another thread to merge. This sketch then starts again. */
  take(): Uint8Array {
    const ranks = this.#ranks.slice();
    this.#ranks.fill(0);
    return ranks;
  }

  merge(others: Uint8Array, cells: number): void {
    const ranks = this.#ranks;
    for (let at = 0; at < SIZE; at++) ranks[at] = Math.max(ranks[at], others[at]);
    this.cells += cells;
  }

  /** HyperLogLog's estimate. It is never much below the size of the sketch, which is no matter for a column of many texts. */
  get texts(): number {
    return (0.72 * SIZE * SIZE) / this.#ranks.reduce((sum, rank) => sum + 2 ** -rank, 0);
  }
}

import { Status } from "../../assembly/abi.js";
import type { CellFormat, ColumnRules } from "../column/cell-format.js";
import type { OrdinalArray } from "../column/column-data.js";
import { type CategoryBudget, ColumnDecoder, decodeColumns } from "./column-decoder.js";
import type { Kernel } from "./kernel.js";
import { loadColumn } from "./load-column.js";
import { PerGroup } from "./per-group.js";

/** The most characters that the examples of one counter may have in total. */
const MAX_CHARACTERS = 2 ** 24;

/** Sorts the cells of a field into kinds, by their text or by their pattern, and keeps the first cell of each kind. */
export class CellCounter {
  readonly examples: string[] = [];
  /** Whether the last `count` stopped because the examples are too long in total. `makeRoom` does not help then. */
  isOutOfBytes = false;
  readonly #kernel: Kernel;
  readonly #decoder: ColumnDecoder;
  readonly #probes: [address: number, count: number] | undefined;
  readonly #counts: PerGroup;
  #maxKinds: number;

  /** With `probes`, cells are grouped by pattern. Cells of one kind are then accepted by the same probe formats. */
  constructor(
    kernel: Kernel,
    field: number,
    rules: Pick<ColumnRules, "trim" | "nullValues">,
    maxKinds: number,
    probes?: readonly CellFormat[],
  ) {
    const budget: CategoryBudget = { maxCategories: Infinity, characters: MAX_CHARACTERS };
    const plan: ColumnRules = { ...rules, type: "category", match: "exact", nullable: true, maxLabels: maxKinds };
    this.#kernel = kernel;
    this.#decoder = new ColumnDecoder(kernel, plan, field, budget);
    this.#counts = new PerGroup(kernel, 8);
    this.#maxKinds = maxKinds;
    if (!probes) return;
    const columns = Uint32Array.from(probes, (format) => loadColumn(kernel, format, 0));
    this.#probes = [kernel.store(new Uint8Array(columns.buffer)), columns.length];
  }

  /**
   * Counts the listed rows from `firstRow` on, and stops at one whose new kind exceeds a limit. Returns that row, or `rowCount`.
   */
  count(firstRow: number, rowCount: number): number {
    const { wasm } = this.#kernel;
    if (this.#probes) wasm.groupByPattern(this.#decoder.address, ...this.#probes, firstRow);
    this.#decoder.keepCategories();
    const [{ ValueArray, address, newLabels = [] }] = decodeColumns(this.#kernel, [this.#decoder], rowCount);
    for (const label of newLabels) this.examples.push(label);
    const kinds = new ValueArray(this.#kernel.bytes.buffer, address, rowCount) as OrdinalArray;
    const overflowAt = this.examples.length === this.#maxKinds ? kinds.indexOf(this.#maxKinds, firstRow) : -1;
    const refusedAt = this.#decoder.states?.indexOf(Status.TooManyCategories, firstRow) ?? -1;
    const end = Math.min(overflowAt < 0 ? rowCount : overflowAt, refusedAt < 0 ? rowCount : refusedAt);
    this.isOutOfBytes = end === refusedAt;
    const width = ValueArray.BYTES_PER_ELEMENT;
    const counts = this.#counts.roomFor(this.examples.length + 1);
    wasm.countOrdinals(address + firstRow * width, width, end - firstRow, counts, this.examples.length);
    // Empty cells were counted in the slot after the last kind. It is cleared, as the next new kind will use it.
    this.#counts.clear(this.examples.length, this.examples.length + 1);
    return end;
  }

  /** For each example, the number of cells of its kind. Empty cells are not counted. */
  counts(): number[] {
    return Array.from(new BigInt64Array(this.#kernel.bytes.buffer, this.#counts.address, this.examples.length), Number);
  }

  /** Returns the counts so far, and resets them to 0. */
  takeCounts(): Uint32Array {
    const counts = new Uint32Array(this.examples.length);
    const { words } = this.#kernel;
    for (let kind = 0; kind < counts.length; kind++) counts[kind] = words[this.#counts.address / 4 + kind * 2];
    this.#counts.clear(0, counts.length);
    return counts;
  }

  /** The kind of another counter's example, or -1 if this counter has no such kind. */
  kindOf(example: string): number {
    const kernel = this.#kernel;
    const { address } = this.#decoder;
    const text = kernel.wasm.reserveCell(example.length * 3);
    kernel.wasm.setMaxMembers(address, this.examples.length);
    kernel.callbacks.addCategory = undefined;
    const kind = kernel.wasm.matchExample(address, text, kernel.write(example, text));
    kernel.wasm.setMaxMembers(address, this.#maxKinds);
    return kind < this.examples.length ? kind : -1;
  }

  /** Adds another counter's counts. `kinds` maps each of its kinds with a count above 0 to this counter's kind. */
  addCounts(counts: Uint32Array, kinds: readonly number[]): void {
    const halves = new Uint32Array(this.#kernel.bytes.buffer, this.#counts.address, this.examples.length * 2);
    for (let at = 0; at < counts.length; at++) {
      if (counts[at] === 0) continue;
      const low = halves[kinds[at] * 2] + counts[at];
      halves[kinds[at] * 2] = low;
      if (low >= 2 ** 32) halves[kinds[at] * 2 + 1]++;
    }
  }

  /**
   * Raises the limit on kinds. Those that the last `count` found are forgotten, but keep their counts: the next finds them again.
   */
  makeRoom(maxKinds: number): void {
    this.#decoder.forgetCategories(false);
    this.examples.length = this.#decoder.labelCount;
    this.#maxKinds = maxKinds;
    this.#kernel.wasm.setMaxMembers(this.#decoder.address, maxKinds);
  }
}

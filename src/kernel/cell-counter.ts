import { Status } from "../../assembly/abi.js";
import type { CellFormat, ColumnRules } from "../column/cell-format.js";
import type { OrdinalArray } from "../column/column-data.js";
import { type CategoryBudget, ColumnDecoder, decodeColumns } from "./column-decoder.js";
import type { Kernel } from "./kernel.js";
import { loadColumn } from "./load-column.js";
import { PerGroup } from "./per-group.js";

/** What the examples of one counter may come to. */
const MAX_CHARACTERS = 2 ** 24;

/** Sorts the cells of a field into kinds, by their text or by their pattern, and keeps the first cell of each kind. */
export class CellCounter {
  readonly examples: string[] = [];
  /** The last `count` has stopped because the examples are too long, which `makeRoom` does not cure. */
  isOutOfBytes = false;
  readonly #kernel: Kernel;
  readonly #decoder: ColumnDecoder;
  readonly #probes: [address: number, count: number] | undefined;
  readonly #counts: PerGroup;
  #maxKinds: number;

  /** With `probes` the kinds are patterns, and the cells of one are all read by the same probes. */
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

  /** Counts the listed rows from `firstRow` on, up to the first whose kind finds no room. Returns that row, or `rowCount`. */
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
    // That is where the empty cells went, and where the next kind will be.
    this.#counts.clear(this.examples.length, this.examples.length + 1);
    return end;
  }

  /** For each example, the cells of its kind. Empty cells are of none. */
  counts(): number[] {
    return Array.from(new BigInt64Array(this.#kernel.bytes.buffer, this.#counts.address, this.examples.length), Number);
  }

  /** The counts so far, which then start again. */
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

  /** `kinds` has this counter's kind for each of the counts that is not 0. */
  addCounts(counts: Uint32Array, kinds: readonly number[]): void {
    const halves = new Uint32Array(this.#kernel.bytes.buffer, this.#counts.address, this.examples.length * 2);
    for (let at = 0; at < counts.length; at++) {
      if (counts[at] === 0) continue;
      const low = halves[kinds[at] * 2] + counts[at];
      halves[kinds[at] * 2] = low;
      if (low >= 2 ** 32) halves[kinds[at] * 2 + 1]++;
    }
  }

  /** Forgets the kinds that the last `count` found, but not their counts. The next finds them again, and has more room. */
  makeRoom(maxKinds: number): void {
    this.#decoder.forgetCategories(false);
    this.examples.length = this.#decoder.labelCount;
    this.#maxKinds = maxKinds;
    this.#kernel.wasm.setMaxMembers(this.#decoder.address, maxKinds);
  }
}

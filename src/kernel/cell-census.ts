import type { CellFormat, ColumnRules } from "./cell-format.js";
import type { OrdinalArray } from "./column-data.js";
import { type CategoryBudget, ColumnDecoder, decodeColumns } from "./column-decoder.js";
import type { Kernel } from "./kernel.js";
import { loadColumn } from "./load-column.js";

/** Sorts the cells of a field into kinds, by their text or by their shape, and keeps the first cell of each kind. */
export class CellCensus {
  readonly examples: string[] = [];
  readonly #kernel: Kernel;
  readonly #decoder: ColumnDecoder;
  readonly #probes: [address: number, count: number] | undefined;
  #mostKinds: number;

  /** With `probes` the kinds are shapes, and the cells of one are all read by the same probes. */
  constructor(
    kernel: Kernel,
    field: number,
    rules: Pick<ColumnRules, "trim" | "nullValues">,
    mostKinds: number,
    probes?: readonly CellFormat[],
  ) {
    const unlimited: CategoryBudget = { maxCategories: Infinity, characters: Infinity };
    const plan: ColumnRules = { ...rules, type: "category", match: "exact", nullable: true, mostLabels: mostKinds };
    this.#kernel = kernel;
    this.#decoder = new ColumnDecoder(kernel, plan, field, unlimited);
    this.#mostKinds = mostKinds;
    if (!probes) return;
    const columns = Uint32Array.from(probes, (format) => loadColumn(kernel, format, 0));
    this.#probes = [kernel.store(new Uint8Array(columns.buffer)), columns.length];
  }

  /**
   * The kind of each listed row from `firstRow` on, valid until the next call into the kernel. A cell that finds no room is of the kind
   * `examples.length`, and an empty cell of a higher one. `overflowAt` is the place of the first of the former, or -1.
   */
  sort(firstRow: number, rowCount: number): { kinds: OrdinalArray; overflowAt: number } {
    if (this.#probes) this.#kernel.wasm.groupByShape(this.#decoder.address, ...this.#probes, firstRow);
    this.#decoder.keepCategories();
    const [{ ValueArray, address, newLabels = [] }] = decodeColumns(this.#kernel, [this.#decoder], rowCount);
    for (const label of newLabels) this.examples.push(label);
    const kinds = new ValueArray(this.#kernel.bytes.buffer, address, rowCount).subarray(firstRow) as OrdinalArray;
    return { kinds, overflowAt: this.examples.length === this.#mostKinds ? kinds.indexOf(this.#mostKinds) : -1 };
  }

  /** Undoes the last `sort`, so that it can be done again with more room. */
  makeRoom(mostKinds: number): void {
    this.#decoder.forgetCategories(false);
    this.examples.length = this.#decoder.labelCount;
    this.#mostKinds = mostKinds;
    this.#kernel.wasm.setMostMembers(this.#decoder.address, mostKinds);
  }
}

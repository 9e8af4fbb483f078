// Keeps each row's group, and each group's totals, in the kernel's memory.
import { Addend, GROUP_SLOTS } from "../../assembly/abi.js";
import { bytesOf } from "../base/utf8.js";
import type { OrdinalArray, ValueArray } from "../column/column-data.js";
import type { Kernel } from "./kernel.js";
import { PerGroup } from "./per-group.js";

/** The rows that are grouped at a time. */
export const MAX_GROUPED_ROWS = 2 ** 14;

/** Beyond this, a table with a word for every byte of every group would be mostly empty, and too large to be quick. */
const MAX_TABLED_GROUPS = 1024;

/** What one column has made of the groups before it. It spares most rows a call to the host. */
export interface KnownSplits {
  readonly table: PerGroup;
  /** For what the table cannot hold. It is made when it is first needed. */
  readonly cache: PerGroup;
}

export class Grouper {
  readonly #kernel: Kernel;
  readonly #groups: number;
  readonly #column: number;
  readonly #counts: PerGroup;
  #rowCount = 0;

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
    this.#groups = kernel.wasm.allocate(MAX_GROUPED_ROWS * 4);
    this.#column = kernel.wasm.allocate(MAX_GROUPED_ROWS * 8);
    this.#counts = new PerGroup(kernel, 8);
  }

  /** Takes the next rows, all in the group 0. */
  startRows(rowCount: number): void {
    this.#rowCount = rowCount;
    this.#kernel.bytes.fill(0, this.#groups, this.#groups + rowCount * 4);
  }

  newSplits(): KnownSplits {
    return { table: new PerGroup(this.#kernel, 256 * 4), cache: new PerGroup(this.#kernel, 16) };
  }

  /** Replaces each row's group, one of `groupCount`, by a finer one. */
  split(
    ordinals: OrdinalArray,
    known: KnownSplits,
    groupCount: number,
    finer: (group: number, ordinal: number) => number,
  ): void {
    const width = ordinals.BYTES_PER_ELEMENT;
    const isTabled = width === 1 && groupCount <= MAX_TABLED_GROUPS;
    const splits = isTabled ? known.table.roomFor(groupCount) : known.cache.roomFor(GROUP_SLOTS);
    const { wasm, bytes, words } = this.#kernel;
    bytes.set(bytesOf(ordinals), this.#column);
    for (let row = 0; ; ) {
      row = isTabled
        ? wasm.splitByBytes(this.#groups, this.#column, splits, row, this.#rowCount)
        : wasm.splitGroups(this.#groups, this.#column, width, splits, row, this.#rowCount);
      if (row === this.#rowCount) return;
      const [group, ordinal] = [words[this.#groups / 4 + row], ordinals[row]];
      if (isTabled) words[splits / 4 + group * 256 + ordinal] = ~finer(group, ordinal);
      else words.set([~group, ordinal, finer(group, ordinal)], wasm.splitSlot(splits, group, ordinal) / 4);
    }
  }

  countRows(groupCount: number): void {
    this.#kernel.wasm.countOrdinals(this.#groups, 4, this.#rowCount, this.#counts.roomFor(groupCount), groupCount);
  }

  countOf(group: number): number {
    return Number(this.#counts.of(group).getBigUint64(0, true));
  }

  newTotals(): PerGroup {
    return new PerGroup(this.#kernel, 16);
  }

  /** A null is 0 among the values. */
  add(totals: PerGroup, values: ValueArray, addend: Addend, groupCount: number): void {
    const address = totals.roomFor(groupCount);
    this.#kernel.bytes.set(bytesOf(values), this.#column);
    this.#kernel.wasm.addByGroup(address, this.#groups, this.#column, addend, this.#rowCount);
  }
}

/** A double for `Addend.Float`, and otherwise the exact total. */
export function totalOf(totals: PerGroup, group: number, addend: Addend): number | bigint {
  const view = totals.of(group);
  if (addend === Addend.Float) return view.getFloat64(0, true) + (view.getFloat64(8, true) || 0);
  return (view.getBigInt64(8, true) << 64n) + view.getBigUint64(0, true);
}

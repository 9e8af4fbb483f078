import type { EnumValue } from "../enum/types.js";
import { type ColumnPlan, mayBeNull } from "../schema/column-plan.js";
import { decodeUtf8 } from "../utf8.js";
import { type ColumnData, nullOrdinalOf, type OrdinalArray } from "./batch.js";
import type { EnumColumn, ScalarColumn, StringColumn } from "./types.js";

/** Strings are cut from pieces of about this size, so a kept string pins no more than that. */
const PIECE_BYTES = 1024;

function noSuchRow(index: number, length: number): never {
  throw new RangeError(`There is no row ${index} in a table of ${length}.`);
}

export class Ordinals implements EnumColumn {
  readonly type: "enum" | "category";
  readonly length: number;
  readonly fallbackCount: number;
  readonly ordinals: OrdinalArray;
  /** A category's list is shared with later batches, which add to it. */
  readonly #allLabels: readonly string[];
  readonly #labelCount: number;
  readonly #values: readonly EnumValue[];
  readonly #nullOrdinal: number;
  #labels: readonly string[] | undefined;

  constructor(plan: ColumnPlan, data: ColumnData, labels: readonly string[]) {
    this.type = plan.members ? "enum" : "category";
    this.length = data.values.length;
    this.fallbackCount = data.fallbackCount;
    this.ordinals = data.values as OrdinalArray;
    this.#allLabels = labels;
    this.#labelCount = labels.length;
    this.#labels = plan.members?.labels;
    this.#values = plan.members?.values ?? labels;
    this.#nullOrdinal = mayBeNull(plan) ? nullOrdinalOf(this.ordinals) : -1;
  }

  get labels(): readonly string[] {
    this.#labels ??= this.#allLabels.slice(0, this.#labelCount);
    return this.#labels;
  }

  get(index: number): EnumValue | null {
    const ordinal = this.ordinals[index] ?? noSuchRow(index, this.length);
    return ordinal === this.#nullOrdinal ? null : this.#values[ordinal];
  }

  isNull(index: number): boolean {
    return this.ordinals[index] === this.#nullOrdinal;
  }

  counts(): number[] {
    const { ordinals } = this;
    const counts = new Array<number>(this.#labelCount).fill(0);
    for (let index = 0; index < ordinals.length; index++) {
      const ordinal = ordinals[index];
      if (ordinal < counts.length) counts[ordinal]++;
    }
    return counts;
  }
}

export class Strings implements StringColumn {
  readonly type = "string";
  readonly length: number;
  readonly fallbackCount: number;
  readonly #text: Uint8Array;
  readonly #offsets: Uint32Array;
  readonly #nulls: Uint8Array | undefined;
  #piece = "";
  #pieceStart = 0;
  #pieceEnd = 0;
  /** Where the cells of the piece start in it, less `#base`, from the row `#firstRow` on. */
  #bounds: Uint32Array;
  #base = 0;
  #firstRow = 0;

  constructor(data: ColumnData) {
    this.length = data.values.length - 1;
    this.fallbackCount = data.fallbackCount;
    this.#text = data.text as Uint8Array;
    this.#offsets = this.#bounds = data.values as Uint32Array;
    this.#nulls = data.nulls;
  }

  get(index: number): string | null {
    if (!(index >= this.#pieceStart && index < this.#pieceEnd)) this.#decodeFrom(index);
    if (this.#nulls?.[index]) return null;
    const at = index - this.#firstRow;
    return this.#piece.substring(
      (this.#bounds[at] ?? noSuchRow(index, this.length)) - this.#base,
      this.#bounds[at + 1] - this.#base,
    );
  }

  isNull(index: number): boolean {
    return this.#nulls?.[index] === 1;
  }

  #decodeFrom(first: number): void {
    const offsets = this.#offsets;
    if (offsets[first] === undefined || first === this.length) noSuchRow(first, this.length);
    const last = Math.min(this.length, first + PIECE_BYTES / 4);
    let end = first + 1;
    while (end < last && offsets[end + 1] - offsets[first] <= PIECE_BYTES) end++;
    this.#piece = decodeUtf8(this.#text.subarray(offsets[first], offsets[end]));
    this.#pieceStart = first;
    this.#pieceEnd = end;
    const isAscii = this.#piece.length === offsets[end] - offsets[first];
    this.#bounds = isAscii ? offsets : this.#countCodeUnits(first, end);
    this.#base = isAscii ? offsets[first] : 0;
    this.#firstRow = isAscii ? 0 : first;
  }

  #countCodeUnits(first: number, end: number): Uint32Array {
    const bounds = new Uint32Array(end - first + 1);
    const text = this.#text;
    let units = 0;
    for (let row = first, at = this.#offsets[first]; row < end; row++) {
      for (const cellEnd = this.#offsets[row + 1]; at < cellEnd; at++) {
        if ((text[at] & 0xc0) !== 0x80) units += text[at] >= 0xf0 ? 2 : 1;
      }
      bounds[row - first + 1] = units;
    }
    return bounds;
  }
}

export class Scalars implements ScalarColumn {
  readonly type: ScalarColumn["type"];
  readonly length: number;
  readonly fallbackCount: number;
  readonly values: ScalarColumn["values"];
  readonly #nulls: Uint8Array | undefined;

  constructor(plan: ColumnPlan, data: ColumnData) {
    this.type = plan.type as ScalarColumn["type"];
    this.length = data.values.length;
    this.fallbackCount = data.fallbackCount;
    this.values = data.values as ScalarColumn["values"];
    this.#nulls = data.nulls;
  }

  get(index: number): number | bigint | boolean | Date | null {
    const value = this.values[index] ?? noSuchRow(index, this.length);
    if (this.#nulls?.[index]) return null;
    if (this.type === "date") return new Date(value as number);
    return this.type === "boolean" ? value === 1 : value;
  }

  isNull(index: number): boolean {
    return this.#nulls?.[index] === 1;
  }
}

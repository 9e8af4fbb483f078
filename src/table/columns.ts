import type { EnumValue } from "../enum/types.js";
import { formatUnits, mayBeNull } from "../kernel/cell-format.js";
import { type ColumnData, nullOrdinalOf, type OrdinalArray, reachOf } from "../kernel/column-data.js";
import type { ColumnPlan } from "../schema/column-plan.js";
import { BaseColumn } from "./base-column.js";
import type { DecimalColumn, EnumColumn, ListColumn, ScalarColumn } from "./types.js";

function countEach(ordinals: OrdinalArray, start: number, counts: number[]): void {
  for (let row = start; row < ordinals.length; row++) if (ordinals[row] < counts.length) counts[ordinals[row]]++;
}

const LANES = new Uint32Array(4 * 256);

/** Four rows a step, each with its own counters, so that a run of one member does not wait on one counter. */
function countBytes(ordinals: Uint8Array, counts: number[]): void {
  const words = new Uint32Array(ordinals.buffer, ordinals.byteOffset, ordinals.length >>> 2);
  const lanes = LANES.fill(0);
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    lanes[word & 255]++;
    lanes[256 + ((word >>> 8) & 255)]++;
    lanes[512 + ((word >>> 16) & 255)]++;
    lanes[768 + (word >>> 24)]++;
  }
  for (let at = 0; at < counts.length; at++)
    counts[at] = lanes[at] + lanes[256 + at] + lanes[512 + at] + lanes[768 + at];
  countEach(ordinals, words.length * 4, counts);
}

abstract class MemberColumn<Value> extends BaseColumn<Value> {
  declare readonly type: "enum" | "category";
  declare readonly ordinals: OrdinalArray;
  /** A category's list is shared with later batches, which add to it. */
  readonly #allLabels: readonly string[];
  readonly #labelCount: number;
  declare protected readonly members: readonly EnumValue[];
  #labels: readonly string[] | undefined;

  constructor(plan: ColumnPlan, data: ColumnData, labels: readonly string[]) {
    super(data.values.length - (data.items ? 1 : 0), data.fallbackCount);
    this.type = plan.members ? "enum" : "category";
    this.ordinals = data.items ?? (data.values as OrdinalArray);
    this.#allLabels = labels;
    this.#labelCount = reachOf(plan, data, labels);
    this.#labels = plan.members?.labels;
    this.members = plan.members?.values ?? labels;
  }

  get labels(): readonly string[] {
    this.#labels ??= this.#allLabels.slice(0, this.#labelCount);
    return this.#labels;
  }

  counts(): number[] {
    const counts = new Array<number>(this.#labelCount).fill(0);
    if (this.ordinals instanceof Uint8Array) countBytes(this.ordinals, counts);
    else countEach(this.ordinals, 0, counts);
    return counts;
  }
}

export class Ordinals extends MemberColumn<EnumValue | null> implements EnumColumn {
  readonly #nullOrdinal: number;

  constructor(plan: ColumnPlan, data: ColumnData, labels: readonly string[]) {
    super(plan, data, labels);
    this.#nullOrdinal = mayBeNull(plan) ? nullOrdinalOf(this.ordinals) : -1;
  }

  get(index: number): EnumValue | null {
    const ordinal = this.ordinals[index] ?? this.noSuchRow(index);
    return ordinal === this.#nullOrdinal ? null : this.members[ordinal];
  }

  isNull(index: number): boolean {
    return this.ordinals[index] === this.#nullOrdinal;
  }
}

export class Lists extends MemberColumn<EnumValue[] | null> implements ListColumn {
  readonly offsets: Uint32Array;
  readonly #nulls: Uint8Array | undefined;

  constructor(plan: ColumnPlan, data: ColumnData, labels: readonly string[]) {
    super(plan, data, labels);
    this.offsets = data.values as Uint32Array;
    this.#nulls = data.nulls;
  }

  get(index: number): EnumValue[] | null {
    if (index >>> 0 !== index || index >= this.length) this.noSuchRow(index);
    if (this.isNull(index)) return null;
    const items: EnumValue[] = [];
    for (let at = this.offsets[index]; at < this.offsets[index + 1]; at++) items.push(this.members[this.ordinals[at]]);
    return items;
  }

  isNull(index: number): boolean {
    return this.#nulls?.[index] === 1;
  }
}

export class Decimals extends BaseColumn<string | null> implements DecimalColumn {
  readonly type = "decimal";
  readonly values: BigInt64Array;
  readonly scale: number;
  readonly #nulls: Uint8Array | undefined;

  constructor({ scale = 0 }: ColumnPlan, data: ColumnData) {
    super(data.values.length, data.fallbackCount);
    this.values = data.values as BigInt64Array;
    this.scale = scale;
    this.#nulls = data.nulls;
  }

  get(index: number): string | null {
    const units = this.values[index] ?? this.noSuchRow(index);
    return this.isNull(index) ? null : formatUnits(units, this.scale);
  }

  isNull(index: number): boolean {
    return this.#nulls?.[index] === 1;
  }
}

export class Scalars extends BaseColumn<number | bigint | boolean | Date | null> implements ScalarColumn {
  readonly type: ScalarColumn["type"];
  readonly values: ScalarColumn["values"];
  readonly #nulls: Uint8Array | undefined;

  constructor(plan: ColumnPlan, data: ColumnData) {
    super(data.values.length, data.fallbackCount);
    this.type = plan.type as ScalarColumn["type"];
    this.values = data.values as ScalarColumn["values"];
    this.#nulls = data.nulls;
  }

  get(index: number): number | bigint | boolean | Date | null {
    const value = this.values[index] ?? this.noSuchRow(index);
    if (this.#nulls?.[index]) return null;
    if (this.type === "date") return new Date(value as number);
    return this.type === "boolean" ? value === 1 : value;
  }

  isNull(index: number): boolean {
    return this.#nulls?.[index] === 1;
  }
}

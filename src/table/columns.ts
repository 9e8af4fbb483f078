import { formatUnits, mayBeNull } from "../column/cell-format.js";
import { type ColumnData, nullOrdinalOf, type OrdinalArray, reachOf } from "../column/column-data.js";
import type { EnumValue } from "../enum/types.js";
import type { ColumnPlan } from "../schema/column-plan.js";
import { BaseColumn } from "./base-column.js";
import { addCounts } from "./count-ordinals.js";
import type { DecimalColumn, EnumColumn, ListColumn, ScalarColumn } from "./types.js";

abstract class MemberColumn<Value> extends BaseColumn<Value> {
  declare readonly type: "enum" | "category";
  declare readonly ordinals: OrdinalArray;
  /** A category's list is shared with later batches, which add to it. */
  readonly #allLabels: readonly string[];
  readonly #labelCount: number;
  declare protected readonly members: readonly EnumValue[];
  #labels: readonly string[] | undefined;

  constructor(plan: ColumnPlan, data: ColumnData, labels: readonly string[]) {
    super(data);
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
    addCounts(this.ordinals, counts, counts.length);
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

  override isNull(index: number): boolean {
    return this.ordinals[index] === this.#nullOrdinal;
  }
}

export class Lists extends MemberColumn<EnumValue[] | null> implements ListColumn {
  readonly offsets: Uint32Array;

  constructor(plan: ColumnPlan, data: ColumnData, labels: readonly string[]) {
    super(plan, data, labels);
    this.offsets = data.values as Uint32Array;
  }

  get(index: number): EnumValue[] | null {
    if (index >>> 0 !== index || index >= this.length) this.noSuchRow(index);
    if (this.isNull(index)) return null;
    const items: EnumValue[] = [];
    for (let at = this.offsets[index]; at < this.offsets[index + 1]; at++) items.push(this.members[this.ordinals[at]]);
    return items;
  }
}

export class Decimals extends BaseColumn<string | null> implements DecimalColumn {
  readonly type = "decimal";
  readonly values: BigInt64Array;
  readonly scale: number;

  constructor({ scale = 0 }: ColumnPlan, data: ColumnData) {
    super(data);
    this.values = data.values as BigInt64Array;
    this.scale = scale;
  }

  get(index: number): string | null {
    const units = this.values[index] ?? this.noSuchRow(index);
    return this.isNull(index) ? null : formatUnits(units, this.scale);
  }
}

export class Scalars extends BaseColumn<number | bigint | boolean | Date | null> implements ScalarColumn {
  readonly type: ScalarColumn["type"];
  readonly values: ScalarColumn["values"];

  constructor(plan: ColumnPlan, data: ColumnData) {
    super(data);
    this.type = plan.type as ScalarColumn["type"];
    this.values = data.values as ScalarColumn["values"];
  }

  get(index: number): number | bigint | boolean | Date | null {
    const value = this.values[index] ?? this.noSuchRow(index);
    if (this.isNull(index)) return null;
    if (this.type === "date") return new Date(value as number);
    return this.type === "boolean" ? value === 1 : value;
  }
}

// Adds up a column by group: exactly, or for floats with the rounding errors carried along.
import { type CellFormat, formatUnits } from "../../kernel/cell-format.js";
import type { ValueArray } from "../../kernel/column-data.js";

export type Total = number | bigint | string;

export interface Totals {
  /** A null is 0 among the values. */
  add(groups: Int32Array, values: ValueArray, groupCount: number): void;
  of(group: number): Total;
}

export function withRoom(numbers: Float64Array, length: number): Float64Array {
  if (length <= numbers.length) return numbers;
  const larger = new Float64Array(length * 2);
  larger.set(numbers);
  return larger;
}

/** Whole numbers are added as doubles, which spill into a bigint before they would round. */
class WholeSums {
  #sums: Float64Array = new Float64Array(0);
  readonly #spilled = new Map<number, bigint>();

  add(groups: Int32Array, values: ArrayLike<number>, groupCount: number, first = 0, step = 1): void {
    this.#sums = withRoom(this.#sums, groupCount);
    const sums = this.#sums;
    for (let row = 0, at = first; row < groups.length; row++, at += step) {
      const group = groups[row];
      const sum = sums[group] + values[at];
      if (Math.abs(sum) <= Number.MAX_SAFE_INTEGER) sums[group] = sum;
      else {
        this.#spilled.set(group, this.of(group));
        sums[group] = values[at];
      }
    }
  }

  of(group: number): bigint {
    return (this.#spilled.get(group) ?? 0n) + BigInt(this.#sums[group]);
  }
}

function wholeTotals(): Totals {
  const sums = new WholeSums();
  return {
    add: (groups, values, groupCount) => sums.add(groups, values as Float64Array, groupCount),
    of: (group) => (Number.isSafeInteger(Number(sums.of(group))) ? Number(sums.of(group)) : sums.of(group)),
  };
}

function wideTotals({ type, scale }: CellFormat): Totals {
  const [low, high] = [new WholeSums(), new WholeSums()];
  return {
    add(groups, { buffer, byteOffset, length }, groupCount) {
      low.add(groups, new Uint32Array(buffer, byteOffset, length * 2), groupCount, 0, 2);
      high.add(groups, new Int32Array(buffer, byteOffset, length * 2), groupCount, 1, 2);
    },
    of(group) {
      const units = (high.of(group) << 32n) + low.of(group);
      return type === "decimal" ? formatUnits(units, scale) : units;
    },
  };
}

function addFloats(pairs: Float64Array, groups: Int32Array, values: Float64Array): void {
  for (let row = 0; row < groups.length; row++) {
    const at = groups[row] * 2;
    const before = pairs[at];
    const value = values[row];
    const sum = before + value;
    const added = sum - before;
    pairs[at] = sum;
    pairs[at + 1] += before - (sum - added) + (value - added);
  }
}

function floatTotals(): Totals {
  /** Pairs of a sum and what its roundings have lost. */
  let pairs: Float64Array = new Float64Array(0);
  return {
    add(groups, values, groupCount) {
      pairs = withRoom(pairs, groupCount * 2);
      addFloats(pairs, groups, values as Float64Array);
    },
    of: (group) => pairs[group * 2] + (pairs[group * 2 + 1] || 0),
  };
}

/** Undefined for a type that has no sum. */
export function totalsFor(format: CellFormat): Totals | undefined {
  if (format.type === "int" || format.type === "boolean") return wholeTotals();
  if (format.type === "bigint" || format.type === "decimal") return wideTotals(format);
  return format.type === "float" ? floatTotals() : undefined;
}

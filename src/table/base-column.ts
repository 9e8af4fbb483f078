import type { ColumnData } from "../column/column-data.js";
import type { Inspect } from "./inspect.js";
import { INSPECT, inspectRows, ROWS_SHOWN } from "./inspect.js";

/** As an array's `slice` takes an index. */
export function clampIndex(index: number, length: number): number {
  const whole = Math.trunc(index) || 0;
  return whole < 0 ? Math.max(0, length + whole) : Math.min(whole, length);
}

export abstract class BaseColumn<Value> {
  abstract readonly type: string;
  readonly length: number;
  readonly fallbackCount: number;
  readonly #nulls: Uint8Array | undefined;

  /** A column of texts or lists has one value more than rows: its values are offsets. */
  constructor({ values, text, items, nulls, fallbackCount }: ColumnData) {
    this.length = values.length - (text || items ? 1 : 0);
    this.fallbackCount = fallbackCount;
    this.#nulls = nulls;
  }

  isNull(index: number): boolean {
    return this.#nulls?.[index] === 1;
  }

  abstract get(index: number): Value;

  slice(start = 0, end: number = this.length): Value[] {
    const first = clampIndex(start, this.length);
    const values = new Array<Value>(Math.max(0, clampIndex(end, this.length) - first));
    this.fill(values, first);
    return values;
  }

  [INSPECT](_depth: number, options: object, inspect?: Inspect): string {
    return inspectRows(`Column<${this.type}>`, this.length, this.slice(0, ROWS_SHOWN), options, inspect);
  }

  /** Fills all of `values`, from the row `first` on. */
  protected fill(values: Value[], first: number): void {
    for (let at = 0; at < values.length; at++) values[at] = this.get(first + at);
  }

  /** Puts the nulls among `values`, which are those of the rows from `first` on. */
  protected fillNulls(values: unknown[], first: number): void {
    const nulls = this.#nulls;
    if (nulls) for (let at = 0; at < values.length; at++) if (nulls[first + at]) values[at] = null;
  }

  protected noSuchRow(index: number): never {
    throw new RangeError(`There is no row ${index} in a table of ${this.length}.`);
  }
}

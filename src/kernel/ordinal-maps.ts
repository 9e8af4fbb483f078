import type { ColumnData } from "../column/column-data.js";
import type { ColumnDecoder } from "./column-decoder.js";

/** For each column, from the ordinals that a worker gave to the categories of one range, to those of this thread. */
export class OrdinalMaps {
  readonly maps: readonly number[][];
  readonly #decoders: readonly ColumnDecoder[];

  constructor(decoders: readonly ColumnDecoder[]) {
    this.#decoders = decoders;
    this.maps = decoders.map(() => []);
  }

  /** Takes the labels that are new in a window. At a limit it returns false, and this thread has to read the window. */
  intern(columns: readonly Pick<ColumnData, "newLabels">[]): boolean {
    // A worker that is out of room has not told its texts apart, and this thread may know some of them.
    const isFull = ({ newLabels = [] }: (typeof columns)[number], column: number): boolean =>
      this.maps[column].length + newLabels.length === this.#decoders[column].plan.maxLabels;
    if (columns.some(isFull)) return false;
    for (const [column, { newLabels = [] }] of columns.entries()) {
      for (const label of newLabels) {
        const ordinal = this.#decoders[column].internCategory(label);
        this.maps[column].push(ordinal);
        if (ordinal >= 0) continue;
        for (const decoder of this.#decoders) if (decoder.plan.type === "category") decoder.forgetCategories(false);
        return false;
      }
    }
    return true;
  }
}

// A short cell may be replaced by a long label or fallback, so the size of a window says little of its output.
import { encodeUtf8 } from "../../base/utf8.js";
import type { OrdinalArray } from "../../column/column-data.js";
import type { ColumnDecoder, Decoded } from "../../kernel/column-decoder.js";
import type { Kernel } from "../../kernel/kernel.js";
import type { FieldEdit } from "../../kernel/respeller.js";

/** A window is cut where the texts that it gets come to this. */
const MAX_BYTES = 2 ** 22;
/** Adding them up takes time, so a window is left whole if it cannot get more than this. */
const UNCOUNTED_BYTES = 2 ** 25;

type Columns = ReadonlyMap<ColumnDecoder | undefined, Decoded>;

/** The bytes of some labels, by ordinal. */
class LabelSizes {
  readonly sizes: number[] = [];
  longest = 0;

  /** They replace those from the ordinal `first` on. */
  set(labels: readonly string[], first = 0): this {
    this.sizes.length = first;
    for (const label of labels) {
      const { length } = encodeUtf8(label);
      this.sizes.push(length);
      this.longest = Math.max(this.longest, length);
    }
    return this;
  }
}

/** Says how many rows of a window can be cleaned at once. */
export class OutputRoom {
  readonly #kernel: Kernel;
  readonly #fields: { readonly decoder: ColumnDecoder; readonly labels: LabelSizes; readonly fallback: number }[] = [];

  constructor(kernel: Kernel, edits: readonly FieldEdit[]) {
    this.#kernel = kernel;
    const ofEnums = new Map<readonly string[], LabelSizes>();
    for (const { decoder, fallback = "" } of edits) {
      if (!decoder) continue;
      const members = decoder.plan.members?.labels ?? [];
      const labels = ofEnums.get(members) ?? new LabelSizes().set(members);
      ofEnums.set(members, labels);
      this.#fields.push({ decoder, labels, fallback: encodeUtf8(fallback).length });
    }
  }

  rowsThatFit(rowCount: number, columns: Columns): number {
    let most = 0;
    for (const { decoder, labels, fallback } of this.#fields) {
      const { newLabels, items, fallbackCount } = columns.get(decoder) as Decoded;
      if (newLabels) labels.set(newLabels, decoder.labelCount - newLabels.length);
      most += (items?.length ?? rowCount) * labels.longest + fallbackCount * fallback;
    }
    if (most <= UNCOUNTED_BYTES) return rowCount;
    const rowSizes = this.#addUp(rowCount, columns);
    let rows = 0;
    for (let bytes = 0; rows < rowCount && bytes < MAX_BYTES; rows++) bytes += rowSizes[rows];
    return rows;
  }

  #addUp(rowCount: number, columns: Columns): Float64Array {
    const rowSizes = new Float64Array(rowCount);
    for (const { decoder, labels, fallback } of this.#fields) {
      const { ValueArray, address, length, items, fallbackCount } = columns.get(decoder) as Decoded;
      const values = new ValueArray(this.#kernel.bytes.buffer, address, length) as OrdinalArray;
      const { sizes } = labels;
      for (let row = 0; row < rowCount; row++) {
        if (items) for (let at = values[row]; at < values[row + 1]; at++) rowSizes[row] += sizes[items[at]];
        else if (sizes.length > 0) rowSizes[row] += sizes[values[row]] ?? 0;
        else if (fallbackCount > 0) rowSizes[row] += fallback;
      }
    }
    return rowSizes;
  }
}

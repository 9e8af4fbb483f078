// Keeps the values of a row group in memory that is used again for the next one. Fresh memory costs more than the copy.
import { bytesOf } from "../base/utf8.js";
import type { ValueArray, ValueArrayType } from "../column/column-data.js";
import type { Piece } from "../kernel/parquet/stage-chunk.js";

const BLOCK_BYTES = 2 ** 21;

export class PieceStore {
  readonly #blocks: Uint8Array<ArrayBuffer>[] = [];
  /** The block that is being filled, and its bytes that are taken. */
  #block = 0;
  #used = 0;

  /** Copies a piece into the store. The copy is valid until `clear`. */
  keep({ data, labels, start, end }: Piece): Piece {
    const hasOffsets = Boolean(data.text || data.items);
    const [first, last] = hasOffsets ? [data.values[start] as number, data.values[end] as number] : [0, 0];
    const values = this.#copy(data.values.subarray(start, end + Number(hasOffsets)));
    if (first > 0) for (let at = 0; at < values.length; at++) (values as Uint32Array)[at] -= first;
    const copy = {
      values,
      nulls: data.nulls && this.#copy(data.nulls.subarray(start, end)),
      text: data.text && this.#copy(data.text.subarray(first, last)),
      items: data.items && this.#copy(data.items.subarray(first, last)),
      fallbackCount: 0,
    };
    return { data: copy, labels, start: 0, end: end - start };
  }

  clear(): void {
    this.#block = this.#used = 0;
  }

  #copy<Values extends ValueArray>(values: Values): Values {
    const { byteLength, length } = values;
    // Arrays this large are rare, so they get memory of their own, which is not kept for reuse.
    if (byteLength > BLOCK_BYTES / 2) return values.slice() as Values;
    if (this.#used + byteLength > BLOCK_BYTES) [this.#block, this.#used] = [this.#block + 1, 0];
    this.#blocks[this.#block] ??= new Uint8Array(BLOCK_BYTES);
    const [block, offset] = [this.#blocks[this.#block], this.#used];
    block.set(bytesOf(values), offset);
    this.#used += (byteLength + 7) & ~7;
    return new (values.constructor as ValueArrayType<Values>)(block.buffer, offset, length);
  }
}

import { NO_REPEAT } from "../../assembly/abi.js";
import { decodeUtf8 } from "../base/utf8.js";
import type { ColumnData } from "../column/column-data.js";
import { BaseColumn } from "./base-column.js";
import type { StringColumn } from "./types.js";

/** Strings are cut from pieces of about this size and at most twice it, so a kept string pins no more than that. */
const PIECE_BYTES = 1024;

/** The text of some rows in a row. The cell of `row` runs from `bounds[row - firstBound] - base` to the next. */
interface Piece {
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly bounds: Uint32Array;
  readonly firstBound: number;
  readonly base: number;
}

export class Strings extends BaseColumn<string | null> implements StringColumn {
  readonly type = "string";
  readonly #bytes: Uint8Array;
  readonly #offsets: Uint32Array;
  readonly #repeats: Uint8Array | undefined;
  /** By the number of a repeat. */
  readonly #repeated: (string | undefined)[];
  #piece: Piece | undefined;

  constructor(data: ColumnData) {
    super(data);
    this.#bytes = data.text as Uint8Array;
    this.#offsets = data.values as Uint32Array;
    this.#repeats = data.repeats;
    this.#repeated = data.repeats ? new Array(NO_REPEAT + 1).fill(undefined) : [];
  }

  get(index: number): string | null {
    if (index >>> 0 !== index || index >= this.length) this.noSuchRow(index);
    if (this.isNull(index)) return null;
    if (this.#repeats) return this.#repeated[this.#repeats[index]] ?? this.#makeAlone(index, this.#repeats[index]);
    const { text, bounds, firstBound, base } = this.#pieceWith(index);
    return text.slice(bounds[index - firstBound] - base, bounds[index - firstBound + 1] - base);
  }

  protected override fill(values: (string | null)[], first: number): void {
    if (this.#repeats) this.#fillFromRepeats(values, first, this.#repeats);
    else this.#fillFromPieces(values, first);
    this.fillNulls(values, first);
  }

  #makeAlone(row: number, repeat: number): string {
    const text = decodeUtf8(this.#bytes.subarray(this.#offsets[row], this.#offsets[row + 1]));
    if (repeat !== NO_REPEAT) this.#repeated[repeat] = text;
    return text;
  }

  #fillFromRepeats(values: (string | null)[], first: number, repeats: Uint8Array): void {
    const repeated = this.#repeated;
    for (let at = 0; at < values.length; at++) {
      const repeat = repeats[first + at];
      values[at] = repeated[repeat] ?? this.#makeAlone(first + at, repeat);
    }
  }

  #fillFromPieces(values: (string | null)[], first: number): void {
    const end = first + values.length;
    for (let row = first; row < end; ) {
      const { text, bounds, firstBound, base, end: pieceEnd } = this.#pieceWith(row);
      let from = (bounds[row - firstBound] - base) | 0;
      for (const stop = Math.min(end, pieceEnd); row < stop; row++) {
        const to = (bounds[row - firstBound + 1] - base) | 0;
        values[row - first] = text.slice(from, to);
        from = to;
      }
    }
  }

  #pieceWith(row: number): Piece {
    if (!this.#piece || row < this.#piece.start || row >= this.#piece.end) this.#piece = this.#decodeFrom(row);
    return this.#piece;
  }

  #decodeFrom(start: number): Piece {
    const offsets = this.#offsets;
    let rows = Math.min(
      this.length - start,
      Math.ceil((PIECE_BYTES * this.length) / (this.#bytes.length + 1)),
      PIECE_BYTES,
    );
    while (rows > 1 && offsets[start + rows] - offsets[start] > PIECE_BYTES * 2) rows >>= 1;
    const end = start + rows;
    const text = decodeUtf8(this.#bytes.subarray(offsets[start], offsets[end]));
    const isAscii = text.length === offsets[end] - offsets[start];
    if (isAscii) return { text, start, end, bounds: offsets, firstBound: 0, base: offsets[start] };
    return { text, start, end, bounds: this.#countCodeUnits(start, end), firstBound: start, base: 0 };
  }

  #countCodeUnits(start: number, end: number): Uint32Array {
    const bounds = new Uint32Array(end - start + 1);
    const bytes = this.#bytes;
    let units = 0;
    for (let row = start, at = this.#offsets[start]; row < end; row++) {
      for (const cellEnd = this.#offsets[row + 1]; at < cellEnd; at++) {
        if ((bytes[at] & 0xc0) !== 0x80) units += bytes[at] >= 0xf0 ? 2 : 1;
      }
      bounds[row - start + 1] = units;
    }
    return bounds;
  }
}

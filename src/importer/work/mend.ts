// Makes a copy of a file with the mends applied. Every later job reads the copy, so no schema needs to know of them.
import { clean, type Dialect, parse, readTable } from "../../index.js";
import { type Batch, joinBytes, pump, type RawRows, settingsFor, textOfField } from "../../jobs/for-page.js";
import type { Hooks, Mend, Reading } from "../protocol.js";
import { BlobBuilder } from "./blob-builder.js";
import { Refusal } from "./failure.js";
import type { OpenFile } from "./open-file.js";
import { optionsOf } from "./preview.js";

const MAX_CELL_BYTES = 2 ** 16;
const BYTE_ORDER_MARK = "\ufeff";
const AS_LINES = { delimiter: "\x01", quote: null, header: false, skipLines: 0, blankRows: "keep" } as const;

const [encoder, decoder] = [new TextEncoder(), new TextDecoder("utf-8", { ignoreBOM: true })];

/**
 * The file as uncompressed UTF-8, so that cells have byte offsets. A transcoded copy gets a byte-order mark, which overrides the
 * schema's encoding.
 */
async function plainCopy(hooks: Hooks, file: File, encoding: string | undefined): Promise<Blob> {
  const lines = { ...AS_LINES, ...hooks, encoding, ragged: "cut" } as const;
  const { dialect } = await readTable(file, { ...lines, columns: {}, onInvalid: "skip" });
  const [first, second] = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  if (dialect.encoding === "utf-8" && (first !== 0x1f || second !== 0x8b)) return file;
  const copy = new BlobBuilder();
  const options = { ...lines, encoding: dialect.encoding, columns: {}, escapeFormulas: false };
  for await (const chunk of clean(file, options)) copy.add(chunk);
  const start = decoder.decode(await copy.finish().slice(0, 3).arrayBuffer());
  return copy.finish(dialect.encoding === "utf-8" || start === BYTE_ORDER_MARK ? "" : BYTE_ORDER_MARK);
}

function toField(text: string, { delimiter, quote, escape: mark }: Dialect): string {
  if (![delimiter, quote, mark].some((special) => special && text.includes(special))) return text;
  if (quote === null) throw new Refusal(`This file has no quotes, so a cell cannot hold "${delimiter}".`);
  return quote + Array.from(text, (one) => (one === quote || one === mark ? mark + one : one)).join("") + quote;
}

/** The cells of one row, or none if it cannot be read. */
export function cellsOf(row: string, { encoding, ...dialect }: Dialect): string[] {
  const options = { ...dialect, escape: dialect.escape ?? undefined, header: false, skipLines: 0 } as const;
  const [cells = []] = parse(row, { ...options, blankRows: "keep", onInvalid: "skip" });
  return cells;
}

/** A cell's new text. Its bounds are in the bytes of its row. */
interface Change {
  readonly field: number;
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** With `mayBeShort`, the reader fills short rows, so a cell may lack the delimiters before it. */
function changedRow(row: Uint8Array, changes: readonly Change[], dialect: Dialect, mayBeShort: boolean): Uint8Array[] {
  const { delimiter, quote } = dialect;
  const isAtEnd = changes.some(({ start }) => start === row.length);
  let width = mayBeShort && isAtEnd ? cellsOf(decoder.decode(row), dialect).length : Infinity;
  const parts: Uint8Array[] = [];
  let done = 0;
  for (const { field, start, end, text } of changes) {
    const lacking = Math.max(0, field + 1 - width);
    parts.push(row.subarray(done, start), encoder.encode(delimiter.repeat(lacking) + toField(text, dialect)));
    [done, width] = [end, width + lacking];
  }
  parts.push(row.subarray(done));
  const isBlank = (part: Uint8Array): boolean => decoder.decode(part).replaceAll(delimiter, "").trim() === "";
  // A row of only delimiters would be skipped as blank, so one cell is written as a pair of quotes.
  if (quote && changes.every(({ text }) => text === "") && parts.every(isBlank))
    parts[1] = encoder.encode(quote + quote);
  return parts;
}

class Mender {
  /** For each mend, how many cells it has changed. */
  readonly cells: number[];
  readonly #mends: readonly Mend[];
  readonly #mayBeShort: boolean;

  constructor(mends: readonly Mend[], { ragged }: Reading) {
    this.#mends = mends;
    this.#mayBeShort = ragged === "pad" || ragged === "cut";
    this.cells = mends.map(() => 0);
  }

  /** A batch's bytes with its cells mended, or undefined if it has none to mend. The batch's column keys are field indexes. */
  mendWindow({ rawRows, lineNumbers, length, meta: { dialect } }: Batch): Uint8Array<ArrayBuffer> | undefined {
    const { bytes, keys, bounds } = rawRows as RawRows;
    const fields = keys.map(Number);
    const parts: Uint8Array[] = [];
    let done = 0;
    for (let row = 0, at = 0; row < length; row++) {
      const [rowStart, rowEnd] = [bounds[at++], bounds[at++]];
      const changes: Change[] = [];
      for (const field of fields) {
        const [start, end] = [bounds[at++], bounds[at++]];
        const breaksBefore = (): number =>
          decoder.decode(bytes.subarray(rowStart, start)).match(/\r\n?|\n/g)?.length ?? 0;
        const cell = textOfField(bytes.subarray(start, end), dialect, MAX_CELL_BYTES);
        const text = this.#mended(field, cell, () => (lineNumbers?.[row] ?? 0) + breaksBefore());
        if (text !== cell) changes.push({ field, start: start - rowStart, end: end - rowStart, text });
      }
      if (changes.length === 0) continue;
      parts.push(
        bytes.subarray(done, rowStart),
        ...changedRow(bytes.subarray(rowStart, rowEnd), changes, dialect, this.#mayBeShort),
      );
      done = rowEnd;
    }
    return parts.length > 0 ? joinBytes([...parts, bytes.subarray(done)]) : undefined;
  }

  /** Applies the mends to one cell in order, each to the result of the one before. */
  #mended(field: number, given: string, lineOf: () => number): string {
    let cell = given;
    for (const [at, { field: own, line, text, replacement, separator }] of this.#mends.entries()) {
      const isOther = (item: string): boolean => item.trim() !== text.trim();
      const items = own === field ? (separator ? cell.split(separator) : [cell]) : [];
      if (items.every(isOther) || (line !== undefined && line !== lineOf())) continue;
      cell = separator ? items.filter(isOther).join(separator).trim() : replacement;
      this.cells[at]++;
    }
    return cell;
  }
}

export interface Mended {
  readonly file: File;
  /** For each mend, how many cells it has changed. */
  readonly cells: readonly number[];
}

export async function mendFile(
  hooks: Hooks,
  open: OpenFile,
  reading: Reading,
  given: readonly Mend[],
  width: number,
): Promise<Mended> {
  const { file } = open;
  const mender = new Mender(given, reading);
  const fields = given.map(({ field }) => field).filter((field) => field >= 0 && field < width);
  if (fields.length === 0) return { file, cells: mender.cells };
  return open.remember("mended", [reading, given], async () => {
    const plain = await open.remember("plain", [reading.encoding], () => plainCopy(hooks, file, reading.encoding));
    // An object lists integer keys in ascending order, which is the order of the cells in a row.
    const columns = Object.fromEntries(fields.map((from) => [from, { type: "string", from }]));
    const options = optionsOf(
      { ...reading, columns, nullValues: undefined, keepOtherColumns: false, onInvalid: "skip" },
      hooks,
    );
    const settings = { ...settingsFor(plain, options), keepsLineNumbers: true, keepsRawRows: true };
    const lastLine = given.reduce((last, { line = Infinity }) => Math.max(last, line), 0);
    const copy = new BlobBuilder();
    let done = 0;
    for await (const batch of pump(plain, settings, hooks)) {
      if ((batch.lineNumbers?.[0] ?? 0) > lastLine) break;
      const mended = batch.length > 0 && mender.mendWindow(batch);
      if (!mended) continue;
      const { bytes, offset = 0 } = batch.rawRows as RawRows;
      copy.add(plain.slice(done, offset));
      // Drops the line break that the reader adds if the file does not end with one.
      copy.add(offset + bytes.length > plain.size ? mended.subarray(0, -1) : mended);
      done = offset + bytes.length;
    }
    copy.add(plain.slice(done));
    return { file: done > 0 ? new File([copy.finish()], file.name) : file, cells: mender.cells };
  });
}

import { CsvError } from "../base/errors.js";
import { show } from "../base/text.js";
import { decodeUtf8, encodeUtf8, encodeUtf8Into, isWellFormed } from "../base/utf8.js";
import { type ByteSink, markBytes } from "./byte-sink.js";
import type { WriteSettings } from "./options.js";
import type { TextStyle } from "./table-encoder.js";

const APOSTROPHE = 0x27;
/** What a spreadsheet runs, full-width signs included. */
const FORMULA = /^(?:[\t\r\n]| *[=+\-@\uff1d\uff0b\uff0d\uff20])/;
const NEGATIVE_NUMBER = /^ *-(?:\d[\d.,]*|[.,]\d+)(?:e[+-]?\d+)?$/i;
const FORMULA_STARTS = "\t\r\n =+-@\uff1d";
/** Without quotes, a reader could take these for padding or a byte-order mark. */
const FRAGILE_EDGES = " \t\ufeff";

/** Writes single cells as CSV: quotes, escapes and the formula guard. */
export class CellEncoder {
  /** The cells that the formula guard has changed. */
  guarded = 0;
  sink: ByteSink;
  readonly #settings: WriteSettings;
  readonly #needsQuotes: Uint8Array;
  readonly #needsEscape: Uint8Array;
  readonly #mayStartFormula = markBytes(FORMULA_STARTS);
  readonly #isFragile = markBytes(FRAGILE_EDGES);
  #scratch = new Uint8Array(256);

  /** A cell with any of `alsoQuoted` in it is quoted too. */
  constructor(sink: ByteSink, settings: WriteSettings, alsoQuoted: readonly string[] = []) {
    const escaped = [settings.quote, settings.escape].filter((mark) => mark !== null);
    this.sink = sink;
    this.#settings = settings;
    this.#needsEscape = markBytes(escaped);
    this.#needsQuotes = markBytes([settings.delimiter, "\r", "\n", ...escaped, ...alsoQuoted]);
  }

  textStyle(copiesEmpty: boolean): TextStyle {
    return {
      inside: this.#needsQuotes,
      first: markBytes(FORMULA_STARTS + FRAGILE_EDGES).fill(1, this.#settings.quoteAlways ? 0 : 256),
      last: this.#isFragile,
      copiesEmpty,
      write: (bytes, start, end) => this.#bytes(bytes, start, end, true),
    };
  }

  /** `isText` is false for a number, a date or a boolean, which the guard leaves alone. */
  string(text: string, isText: boolean): void {
    if (text.length * 3 > this.#scratch.length) this.#scratch = new Uint8Array(text.length * 6);
    const scratch = this.#scratch;
    let length = 0;
    for (; length < text.length && text.charCodeAt(length) < 0x80; length++) scratch[length] = text.charCodeAt(length);
    if (length < text.length) {
      if (!isWellFormed(text))
        throw new CsvError("invalid_value", `${show(text)} has half of a surrogate pair, which UTF-8 cannot hold.`);
      length = encodeUtf8Into(text, scratch);
    }
    this.#bytes(scratch, 0, length, isText);
  }

  #bytes(source: Uint8Array, start: number, end: number, isText: boolean): void {
    const { sink } = this;
    const cellStart = sink.length;
    sink.reserve((end - start) * 2 + 3);
    const first = source[start];
    const isGuarded =
      isText && end > start && this.#mayStartFormula[first] === 1 && this.#guards(source.subarray(start, end));
    const hasFragileEdge = start === end || (this.#isFragile[first] | this.#isFragile[source[end - 1]]) === 1;
    const { quote, quoteAlways } = this.#settings;
    if (quote === null || !(hasFragileEdge || quoteAlways)) {
      if (isGuarded) sink.bytes[sink.length++] = APOSTROPHE;
      if (
        sink.appendPlain(source, start, end, this.#needsQuotes) === end &&
        !(isGuarded && this.#needsQuotes[APOSTROPHE])
      )
        return;
      sink.length = cellStart;
    }
    if (quote === null) this.#writeUnquotable(source.subarray(start, end), isGuarded);
    else this.#writeQuoted(source, start, end, isGuarded, quote.charCodeAt(0));
  }

  #guards(cell: Uint8Array): boolean {
    if (!this.#settings.escapeFormulas) return false;
    const text = decodeUtf8(cell);
    const isFormula = FORMULA.test(text) && !NEGATIVE_NUMBER.test(text);
    if (isFormula) this.guarded++;
    return isFormula;
  }

  #writeQuoted(source: Uint8Array, start: number, end: number, isGuarded: boolean, quoteByte: number): void {
    const { sink } = this;
    const bytes = sink.reserve((end - start) * 2 + 4);
    const escapeByte = (this.#settings.escape as string).charCodeAt(0);
    bytes[sink.length++] = quoteByte;
    if (isGuarded && this.#needsEscape[APOSTROPHE]) bytes[sink.length++] = escapeByte;
    if (isGuarded) bytes[sink.length++] = APOSTROPHE;
    for (let at = sink.appendPlain(source, start, end, this.#needsEscape); at < end; ) {
      bytes[sink.length++] = escapeByte;
      bytes[sink.length++] = source[at];
      at = sink.appendPlain(source, at + 1, end, this.#needsEscape);
    }
    bytes[sink.length++] = quoteByte;
  }

  /** The byte table knows only the first byte of a delimiter, so the cell may be harmless after all. */
  #writeUnquotable(cell: Uint8Array, isGuarded: boolean): void {
    const text = (isGuarded ? "'" : "") + decodeUtf8(cell);
    if (text.includes(this.#settings.delimiter) || /[\r\n]/.test(text)) {
      throw new CsvError(
        "invalid_value",
        `${show(text)} holds the delimiter or a line break, so it cannot be written with quote null.`,
        { value: text },
      );
    }
    this.sink.append(encodeUtf8(text));
  }
}

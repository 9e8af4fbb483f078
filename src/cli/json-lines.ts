import { contentOf, type TableContent } from "../table/table.js";
import type { Table } from "../table/types.js";
import { encodeUtf8 } from "../utf8.js";
import { ByteSink, markBytes } from "../write/byte-sink.js";
import { type CellStyle, cellWriter } from "../write/table-cells.js";

const QUOTE = 0x22;
const ESCAPED = ['"', "\\", ...Array.from({ length: 32 }, (_, code) => String.fromCharCode(code))];
const NEEDS_ESCAPE = markBytes(ESCAPED.map(encodeUtf8));
const ESCAPES = new Map(ESCAPED.map((mark) => [mark.charCodeAt(0), encodeUtf8(JSON.stringify(mark).slice(1, -1))]));

/** JSON has no infinity, and most of its readers would round a bigint, so both go as strings. */
function toJson(value: unknown): string {
  if (typeof value === "number")
    return Number.isFinite(value) ? (Object.is(value, -0) ? "-0" : String(value)) : `"${value}"`;
  return typeof value === "bigint" ? `"${value}"` : JSON.stringify(value);
}

/** Writes the tables of one read as JSON Lines. */
export class JsonLinesWriter {
  readonly #sink = new ByteSink();
  readonly #written: CellStyle["written"][] = [];

  encode(table: Table): Uint8Array {
    const sink = this.#sink;
    const { batch, columns, labels } = contentOf(table) as TableContent;
    const { plans, rowsAreArrays } = batch.shape;
    const [open, close] = rowsAreArrays ? "[]" : "{}";
    const prefixes = plans.map(({ key }, at) =>
      encodeUtf8((at === 0 ? open : ",") + (rowsAreArrays ? "" : `${JSON.stringify(key)}:`)),
    );
    const rowEnd = encodeUtf8(`${plans.length === 0 ? open : ""}${close}\n`);
    const writers = columns.map((column, at) => {
      const { members } = plans[at];
      this.#written[at] ??= [];
      // A numeric enum is written by its label too.
      const spell = (value: unknown): unknown =>
        members && typeof value === "number" ? labels[at][members.values.indexOf(value)] : value;
      return cellWriter(column, batch.columns[at], {
        sink,
        value: (value) => this.#writeJson(toJson(spell(value))),
        text: this.#writeText,
        written: this.#written[at],
      });
    });
    for (let row = 0; row < batch.length; row++) {
      for (let at = 0; at < writers.length; at++) {
        sink.append(prefixes[at]);
        writers[at](row);
      }
      sink.append(rowEnd);
    }
    return sink.take();
  }

  #writeJson(json: string): false {
    const sink = this.#sink;
    const bytes = sink.reserve(json.length);
    let at = 0;
    for (; at < json.length && json.charCodeAt(at) < 0x80; at++) bytes[sink.length++] = json.charCodeAt(at);
    if (at < json.length) sink.append(encodeUtf8(json.slice(at)));
    return false;
  }

  readonly #writeText = (source: Uint8Array, start: number, end: number): void => {
    const sink = this.#sink;
    sink.reserve((end - start) * 6 + 2)[sink.length++] = QUOTE;
    for (
      let at = sink.appendPlain(source, start, end, NEEDS_ESCAPE);
      at < end;
      at = sink.appendPlain(source, at + 1, end, NEEDS_ESCAPE)
    ) {
      sink.append(ESCAPES.get(source[at]) as Uint8Array);
    }
    sink.bytes[sink.length++] = QUOTE;
  };
}

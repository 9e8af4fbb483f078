import { encodeUtf8 } from "../base/utf8.js";
import { mayBeNull } from "../kernel/cell-format.js";
import { contentOf, type TableContent } from "../table/table.js";
import type { Table } from "../table/types.js";
import { ByteSink, markBytes } from "../write/byte-sink.js";
import { type CellStyle, TableEncoder, type TextStyle } from "../write/table-encoder.js";

const ESCAPED = ['"', "\\", ...Array.from({ length: 32 }, (_, code) => String.fromCharCode(code))];
const NEEDS_ESCAPE = markBytes(ESCAPED);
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
  readonly #tables = new TableEncoder();
  readonly #text: TextStyle = {
    inside: NEEDS_ESCAPE,
    first: markBytes([]),
    last: markBytes([]),
    copiesEmpty: true,
    write: (bytes, start, end) => this.#escape(bytes, start, end),
  };

  encode(table: Table): Uint8Array {
    const content = contentOf(table) as TableContent;
    const { plans, rowsAreArrays } = content.batch.shape;
    const [open, close] = rowsAreArrays ? "[]" : "{}";
    // The quotes of a column that is always a string go with what stands between the cells.
    const quotes = plans.map((plan) => (plan.type === "string" && !mayBeNull(plan) ? '"' : ""));
    const styles = plans.map(({ key, members }, place): CellStyle => {
      const name = rowsAreArrays ? "" : `${JSON.stringify(key)}:`;
      // A numeric enum is written by its label too.
      const spell = (value: unknown): unknown =>
        members && typeof value === "number" ? members.labels[members.values.indexOf(value)] : value;
      return {
        place,
        prefix: encodeUtf8((place === 0 ? open : `${quotes[place - 1]},`) + name + quotes[place]),
        value: (value) => this.#writeJson(toJson(spell(value))),
        text: quotes[place] ? this.#text : undefined,
      };
    });
    const rowEnd = encodeUtf8(`${quotes.at(-1) ?? open}${close}\n`);
    this.#tables.writeRows(this.#sink, table.length, styles, this.#tables.spansOf(content, styles), rowEnd);
    return this.#sink.drain();
  }

  #writeJson(json: string): false {
    const { pool } = this.#tables;
    const bytes = pool.reserve(json.length);
    let at = 0;
    for (; at < json.length && json.charCodeAt(at) < 0x80; at++) bytes[pool.length++] = json.charCodeAt(at);
    if (at < json.length) pool.append(encodeUtf8(json.slice(at)));
    return false;
  }

  #escape(source: Uint8Array, start: number, end: number): void {
    const { pool } = this.#tables;
    pool.reserve((end - start) * 6);
    for (let at = pool.appendPlain(source, start, end, NEEDS_ESCAPE); at < end; ) {
      pool.append(ESCAPES.get(source[at]) as Uint8Array);
      at = pool.appendPlain(source, at + 1, end, NEEDS_ESCAPE);
    }
  }
}

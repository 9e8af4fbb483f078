import { CsvError } from "../base/errors.js";
import { show } from "../base/text.js";
import { decodeUtf8 } from "../base/utf8.js";
import { contentOf } from "../table/table.js";
import { CsvWriter } from "./csv-writer.js";
import { toWriteSettings, type WriteOptions } from "./options.js";

const CHUNK_BYTES = 2 ** 16;

/** A table is iterable too, but is written faster, and with its enums' labels, as one item. */
function itemsOf<Items>(rows: Items, ...protocols: symbol[]): Items | [Items] {
  if (typeof rows === "object" && rows !== null && protocols.some((protocol) => protocol in rows))
    return contentOf(rows) ? [rows] : rows;
  throw new CsvError(
    "bad_option",
    `Expected a list of rows or a table, not ${show(rows)}. Only writeRows takes an async iterable.`,
  );
}

/** Writes rows (objects or arrays), a table, or a list of tables as CSV text. */
export function stringify(rows: Iterable<object>, options: WriteOptions = {}): string {
  const writer = new CsvWriter(toWriteSettings(options), rows);
  let text = "";
  try {
    for (const item of itemsOf(rows, Symbol.iterator)) {
      const table = contentOf(item);
      if (table) for (const piece of writer.writeTable(table)) text += decodeUtf8(piece);
      else writer.writeRow(item);
    }
  } finally {
    writer.close();
  }
  writer.finish();
  return text + decodeUtf8(writer.sink.drain());
}

/** As `stringify`, but in chunks of UTF-8 and in constant memory. Batches are written several times faster than rows. */
export async function* writeRows(
  rows: Iterable<object> | AsyncIterable<object>,
  options: WriteOptions = {},
): AsyncGenerator<Uint8Array<ArrayBuffer>, void> {
  const writer = new CsvWriter(toWriteSettings(options), rows);
  try {
    for await (const item of itemsOf(rows, Symbol.iterator, Symbol.asyncIterator)) {
      const table = contentOf(item);
      if (table) for (const piece of writer.writeTable(table)) yield new Uint8Array(piece);
      else writer.writeRow(item);
      if (writer.sink.length >= CHUNK_BYTES) yield writer.sink.drain().slice();
    }
  } finally {
    writer.close();
  }
  writer.finish();
  if (writer.sink.length > 0) yield writer.sink.drain().slice();
}

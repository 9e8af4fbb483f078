// What the rivals need in order to do enumcsv's job.
import { closeSync, openSync, readSync } from "node:fs";
import { StringDecoder } from "node:string_decoder";

/** The fastest way to text that was found for the JavaScript parsers: no stream, and chunks that stay in cache. */
export function* textChunks(file: string): Generator<string> {
  const descriptor = openSync(file, "r");
  const buffer = Buffer.allocUnsafe(2 ** 16);
  const decoder = new StringDecoder();
  for (let position = 0, size = 1; size > 0; position += size) {
    size = readSync(descriptor, buffer, 0, buffer.length, position);
    // uDSV puts the LF into the next cell when a chunk ends inside a CRLF.
    if (size > 1 && buffer[size - 1] === 13) size--;
    if (size > 0) yield decoder.write(buffer.subarray(0, size));
  }
  closeSync(descriptor);
}

/** Keeps results in reach, so that the compiler cannot skip making them. */
export function keeper(): (value: unknown) => void {
  const recent = new Array(64).fill(null);
  let at = 0;
  return (value) => {
    recent[at++ & 63] = value;
  };
}

export function zeroes(names: readonly string[]): Record<string, number> {
  return Object.fromEntries(names.map((name) => [name, 0]));
}

export function lengthsOf(rows: readonly Record<string, string>[], header: readonly string[]): Record<string, number> {
  const lengths = zeroes(header);
  for (const row of rows) addValues(lengths, row);
  return lengths;
}

/** Adds a row object's numbers and dates, and the lengths of its texts, to `totals`. */
export function addValues(totals: Record<string, number>, row: Record<string, unknown>): void {
  for (const name in totals) totals[name] += typeof row[name] === "string" ? row[name].length : Number(row[name]);
}

import { CsvError, clean, readTable } from "enumcsv";
import { expect } from "vitest";
import { listenToNotices } from "../../src/base/notice.ts";

/** Cuts bytes or text into chunks of the given sizes, over and over. */
export function cut(content, sizes) {
  const chunks = [];
  for (let at = 0, turn = 0; at < content.length; at += chunks.at(-1).length)
    chunks.push(content.slice(at, at + sizes[turn++ % sizes.length]));
  return chunks;
}

/** Whole, byte by byte, and cut once at every offset up to `most`. */
export function* everyCut(bytes, most = Infinity) {
  yield [bytes];
  yield cut(bytes, [1]);
  for (let at = 1; at < Math.min(bytes.length, most); at++) yield [bytes.subarray(0, at), bytes.subarray(at)];
}

/** All that a read gives, or the `CsvError` that it throws, as plain data. */
export async function outcomeOf(source, options) {
  try {
    const table = await readTable(source, options);
    const { headers, dialect, warnings, errorCount } = table;
    const columns = Object.values(table.columns).map(({ labels, ordinals, fallbackCount }) => ({
      labels,
      ordinals,
      fallbackCount,
    }));
    return {
      rows: [...table],
      errors: table.errors.map((error) => ({ ...error })),
      lines: options?.lineNumbers && Array.from({ length: table.length }, (_, row) => table.lineOf(row)),
      errorCount,
      headers,
      dialect,
      warnings,
      columns,
    };
  } catch (error) {
    if (error instanceof CsvError) return { error: { ...error } };
    throw error;
  }
}

/** A value for `onWarning`, and the codes of the warnings that it has heard. */
export function warningCodes() {
  const codes = [];
  return { codes, onWarning: listenToNotices(({ code }) => codes.push(code)) };
}

/** The `CsvError` that a function throws. */
export function errorOf(action) {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(CsvError);
    return error;
  }
  return expect.unreachable("nothing was thrown");
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

/** The bytes that `clean` gives, and its report. */
export async function cleaned(source, options) {
  const cleaning = clean(source, options);
  return { bytes: Buffer.concat(await collect(cleaning)), report: cleaning.report };
}

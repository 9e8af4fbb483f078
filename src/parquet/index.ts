import { CsvError } from "../base/errors.js";
import { checkOptions, FLAG, wholeNumberFrom } from "../base/rules.js";
import { contentsOf } from "../table/table.js";
import type { Table } from "../table/types.js";
import { ParquetEncoder } from "./encoder.js";

/** The options of `writeParquet`. */
export interface ParquetOptions {
  /** The most rows in a row group, which is held in memory. Default 100,000. A group of long rows ends sooner. */
  readonly rowGroupSize?: number | undefined;
  /** Stores whole numbers and dates as differences where that is smaller. Default `false`, as not every reader takes them. */
  readonly deltas?: boolean | undefined;
}

type AnyTable = Table<unknown, unknown>;

/** Writes a table, or a series of tables with the same columns, as the chunks of a Parquet file. */
export async function* writeParquet(
  tables: AnyTable | Iterable<AnyTable> | AsyncIterable<AnyTable>,
  options: ParquetOptions = {},
): AsyncGenerator<Uint8Array<ArrayBuffer>, void> {
  checkOptions(options, { rowGroupSize: wholeNumberFrom(1), deltas: FLAG }, "bad_option", "writeParquet");
  let encoder: ParquetEncoder | undefined;
  for await (const content of contentsOf(tables)) {
    encoder ??= new ParquetEncoder(options.deltas, options.rowGroupSize);
    for (const piece of encoder.encode(content)) yield new Uint8Array(piece);
  }
  if (!encoder) throw new CsvError("bad_option", "writeParquet needs at least one table, to know the columns.");
  for (const piece of encoder.finish()) yield new Uint8Array(piece);
}

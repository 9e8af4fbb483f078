import { Table as ArrowTable } from "apache-arrow";
import { CsvError } from "../base/errors.js";
import { show } from "../base/text.js";
import { contentOf } from "../table/table.js";
import type { Table } from "../table/types.js";
import { RecordBatcher } from "./record-batches.js";

/** An apache-arrow table, with enums and categories as dictionaries of their labels. Floats, bigints and strings are not copied. */
export function toArrow(table: Table<unknown, unknown>): ArrowTable {
  const content = contentOf(table);
  if (!content) throw new CsvError("bad_option", `Expected a table from enumcsv, not ${show(table)}.`);
  return new ArrowTable(new RecordBatcher(true).convert(content));
}

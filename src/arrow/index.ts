import { Table as ArrowTable } from "apache-arrow";
import type { Table } from "../table/types.js";
import { RecordBatcher } from "./record-batches.js";

/** An apache-arrow table, with enums and categories as dictionaries of their labels. Floats, bigints and strings are not copied. */
export function toArrow(table: Table<unknown, unknown>): ArrowTable {
  return new ArrowTable(new RecordBatcher().convert(table));
}

// Turns a validator's issues into faults, each with its location in the file.

import type { CsvErrorDetails } from "../../base/errors.js";
import { CsvError, type Fault, faultOf } from "../../base/errors.js";
import type { StandardIssue } from "../../base/standard-schema.js";
import { printable, show } from "../../base/text.js";
import { decodeUtf8 } from "../../base/utf8.js";
import { textOfField } from "../../kernel/single-value.js";
import type { Batch, RawRows, SkippedRow } from "../../table/batch.js";
import { excerpt, MAX_KEPT_LENGTH } from "../faults/describe-fault.js";
import { Unreadable } from "./cell-reader.js";

/** Messages are cut to this length, as a validator may quote the whole cell. */
export const MAX_MESSAGE_LENGTH = 1000;

export function keyOf({ path = [] }: StandardIssue): string | undefined {
  const [step] = path;
  return step === undefined ? undefined : String(typeof step === "object" ? step.key : step);
}

function subjectOf(column: string | undefined, value: string | undefined): string {
  if (column === undefined) return "The row";
  if (value === undefined) return `The column ${show(column)}`;
  return `${value === "" ? "The empty cell" : show(value)} in ${printable(column)}`;
}

/** Adds the location to what a validator has thrown. An error stays the same object, as the caller may test its class. */
export function locateThrown(thrown: unknown, file: string | undefined, line: number): unknown {
  const reason = thrown instanceof Error ? thrown.message : `The validator threw ${show(thrown)}.`;
  const locatedError = new CsvError("invalid_row", reason, { file, line });
  if (!(thrown instanceof Error)) return Object.assign(locatedError, { cause: thrown });
  if (thrown instanceof CsvError && thrown.line !== undefined) return thrown;
  for (const [name, value] of Object.entries({ message: locatedError.message, line, ...(file && { file }) }))
    Reflect.defineProperty(thrown, name, { value, configurable: true, writable: true, enumerable: name !== "message" });
  return thrown;
}

/** Describes a row that the validator has refused. `hintFor` gives a column's hint, if it has one. */
export function describeIssues(
  issues: readonly StandardIssue[] | Unreadable,
  batch: Batch,
  row: number,
  hintFor: (column: string) => string | undefined,
): SkippedRow {
  const { bytes, keys, bounds, offset } = batch.rawRows as RawRows;
  const text = (start: number, end: number): string => decodeUtf8(bytes.subarray(start, end));
  const first = row * (keys.length + 1) * 2;
  const [rowStart, rowEnd] = bounds.subarray(first);
  const raw = text(rowStart, Math.min(rowEnd, rowStart + MAX_KEPT_LENGTH));
  const locate = (column: string | undefined): CsvErrorDetails => {
    const cell = keys.indexOf(column as string) + 1;
    const [at, end] = bounds.subarray(first + cell * 2);
    return {
      file: batch.file,
      line: (batch.lineNumbers as Float64Array)[row] + (text(rowStart, at).match(/\r\n?|\n/g)?.length ?? 0),
      offset: offset === undefined ? undefined : offset + rowStart,
      column,
      value: cell > 0 ? textOfField(bytes.subarray(at, end), batch.meta.dialect, MAX_KEPT_LENGTH) : undefined,
      raw,
      excerpt: excerpt({ text }, { rowStart, rowEnd, at }, raw),
    };
  };
  const describe = (issue: StandardIssue): Fault => {
    const place = locate(keyOf(issue));
    const { column, value } = place;
    const message = printable(issue.message.slice(0, MAX_MESSAGE_LENGTH)).replace(/(?<![.!?])$/, ".");
    return faultOf(
      "invalid_row",
      `${subjectOf(column, value)} is refused: ${message}`,
      [column && hintFor(column)],
      place,
    );
  };
  const faults =
    issues instanceof Unreadable
      ? [issues.describe()].map((fault) => ({ ...fault, ...locate(fault.column) }))
      : (issues.length > 0 ? issues : [{ message: "The validator gave no reason." }]).map(describe);
  return { faults, bytes: bytes.slice(rowStart, rowEnd) };
}

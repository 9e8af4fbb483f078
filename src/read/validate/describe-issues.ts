// Gives a validator's issues their places in the file.
import { type Fault, faultOf } from "../../base/errors.js";
import type { StandardIssue } from "../../base/standard-schema.js";
import { printable, show } from "../../base/text.js";
import { decodeUtf8 } from "../../base/utf8.js";
import type { Batch, RawRows, SkippedRow } from "../../table/batch.js";
import { excerpt, LONGEST_KEPT } from "../describe-fault.js";

/** A validator may quote the whole cell. */
const LONGEST_MESSAGE = 1000;

export function keyOf({ path = [] }: StandardIssue): string | undefined {
  const [step] = path;
  return step === undefined ? undefined : String(typeof step === "object" ? step.key : step);
}

function unquoted(field: string, { quote, escape: mark }: Batch["shape"]["dialect"]): string {
  const bare = field.trim();
  if (quote === null || !bare.startsWith(quote)) return field;
  return bare.slice(1, -1).replaceAll(mark + quote, quote);
}

function subjectOf(column: string | undefined, value: string | undefined): string {
  if (column === undefined) return "The row";
  if (value === undefined) return `The column ${show(column)}`;
  return `${value === "" ? "The empty cell" : show(value)} in ${printable(column)}`;
}

/** `hintFor` may advise on a column. */
export function describeIssues(
  issues: readonly StandardIssue[],
  batch: Batch,
  row: number,
  hintFor: (column: string) => string | undefined,
): SkippedRow {
  const { bytes, keys, bounds, offset, file } = batch.rawRows as RawRows;
  const text = (start: number, end: number): string => decodeUtf8(bytes.subarray(start, end));
  const first = row * (keys.length + 1) * 2;
  const [rowStart, rowEnd] = bounds.subarray(first);
  const raw = text(rowStart, Math.min(rowEnd, rowStart + LONGEST_KEPT));
  const faults = (issues.length > 0 ? issues : [{ message: "The validator gave no reason." }]).map((issue): Fault => {
    const column = keyOf(issue);
    const cell = keys.indexOf(column as string) + 1;
    const [at, end] = bounds.subarray(first + cell * 2);
    const value = cell > 0 ? unquoted(text(at, Math.min(end, at + LONGEST_KEPT)), batch.shape.dialect) : undefined;
    const message = printable(issue.message.slice(0, LONGEST_MESSAGE)).replace(/(?<![.!?])$/, ".");
    return faultOf("invalid_row", `${subjectOf(column, value)} is refused: ${message}`, [column && hintFor(column)], {
      file,
      line: (batch.lineNumbers as Float64Array)[row] + (text(rowStart, at).match(/\r\n?|\n/g)?.length ?? 0),
      offset: offset === undefined ? undefined : offset + rowStart,
      column,
      value,
      raw,
      excerpt: excerpt({ text }, { rowStart, rowEnd, at }, raw),
    });
  });
  return { faults, bytes: bytes.slice(rowStart, rowEnd) };
}

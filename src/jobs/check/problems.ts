// What `check` reports of a group of faults.
import type { CsvErrorCode, Fault } from "../../base/errors.js";
import { problemOf, reasonOf } from "../../base/errors.js";

/** The faults of one kind, with one value, in one column. */
export interface Problem {
  /** The column's key, or null for a fault of a whole row. */
  readonly column: string | null;
  /** The cell's text, or null for a fault of a whole row. */
  readonly value: string | null;
  /** As in a `CsvError`. */
  readonly code: CsvErrorCode;
  /** How often it occurs. */
  readonly count: number;
  /** The line numbers of the first five occurrences. */
  readonly lines: readonly number[];
  /** The file of each of those lines, if several files are read. */
  readonly files?: readonly string[];
  /** The member that the value is likely meant to be. */
  readonly suggestion?: string;
  /** The nearest member, given only if there is no suggestion. It may well mean something else. */
  readonly candidate?: string;
  /** What is wrong, and how to cure it. */
  readonly message: string;
  /** The message without its advice to the programmer. */
  readonly problem: string;
}

/** A problem before it is put into words. */
export interface FaultGroup {
  /** The group's first fault, without its location. */
  readonly fault: Fault;
  readonly count: number;
  readonly lines: number[];
  readonly files: string[] | undefined;
  readonly candidate?: string;
}

export function toProblem({ fault, count, lines, files, candidate }: FaultGroup): Problem {
  const { column = null, value = null, code, suggestion } = fault;
  return {
    column,
    value,
    code,
    count,
    lines,
    ...(files && { files }),
    ...(suggestion !== undefined && { suggestion }),
    ...(candidate !== undefined && { candidate }),
    message: reasonOf(fault),
    problem: problemOf(fault),
  };
}

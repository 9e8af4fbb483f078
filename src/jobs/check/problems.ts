// Groups faults into problems, in bounded memory.
import type { CsvErrorCode, Fault } from "../../base/errors.js";
import { placed, problemOf, reasonOf } from "../../base/errors.js";
import { detach } from "../../base/text.js";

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
  /** Of the first five. */
  readonly lines: readonly number[];
  /** For each of those lines, where several files are read. */
  readonly files?: readonly string[];
  /** The member that the value is likely meant to be. */
  readonly suggestion?: string;
  /** Where there is no suggestion: the nearest member, which may well be another thing. */
  readonly candidate?: string;
  /** What is wrong, and how to cure it. */
  readonly message: string;
  /** The message without its advice to the programmer. */
  readonly problem: string;
}

/** A problem before it is put into words. */
export interface FaultGroup {
  /** The first of them, without its place. */
  readonly fault: Fault;
  count: number;
  readonly lines: number[];
  readonly files: string[] | undefined;
  readonly candidate?: string;
}

export const LINES_KEPT = 5;
/** Room for about 100,000 problems. Those already listed stay exact when it runs out. */
const BUDGET_CHARACTERS = 2 ** 25;
/** What a group takes beyond the texts of its value. */
const GROUP_OVERHEAD = 200;

export class FaultGroups {
  readonly groups = new Map<string, FaultGroup>();
  unlisted = 0;
  #room = BUDGET_CHARACTERS;

  add(fault: Fault): void {
    const { column, value, code, file, line = 0, problem, times = 1 } = fault;
    const key = `${code} ${column?.length} ${column}${value ?? problem}`;
    let group = this.groups.get(key);
    if (!group && this.#room > 0) {
      this.#room -= key.length * 2 + problem.length + GROUP_OVERHEAD;
      const first = { ...placed(fault, {}), problem: detach(problem) };
      group = { fault: first, count: 0, lines: [], files: file === undefined ? undefined : [] };
      this.groups.set(key, group);
    }
    if (!group) {
      this.unlisted += times;
      return;
    }
    group.count += times;
    if (group.lines.length === LINES_KEPT) return;
    group.lines.push(line);
    group.files?.push(file as string);
  }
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

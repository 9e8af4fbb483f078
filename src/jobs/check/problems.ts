// Groups faults into problems, in bounded memory.
import type { CsvErrorCode, Fault } from "../../base/errors.js";
import { detach } from "../../base/text.js";

/** The faults of one kind, with one value, in one column. */
export interface Problem {
  readonly column: string | null;
  readonly value: string | null;
  readonly code: CsvErrorCode;
  readonly count: number;
  /** Of the first five. */
  readonly lines: readonly number[];
  /** For each of those lines, where several files are read. */
  readonly files?: readonly string[];
  readonly suggestion?: string;
  readonly message: string;
  /** The message without its advice to the programmer. */
  readonly problem: string;
}

const LINES_KEPT = 5;
/** Room for about 100,000 problems. Those already listed stay exact when it runs out. */
const BUDGET_CHARACTERS = 2 ** 25;

export class ProblemList {
  readonly problems = new Map<string, Problem & { count: number; lines: number[]; files?: string[] }>();
  unlisted = 0;
  #room = BUDGET_CHARACTERS;

  add({ column, value, code, file, line = 0, suggestion, reason, problem: cause = reason }: Fault): void {
    const key = `${code} ${column?.length} ${column}${value ?? cause}`;
    let problem = this.problems.get(key);
    if (!problem && this.#room > 0) {
      this.#room -= key.length * 2 + reason.length + cause.length;
      problem = {
        column: column ?? null,
        value: value ?? null,
        code,
        count: 0,
        lines: [],
        ...(file !== undefined && { files: [] }),
        ...(suggestion !== undefined && { suggestion }),
        message: detach(reason),
        problem: detach(cause),
      };
      this.problems.set(key, problem);
    }
    if (!problem) this.unlisted++;
    else if (++problem.count <= LINES_KEPT) {
      problem.lines.push(line);
      problem.files?.push(file as string);
    }
  }
}

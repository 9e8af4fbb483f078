import type { CsvError, CsvErrorCode } from "../base/errors.js";
import { detach, printable } from "../base/text.js";
import { openInput, readInput } from "./input.js";
import { standardOutput } from "./output.js";
import { type ReadFlags, toReadOptions } from "./read-flags.js";
import { align, counted, grouped, paint, safeJson } from "./terminal.js";

export interface CheckFlags extends ReadFlags {
  readonly json?: boolean;
  readonly top: number;
}

/** The faults of one kind, with one value, in one column. */
interface Problem {
  readonly column: string | null;
  readonly value: string | null;
  readonly code: CsvErrorCode;
  count: number;
  readonly lines: number[];
  readonly suggestion?: string;
  readonly message: string;
}

const LINES_KEPT = 5;
/** Room for about 100,000 problems. Those already listed stay exact when it runs out. */
const BUDGET_CHARACTERS = 2 ** 25;
const WHOLE_ROWS = "(whole rows)";

class Findings {
  readonly problems = new Map<string, Problem>();
  faults = 0;
  /** The faults that found no room in the list. */
  unlisted = 0;
  #room = BUDGET_CHARACTERS;

  add({ column, value, code, line = 0, suggestion, reason }: CsvError): void {
    this.faults++;
    const key = JSON.stringify([column, code, value ?? reason]);
    let problem = this.problems.get(key);
    if (!problem && this.#room > 0) {
      this.#room -= key.length * 2 + reason.length + 128;
      problem = {
        column: column ?? null,
        value: value ?? null,
        code,
        count: 0,
        lines: [],
        suggestion,
        message: detach(reason),
      };
      this.problems.set(key, problem);
    }
    if (!problem) this.unlisted++;
    else if (++problem.count <= LINES_KEPT) problem.lines.push(line);
  }
}

function drawColumn(name: string, problems: readonly Problem[], top: number): string {
  const shown = problems.slice(0, top || undefined);
  const lines = shown.map(({ count, lines, message }) => [
    `${grouped(count)}×`,
    `${count === 1 ? "line" : "lines"} ${lines.join(", ")}${count > lines.length ? ", …" : ""}`,
    printable(message),
  ]);
  const more =
    problems.length > shown.length ? [`  and ${grouped(problems.length - shown.length)} more; --top 0 shows all`] : [];
  return [paint(process.stdout, "bold", printable(name)), ...align(lines, "rl"), ...more, "", ""].join("\n");
}

export async function check(path: string, flags: CheckFlags): Promise<void> {
  const findings = new Findings();
  const onSkip = (errors: readonly CsvError[]): void => {
    for (const error of errors) findings.add(error);
  };
  let rows = 0;
  let badRows = 0;
  for await (const table of readInput(openInput(path), { ...toReadOptions(flags), onInvalid: "skip", onSkip })) {
    rows += table.length + table.errorCount;
    badRows += table.errorCount;
  }

  const problems = [...findings.problems.values()].sort((left, right) => right.count - left.count);
  const { faults, unlisted } = findings;
  // Set first, so that it stands if the reader of the pipe leaves early.
  process.exitCode = badRows > 0 ? 1 : 0;
  if (flags.json) return standardOutput.write(safeJson({ rows, badRows, problems, unlisted }));

  const byColumn = new Map<string, Problem[]>();
  for (const problem of problems) {
    const name = problem.column ?? WHOLE_ROWS;
    if (!byColumn.get(name)?.push(problem)) byColumn.set(name, [problem]);
  }
  const tables = Array.from(byColumn, ([name, found]) => drawColumn(name, found, flags.top)).join("");
  const overflow = unlisted > 0 ? ` ${grouped(unlisted)} of them have too many different values to list.` : "";
  const summary =
    badRows > 0
      ? `${counted(faults, "fault")} in ${grouped(badRows)} of ${counted(rows, "row")}.${overflow}`
      : `${counted(rows, "row")}, no faults.`;
  return standardOutput.write(`${tables}${summary}\n`);
}

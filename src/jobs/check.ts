import { Surplus } from "../../assembly/abi.js";
import type { CsvErrorCode, Fault } from "../base/errors.js";
import { detach } from "../base/text.js";
import { pump } from "../read/pump.js";
import { settingsFor } from "../read/readers.js";
import type { ReadOptions } from "../schema/types.js";
import { partsOf } from "../source/several.js";
import { nameOf, type Source } from "../source/source.js";
import { Reporter } from "../table/reporter.js";
import { checkStage } from "./check-stage.js";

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

export interface CheckReport {
  /** Good and bad. */
  readonly rows: number;
  readonly badRows: number;
  /** Commonest first. */
  readonly problems: readonly Problem[];
  /** The faults that found no room in the list. */
  readonly unlisted: number;
}

const LINES_KEPT = 5;
/** Room for about 100,000 problems. Those already listed stay exact when it runs out. */
const BUDGET_CHARACTERS = 2 ** 25;

class Findings {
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

/** Reads a whole source and groups its bad cells and rows, in bounded memory. */
export async function check(source: Source, options: ReadOptions = {}): Promise<CheckReport> {
  const given = settingsFor(source, options);
  // A row that a read only warns of is listed here.
  const surplus = given.surplus === Surplus.Note ? Surplus.RefuseOdd : given.surplus;
  const plans = given.plans?.map((plan) => ({ ...plan, checksOnly: true }));
  const settings = { ...given, plans, surplus, skipsInvalid: true, reportsEverySkip: true };
  // Categories are counted against their limit over all files and threads, for which their columns are needed.
  const stage = partsOf(source) || plans?.some(({ type }) => type === "category") ? undefined : checkStage;
  const reporter = new Reporter(options, nameOf(source));
  const findings = new Findings();
  let rows = 0;
  let badRows = 0;
  for await (const batch of pump(source, settings, options, stage)) {
    reporter.report(batch);
    for (const { faults } of batch.skipped) for (const fault of faults) findings.add(fault);
    rows += batch.length + batch.skippedCount;
    badRows += batch.skippedCount;
  }
  const problems = [...findings.problems.values()].sort((left, right) => right.count - left.count);
  return { rows, badRows, problems, unlisted: findings.unlisted };
}

import { reasonOf } from "../../base/errors.js";
import { wordNotice } from "../../base/notice.js";
import { printable } from "../../base/text.js";
import { findFaults, toReport } from "../../jobs/check/check.js";
import type { FaultGroup } from "../../jobs/check/problems.js";
import { withInput } from "../files/input.js";
import { standardOutput } from "../files/output.js";
import { type ReadFlags, toReadOptions } from "../read-flags.js";
import { inFlags } from "../terminal/flag-words.js";
import { align, counted, grouped, paint, safeJson } from "../terminal/terminal.js";

export interface CheckFlags extends ReadFlags {
  readonly json?: boolean;
  readonly strict?: boolean;
  readonly top: number;
}

const WHOLE_ROWS = "(whole rows)";

function drawColumn(name: string, problems: readonly FaultGroup[], top: number): string {
  const shown = problems.slice(0, top || undefined);
  const lines = shown.map(({ count, lines, files, fault }) => [
    `${grouped(count)}×`,
    `${files ? printable(lines.map((line, at) => `${files[at]}:${line}`).join(", ")) : `${count === 1 ? "line" : "lines"} ${lines.join(", ")}`}${count > lines.length ? ", …" : ""}`,
    printable(reasonOf(fault, inFlags)),
  ]);
  const more =
    problems.length > shown.length ? [`  and ${grouped(problems.length - shown.length)} more; --top 0 shows all`] : [];
  return [paint(process.stdout, "bold", printable(name)), ...align(lines, "rl"), ...more, "", ""].join("\n");
}

export async function checkCommand(paths: string[], flags: CheckFlags): Promise<void> {
  const options = toReadOptions(flags);
  const report = await withInput(paths, (source, hooks) =>
    findFaults(source, { ...options, ...hooks, strict: flags.strict }),
  );
  const { rows, badRows, groups: problems, unlisted, objections = [] } = report;
  const faults = problems.reduce((total, { count }) => total + count, unlisted);
  // Set first, so that it stands if the reader of the pipe leaves early.
  process.exitCode = badRows + objections.length > 0 ? 1 : 0;
  if (flags.json) return standardOutput.write(safeJson(toReport(report)));

  const byColumn = new Map<string, FaultGroup[]>();
  for (const problem of problems) {
    const name = problem.fault.column ?? WHOLE_ROWS;
    if (!byColumn.get(name)?.push(problem)) byColumn.set(name, [problem]);
  }
  const tables = Array.from(byColumn, ([name, found]) => drawColumn(name, found, flags.top)).join("");
  const overflow = unlisted > 0 ? ` ${grouped(unlisted)} of them have too many different values to list.` : "";
  const summary =
    badRows > 0
      ? `${counted(faults, "fault")} in ${grouped(badRows)} of ${counted(rows, "row")}.${overflow}`
      : `${counted(rows, "row")}, no faults.`;
  const strictly = objections.map((objection) => `strict: ${printable(wordNotice(objection, inFlags))}\n`).join("");
  return standardOutput.write(`${tables}${summary}\n${strictly}`);
}

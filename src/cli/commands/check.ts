import { reasonOf } from "../../base/errors.js";
import { wordNotice } from "../../base/notice.js";
import { printable } from "../../base/text.js";
import { groupBy } from "../../infer/profile/samples.js";
import { type FaultReport, findFaults, toReport } from "../../jobs/check/check.js";
import type { FaultGroup } from "../../jobs/check/problems.js";
import { withInput } from "../files/input.js";
import { standardOutput } from "../files/output.js";
import { readSchemaFile } from "../files/schema-file.js";
import { type ReadFlags, toReadOptions } from "../read-flags.js";
import { inFlags } from "../terminal/flag-words.js";
import { tellWaiting } from "../terminal/suggestions.js";
import { align, counted, grouped, paint, safeJson } from "../terminal/terminal.js";

export interface CheckFlags extends ReadFlags {
  readonly json?: boolean;
  readonly strict?: boolean;
  readonly top: number;
}

const WHOLE_ROWS = "(whole rows)";

function drawColumn(shown: readonly FaultGroup[], { groupCounts }: FaultReport): string {
  const { column } = shown[0].fault;
  const lines = shown.map(({ count, lines, files, fault }) => [
    `${grouped(count)}×`,
    `${files ? printable(lines.map((line, at) => `${files[at]}:${line}`).join(", ")) : `${count === 1 ? "line" : "lines"} ${lines.join(", ")}`}${count > lines.length ? ", …" : ""}`,
    printable(reasonOf(fault, inFlags)),
  ]);
  const unshown = (groupCounts.get(column) ?? 0) - shown.length;
  const more = unshown > 0 ? [`  and ${grouped(unshown)} more; --top 0 shows all`] : [];
  const title = paint(process.stdout, "bold", printable(column ?? WHOLE_ROWS));
  return [title, ...align(lines, "rl"), ...more, "", ""].join("\n");
}

function drawReport(report: FaultReport): string {
  const { rows, badRows, groups, faults, unlisted, objections = [] } = report;
  const tables = groupBy(groups, ({ fault }) => fault.column)
    .map((shown) => drawColumn(shown, report))
    .join("");
  const overflow = unlisted > 0 ? ` ${grouped(unlisted)} of them have too many different values to list.` : "";
  const summary =
    badRows > 0
      ? `${counted(faults, "fault")} in ${grouped(badRows)} of ${counted(rows, "row")}.${overflow}`
      : `${counted(rows, "row")}, no faults.`;
  const strictly = objections.map((objection) => `strict: ${printable(wordNotice(objection, inFlags))}\n`).join("");
  return `${tables}${summary}\n${strictly}`;
}

export async function checkCommand(paths: string[], flags: CheckFlags): Promise<void> {
  const stored = flags.schema === undefined ? undefined : readSchemaFile(flags.schema);
  const options = toReadOptions(flags, stored?.options);
  const report = await withInput(paths, (source, hooks) =>
    findFaults(source, { ...options, ...hooks, strict: flags.strict }, (!flags.json && flags.top) || Infinity),
  );
  const { badRows, objections = [] } = report;
  // The exit code is set before writing, because the process exits at once if the pipe is closed early.
  process.exitCode = badRows + objections.length > 0 ? 1 : 0;
  await standardOutput.write(flags.json ? safeJson(toReport(report)) : drawReport(report));
  if (stored) tellWaiting(stored.schema);
}

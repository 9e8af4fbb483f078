// The commands on a gigabyte: their memory, what a second thread gains, and what more could.
import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { median } from "./check.js";
import { type Command, enumcsv, OURS, raceCommands, run, SCHEMA } from "./commands.js";
import type { Results, Workload } from "./types.js";
import { groupCommands, inferCommand, verifyCleaned, withSchema, writing } from "./whole-jobs.js";
import { repeated, workload } from "./workloads.js";

/** The later flag wins. */
const onThreads = (args: readonly string[], count: number): string[] => [...args, "--threads", String(count)];

function countingRows(command: string, data: Workload): Command {
  return {
    args: enumcsv(command, data, "-s", SCHEMA),
    verify: (printed) =>
      assert.equal(Number(/^([\d,]+) rows/m.exec(printed)?.[1].replaceAll(",", "")), data.truth.rows),
  };
}

function shareOfCallingThread({ args }: Command): number | undefined {
  if (process.platform !== "linux") return undefined;
  const shares = Array.from({ length: 3 }, () => run(onThreads(args, 4), "tell-share").told);
  rmSync(OURS, { force: true });
  assert.ok(
    shares.every((share) => share > 0),
    "the command told no share",
  );
  return median(shares);
}

export async function runJobsOnAGigabyte(name: string): Promise<Results> {
  const base = withSchema(workload(name));
  const [data, half] = [repeated(base, 10), repeated(base, 5)];
  try {
    const commands: Record<string, Command> = {
      clean: writing("clean", data, verifyCleaned),
      check: countingRows("check", data),
      count: countingRows("count", data),
      infer: inferCommand(data),
    };
    const { clean, check, count } = commands;
    const paired = Object.entries(commands).flatMap(([job, command]) => [
      [job, { args: command.args }],
      [`${job}OnTwo`, { ...command, args: onThreads(command.args, 2) }],
    ]);
    const converting = (format: string): Command => ({
      args: enumcsv("convert", data, "-s", SCHEMA, "-o", OURS, "--to", format),
      turns: 1,
    });
    const groups = { args: groupCommands(data).groups.args, turns: 1 };
    const results = await raceCommands(data, {
      ...Object.fromEntries(paired),
      halves: { ...countingRows("count", half), processes: 2 },
      jsonl: converting("jsonl"),
      parquet: converting("parquet"),
      groups,
    });
    for (const [job, command] of Object.entries({ clean, check, count, groups }))
      results[job] = { ...results[job], share: shareOfCallingThread(command) };
    return results;
  } finally {
    for (const file of [data.file, data.path, half.file, half.path]) rmSync(file);
  }
}

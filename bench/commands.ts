// Whole commands, timed from start to exit.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { median } from "./check.js";
import { DATA, inProject, script } from "./paths.js";
import type { Results, Workload } from "./types.js";

export interface Command {
  /** For Node. */
  readonly args: readonly string[];
  readonly turns?: number;
  /** Sees what the first turn printed, while its files are there. */
  verify?(printed: string): void;
}

export const [SCHEMA, OURS, THEIRS] = ["schema.json", "ours.out", "theirs.out"].map((name) => DATA + name);

export function enumcsv(command: string, { file }: Workload, ...flags: string[]): string[] {
  return [inProject("dist/cli/main.js"), command, file, "--threads", "1", ...flags];
}

/** The later flag wins. */
export const TWO_THREADS = ["--threads", "2"];

export function run(args: readonly string[]): { elapsed: number; peak: number; printed: string } {
  const start = performance.now();
  const { status, stdout, stderr, output } = spawnSync(
    process.execPath,
    ["--import", pathToFileURL(script("tell-peak")).href, ...args],
    { stdio: ["ignore", "pipe", "pipe", "pipe"], encoding: "utf8", maxBuffer: 2 ** 28 },
  );
  const elapsed = performance.now() - start;
  assert.equal(status, 0, stderr);
  return { elapsed, peak: Number(output[3]), printed: stdout };
}

/** The commands take turns. No turn pays for deleting the output of the one before. */
export function raceCommands({ bytes }: Workload, commands: Record<string, Command>, rounds = 3): Results {
  const runners = Object.entries(commands).map(([name, command]) => ({
    name,
    ...command,
    times: [] as number[],
    peak: 0,
  }));
  try {
    for (let round = 0; round < rounds; round++) {
      for (const runner of runners.filter(({ turns = rounds }) => round < turns)) {
        for (const file of [OURS, THEIRS])
          if (runner.args.some((argument) => argument.includes(file))) rmSync(file, { force: true });
        const { elapsed, peak, printed } = run(runner.args);
        runner.times.push(elapsed);
        runner.peak = Math.max(runner.peak, peak);
        if (round === 0) runner.verify?.(printed);
      }
    }
  } finally {
    for (const file of [OURS, THEIRS]) rmSync(file, { force: true });
  }
  return Object.fromEntries(
    runners.map(({ name, times, peak }) => [name, { speed: bytes / 1e3 / median(times), peak }]),
  );
}

/** With the enums declared and the other columns as text, which Papa Parse can write byte for byte the same. */
export function raceConvertWithPapa(workload: Workload, format: string): Results {
  const columns = Object.entries(workload.enums).map(([name, members]) => [name, { type: "enum", members }]);
  writeFileSync(SCHEMA, JSON.stringify({ columns: Object.fromEntries(columns) }));
  const verify = (): void =>
    assert.ok(readFileSync(OURS).equals(readFileSync(THEIRS)), `the two ${format} files of ${workload.name} differ`);
  return raceCommands(workload, {
    enumcsv: { args: enumcsv("convert", workload, "--schema", SCHEMA, "--to", format, "-o", OURS) },
    rival: { args: [script("convert-papaparse"), workload.path, format, THEIRS], turns: 1, verify },
  });
}

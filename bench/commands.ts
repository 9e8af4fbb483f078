// Whole commands, timed from start to exit.
import assert from "node:assert/strict";
import { execFile, spawnSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { median } from "./check.js";
import { DATA, inProject, script } from "./paths.js";
import type { Results, Workload } from "./types.js";

export interface Command {
  /** For Node. */
  readonly args: readonly string[];
  readonly turns?: number;
  /** Runs it this many times at once. */
  readonly processes?: number;
  /** Sees what the first turn printed, while its files are there. */
  verify?(printed: string): void;
}

export const [SCHEMA, OURS, THEIRS] = ["schema.json", "ours.out", "theirs.out"].map((name) => DATA + name);

export function enumcsv(command: string, { file }: Workload, ...flags: string[]): string[] {
  return [inProject("dist/cli/main.js"), command, file, "--threads", "1", ...flags];
}

/** Node would read these certificates at every start, which takes longer than the start itself. */
const ENV = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

interface Run {
  readonly elapsed: number;
  /** What the teller has measured. */
  readonly told: number;
  readonly printed: string;
  /** What went to standard error. */
  readonly remarks: string;
}

/** `teller` is a script that is loaded first, or null for none. */
export function run(
  args: readonly string[],
  teller: string | null = "tell-peak",
  exitCodes: readonly unknown[] = [0],
): Run {
  const start = performance.now();
  const { status, stdout, stderr, output } = spawnSync(
    process.execPath,
    teller ? ["--import", pathToFileURL(script(teller)).href, ...args] : args,
    { stdio: ["ignore", "pipe", "pipe", "pipe"], encoding: "utf8", maxBuffer: 2 ** 28, env: ENV },
  );
  const elapsed = performance.now() - start;
  assert.ok(exitCodes.includes(status), stderr);
  return { elapsed, told: Number(output[3]), printed: stdout, remarks: stderr };
}

async function runTogether(args: readonly string[], processes: number): Promise<Run> {
  const start = performance.now();
  const [{ stdout, stderr }] = await Promise.all(
    Array.from({ length: processes }, () => promisify(execFile)(process.execPath, args, { env: ENV })),
  );
  return { elapsed: performance.now() - start, told: 0, printed: stdout, remarks: stderr };
}

/** The commands take turns. No turn pays for deleting the output of the one before. */
export async function raceCommands(
  { bytes }: Workload,
  commands: Record<string, Command>,
  rounds = 3,
  teller?: null,
): Promise<Results> {
  const runners = Object.entries(commands).map(([name, command]) => ({
    name,
    ...command,
    times: [] as number[],
    peak: 0,
  }));
  try {
    for (let round = 0; round < rounds; round++) {
      for (const runner of runners.filter(({ turns = rounds }) => round < turns)) {
        const { args, processes } = runner;
        for (const file of [OURS, THEIRS])
          if (args.some((argument) => argument.includes(file))) rmSync(file, { force: true });
        const { elapsed, told, printed } = processes ? await runTogether(args, processes) : run(args, teller);
        runner.times.push(elapsed);
        runner.peak = Math.max(runner.peak, told);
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

/** `count` on a kilobyte, beside a Node that does nothing. */
export function raceStart(data: Workload): Promise<Results> {
  run(enumcsv("infer", data, "-o", SCHEMA));
  const verify = (printed: string): void => assert.ok(printed.endsWith(`\n${data.truth.rows} rows\n`));
  const commands = {
    rival: { args: ["-e", "0"] },
    guessing: { args: enumcsv("count", data), verify },
    declared: { args: enumcsv("count", data, "-s", SCHEMA), verify },
  };
  return raceCommands(data, commands, 31, null);
}

/** With the enums declared and the other columns as text, which Papa Parse can write byte for byte the same. */
export function raceConvertWithPapa(workload: Workload, format: string): Promise<Results> {
  const columns = Object.entries(workload.enums).map(([name, members]) => [name, { type: "enum", members }]);
  writeFileSync(SCHEMA, JSON.stringify({ columns: Object.fromEntries(columns) }));
  const verify = (): void =>
    assert.ok(readFileSync(OURS).equals(readFileSync(THEIRS)), `the two ${format} files of ${workload.name} differ`);
  return raceCommands(workload, {
    enumcsv: { args: enumcsv("convert", workload, "--schema", SCHEMA, "--to", format, "-o", OURS) },
    rival: { args: [script("convert-papaparse"), workload.path, format, THEIRS], turns: 1, verify },
  });
}

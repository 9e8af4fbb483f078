// This working tree beside another commit, on real files. The two take turns, and the best time of each counts.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parquetMetadata } from "hyparquet";
import { lowerMedian } from "./check.js";
import { OURS, run, SCHEMA } from "./commands.js";
import { ratio, table } from "./markdown.js";
import { DATA, inProject, script } from "./paths.js";

interface Job {
  /** Node's arguments, for the build in the folder `root`. */
  args(root: string, file: string): string[];
  /** What both builds must agree on. */
  outcome(printed: string): unknown;
  /** A read times itself, once it is warm. A command is timed from start to exit. */
  readonly time?: (printed: string) => number;
}

const command = (root: string, ...args: string[]): string[] => [
  join(root, "dist/cli/main.js"),
  ...args,
  "--threads",
  "1",
];

const writing = (outcome: Job["outcome"], name: string, ...flags: string[]): Job => ({
  args: (root, file) => command(root, name, file, "-s", SCHEMA, "-o", OURS, ...flags),
  outcome,
});

const reading = (kind: string): Job => ({
  args: (root, file) => [script("read-with"), root, kind, file, SCHEMA],
  outcome: (printed) => JSON.parse(printed).rows,
  time: (printed) => JSON.parse(printed).elapsed,
});

const hashOfOutput = (): string => createHash("sha1").update(readFileSync(OURS)).digest("hex");

export const AGAINST_JOBS: Record<string, Job> = {
  infer: {
    args: (root, file) => command(root, "infer", file),
    outcome: (printed) => Object.keys(JSON.parse(printed).columns),
  },
  parquet: writing(
    () => parquetMetadata(new Uint8Array(readFileSync(OURS)).buffer).num_rows,
    "convert",
    "--to",
    "parquet",
  ),
  jsonl: writing(hashOfOutput, "convert", "--to", "jsonl"),
  clean: writing(hashOfOutput, "clean"),
  enums: reading("enums"),
  rows: reading("rows"),
};

/** Gives the folder of the build, which is kept for the next run. */
function buildOf(commit: string): string {
  const git = (...args: string[]): Buffer => execFileSync("git", args, { cwd: inProject(""), maxBuffer: 2 ** 30 });
  const root = `${DATA}builds/${git("rev-parse", "--verify", `${commit}^{commit}`).toString().trim()}`;
  const stamp = join(root, "is-built");
  if (existsSync(stamp)) return root;
  rmSync(root, { recursive: true, force: true });
  mkdirSync(root, { recursive: true });
  execFileSync("tar", ["-x"], { cwd: root, input: git("archive", commit) });
  execFileSync("npm", ["run", "build"], { cwd: root, stdio: ["ignore", 2, 2] });
  writeFileSync(stamp, "");
  return root;
}

/** The best time of each build. Undefined for a read that has no column to read. */
function raceBuilds(name: string, roots: readonly string[], file: string, turns: number): number[] | undefined {
  const { args, outcome, time } = AGAINST_JOBS[name];
  const best = roots.map(() => Infinity);
  const outcomes: unknown[] = [];
  for (let turn = 0; turn < turns; turn++)
    for (const [side, root] of roots.entries()) {
      rmSync(OURS, { force: true });
      const { elapsed, printed } = run(args(root, file), null);
      if (time && printed === "") return undefined;
      best[side] = Math.min(best[side], time?.(printed) ?? elapsed);
      if (turn === 0) outcomes.push(outcome(printed));
    }
  rmSync(OURS, { force: true });
  assert.deepEqual(outcomes[0], outcomes[1], `the two builds disagree on ${name}, for ${file}`);
  return best;
}

/** A table of how many times as fast this tree is. Both read with the schema that the other commit infers. */
export function raceAgainst(commit: string, files: readonly string[], jobs: readonly string[], turns: number): string {
  const roots = [inProject(""), buildOf(commit)];
  const gains = jobs.map((): (number | undefined)[] => []);
  for (const file of files) {
    rmSync(SCHEMA, { force: true });
    run(command(roots[1], "infer", file, "-o", SCHEMA));
    for (const [at, job] of jobs.entries()) {
      const best = raceBuilds(job, roots, file, turns);
      gains[at].push(best && best[1] / best[0]);
      if (best) console.error(`${basename(file)}, ${job}: ${best[0].toFixed(0)} ms, was ${best[1].toFixed(0)}`);
    }
  }
  const rows = jobs.map((job, at) => {
    const known = gains[at].filter((gain) => gain !== undefined);
    return [job, ...[lowerMedian(known), ...gains[at]].map((gain) => (gain ? ratio(gain) : ""))];
  });
  return table([`Beside ${commit}`, "Median", ...files.map((file) => basename(file).replace(/\.[^.]*$/, ""))], rows);
}

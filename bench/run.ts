// npm run bench                     everything, printed
// npm run bench -- --quick          enumcsv and uDSV alone, in about a minute
// npm run bench -- --on quoted      only this workload
// npm run bench -- --write          and written to docs/performance.md, its chart and the README
// npm run bench -- --only typed     some of the jobs in suite.ts
// npm run bench -- --files DIR      the jobs for real files, on each CSV file of a folder
// npm run bench -- --against REF    this tree beside that commit; takes --files, --only, --turns and file names
// npm run bench -- my.csv           the enum columns of your own file

import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { AGAINST_JOBS, raceAgainst } from "./against.js";
import { chart } from "./chart.js";
import { hardware, writeSection } from "./markdown.js";
import { installNative } from "./native.js";
import { inProject } from "./paths.js";
import { realFiles, workloadOf } from "./real-files.js";
import { headline, realTable } from "./real-report.js";
import type { AllResults } from "./report.js";
import {
  EVERYDAY,
  jobMemoryTable,
  otherFilesTable,
  ratiosTable,
  readersTable,
  sharesSentence,
  startSentence,
  THREADS,
} from "./report.js";
import { JOBS, QUICK_JOBS, raceEnums, raceRealFile, SINGLE_JOBS } from "./suite.js";
import type { Results } from "./types.js";
import { WORKLOAD_NAMES } from "./workloads.js";

const { values: flags, positionals } = parseArgs({
  options: {
    write: { type: "boolean" },
    only: { type: "string" },
    on: { type: "string" },
    quick: { type: "boolean" },
    files: { type: "string" },
    against: { type: "string" },
    turns: { type: "string", default: "5" },
  },
  allowPositionals: true,
});
const jobs = flags.quick ? QUICK_JOBS : JOBS;
const names = flags.on?.split(",") ?? WORKLOAD_NAMES;
const known = flags.against
  ? Object.keys(AGAINST_JOBS)
  : [...(flags.quick ? [] : ["real"]), ...Object.keys(jobs), ...Object.keys(SINGLE_JOBS)];
if (!names.every((name) => WORKLOAD_NAMES.includes(name))) throw new Error(`--on takes ${WORKLOAD_NAMES.join(", ")}`);
const wanted = flags.only?.split(",") ?? known;
if (!wanted.every((job) => known.includes(job))) throw new Error(`--only takes ${known.join(", ")}`);
const hasOwnSections = flags.only?.split(",").every((job) => job === "real" || job === "start") ?? true;
if (
  flags.write &&
  (!hasOwnSections || flags.on || flags.quick || flags.files || flags.against || positionals.length > 0)
)
  throw new Error("--write is for a whole run, or for --only real,start");

const fromUser = (path: string): string => resolve(process.env.INIT_CWD ?? ".", path);

async function runRealFiles(folder?: string): Promise<Record<string, Results>> {
  const results: Record<string, Results> = {};
  for (const file of realFiles(folder)) {
    const data = await workloadOf(file);
    console.error(`Measuring ${data.name}`);
    results[data.name] = await raceRealFile(data);
  }
  return results;
}

async function runOwnFile(file: string): Promise<void> {
  const data = await workloadOf(fromUser(file));
  if (Object.keys(data.enums).length === 0) throw new Error(`No column of ${file} looks like an enum.`);
  console.log(`${data.truth.rows} rows, ${Object.keys(data.enums).length} enum columns. MB/s (peak memory):\n`);
  console.log(readersTable({ "your file": await raceEnums(data) }));
}

async function runSuite(): Promise<void> {
  const real = wanted.includes("real") && !flags.on ? await runRealFiles() : undefined;
  const results: AllResults = {};
  for (const job of wanted.filter((name) => name in jobs)) {
    console.error(`Measuring ${job}`);
    results[job] = {};
    for (const name of names) results[job][name] = await jobs[job](name);
  }
  const singles: AllResults[string] = {};
  for (const job of wanted.filter((name) => name in SINGLE_JOBS)) singles[job] = await SINGLE_JOBS[job]();
  const sections: Record<string, string> = {
    hardware: hardware(),
    real: real ? realTable(real) : "",
    jobs: ratiosTable(EVERYDAY, results, names),
    files: otherFilesTable(singles),
    threads: ratiosTable(THREADS, results, names),
  };
  if (singles.start) sections.start = startSentence(singles.start);
  if (results.largeJobs) sections.shares = sharesSentence(results);
  if (results.jobs && results.largeJobs) sections.memory = jobMemoryTable(results, names);
  console.log(Object.values(sections).filter(Boolean).join("\n\n"));
  for (const { missing } of Object.values(results.enums?.orders ?? {})) if (missing) console.error(missing);
  if (!flags.write) return;
  for (const [name, content] of Object.entries(sections))
    if (content) writeSection("docs/performance.md", name, content);
  if (real) writeSection("README.md", "headline", headline(real));
  if (results.enums) writeFileSync(inProject("docs/performance.svg"), chart(results.enums));
}

function runAgainst(commit: string): void {
  if (!/^[1-9]\d*$/.test(flags.turns)) throw new Error("--turns takes a whole number");
  const files = positionals.length > 0 ? positionals.map(fromUser) : realFiles(flags.files && fromUser(flags.files));
  console.log(raceAgainst(commit, files, wanted, Number(flags.turns)));
}

if (!flags.quick && !flags.against) installNative();
if (flags.against) runAgainst(flags.against);
else if (flags.files) console.log(realTable(await runRealFiles(fromUser(flags.files))));
else await (positionals.length > 0 ? runOwnFile(positionals[0]) : runSuite());

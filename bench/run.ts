// npm run bench                     everything, printed
// npm run bench -- --quick          enumcsv and uDSV alone, in about a minute
// npm run bench -- --on quoted      only this workload
// npm run bench -- --write          and written to docs/performance.md, its chart and the README
// npm run bench -- --only typed     some of the jobs in suite.ts
// npm run bench -- my.csv           the enum columns of your own file

import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { chart } from "./chart.js";
import { hardware, writeSection } from "./markdown.js";
import { installNative } from "./native.js";
import { ownWorkload } from "./own-file.js";
import { inProject } from "./paths.js";
import type { AllResults } from "./report.js";
import {
  EVERYDAY,
  headline,
  jobMemoryTable,
  otherFilesTable,
  ratiosTable,
  readersTable,
  sharesTable,
  startSentence,
  THREADS,
} from "./report.js";
import { JOBS, QUICK_JOBS, raceEnums, SINGLE_JOBS } from "./suite.js";
import { WORKLOAD_NAMES } from "./workloads.js";

const { values: flags, positionals } = parseArgs({
  options: { write: { type: "boolean" }, only: { type: "string" }, on: { type: "string" }, quick: { type: "boolean" } },
  allowPositionals: true,
});
const jobs = flags.quick ? QUICK_JOBS : JOBS;
const names = flags.on?.split(",") ?? WORKLOAD_NAMES;
const known = [...Object.keys(jobs), ...Object.keys(SINGLE_JOBS)];
if (!names.every((name) => WORKLOAD_NAMES.includes(name))) throw new Error(`--on takes ${WORKLOAD_NAMES.join(", ")}`);
const wanted = flags.only?.split(",") ?? known;
if (!wanted.every((job) => known.includes(job))) throw new Error(`--only takes ${known.join(", ")}`);
if (flags.write && (flags.only || flags.on || flags.quick || positionals.length > 0))
  throw new Error("--write is for a whole run");

async function runOwnFile(file: string): Promise<void> {
  const data = await ownWorkload(resolve(process.env.INIT_CWD ?? ".", file));
  console.log(`${data.truth.rows} rows, ${Object.keys(data.enums).length} enum columns. MB/s (peak memory):\n`);
  console.log(readersTable({ "your file": await raceEnums(data) }));
}

async function runSuite(): Promise<void> {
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
    jobs: ratiosTable(EVERYDAY, results, names),
    files: otherFilesTable(singles),
    threads: ratiosTable(THREADS, results, names),
  };
  if (singles.start) sections.start = startSentence(singles.start);
  if (results.largeJobs) sections.shares = sharesTable(results, names);
  if (results.jobs && results.largeJobs) sections.memory = jobMemoryTable(results, names);
  console.log(Object.values(sections).filter(Boolean).join("\n\n"));
  for (const { missing } of Object.values(results.enums?.orders ?? {})) if (missing) console.error(missing);
  if (!flags.write) return;
  for (const [name, content] of Object.entries(sections)) writeSection("docs/performance.md", name, content);
  writeSection("README.md", "headline", headline(results));
  writeFileSync(inProject("docs/performance.svg"), chart(results.enums));
}

if (!flags.quick) installNative();
await (positionals.length > 0 ? runOwnFile(positionals[0]) : runSuite());

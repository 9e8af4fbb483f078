// npm run bench                     everything, printed
// npm run bench -- --write          and written to docs/performance.md, its chart and the README
// npm run bench -- --only typed     some of the jobs in suite.ts, or "members" and "latency"
// npm run bench -- my.csv           the enum columns of your own file

import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { chart } from "./chart.js";
import { firstResultMs, raceSingleValues } from "./latency.js";
import { hardware, writeSection } from "./markdown.js";
import { installNative } from "./native.js";
import { ownWorkload } from "./own-file.js";
import { inProject } from "./paths.js";
import type { AllResults } from "./report.js";
import {
  headline,
  jobMemoryTable,
  latencyTable,
  membersTable,
  READING,
  ratiosTable,
  readersTable,
  sizesTable,
  WHOLE_JOBS,
} from "./report.js";
import type { MemberRace } from "./suite.js";
import { JOBS, MEMBER_COUNTS, raceEnums, raceMembers } from "./suite.js";
import { WORKLOAD_NAMES, workload } from "./workloads.js";

const { values: flags, positionals } = parseArgs({
  options: { write: { type: "boolean" }, only: { type: "string" } },
  allowPositionals: true,
});
const known = [...Object.keys(JOBS), "members", "latency"];
const wanted = flags.only?.split(",") ?? known;
if (!wanted.every((job) => known.includes(job))) throw new Error(`--only takes ${known.join(", ")}`);
if (flags.write && (flags.only || positionals.length > 0)) throw new Error("--write is for a whole run");

async function runOwnFile(file: string): Promise<void> {
  const data = await ownWorkload(resolve(process.env.INIT_CWD ?? ".", file));
  console.log(`${data.truth.rows} rows, ${Object.keys(data.enums).length} enum columns. MB/s (peak memory):\n`);
  console.log(readersTable({ "your file": await raceEnums(data) }));
}

async function runSuite(): Promise<void> {
  const results: AllResults = {};
  for (const job of wanted.filter((name) => name in JOBS)) {
    console.error(`Measuring ${job}`);
    results[job] = {};
    for (const name of WORKLOAD_NAMES) results[job][name] = await JOBS[job](name);
  }
  const sections: Record<string, string> = {
    hardware: hardware(),
    jobs: ratiosTable(WHOLE_JOBS, results, WORKLOAD_NAMES),
    ratios: ratiosTable(READING, results, WORKLOAD_NAMES),
  };
  if (results.jobs && results.largeJobs) sections.memory = jobMemoryTable(results, WORKLOAD_NAMES);
  if (results.enums) sections.readers = readersTable(results.enums);
  if (results.enums && results.threads) sections.sizes = sizesTable(results, WORKLOAD_NAMES);
  if (wanted.includes("members")) {
    const races: MemberRace[] = [];
    for (const members of MEMBER_COUNTS) races.push(await raceMembers(members));
    sections.members = membersTable(races);
  }
  if (wanted.includes("latency")) {
    const { status } = workload("orders", { megabytes: 0.01 }).enums;
    sections.latency = latencyTable(firstResultMs(), raceSingleValues(status, false), raceSingleValues(status, true));
  }
  console.log(Object.values(sections).join("\n\n"));
  for (const { missing } of Object.values(results.enums?.orders ?? {})) if (missing) console.error(missing);
  if (!flags.write) return;
  for (const [name, content] of Object.entries(sections)) writeSection("docs/performance.md", name, content);
  writeSection("README.md", "headline", headline(results));
  writeFileSync(inProject("docs/performance.svg"), chart(results.enums));
}

installNative();
await (positionals.length > 0 ? runOwnFile(positionals[0]) : runSuite());

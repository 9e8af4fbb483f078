// npm run bench:browser               in Chromium
// npm run bench:browser -- --firefox  in the Firefox on PATH
// With --write, the results go into docs/performance.md.

import { readdirSync, readFileSync, rmSync } from "node:fs";
import { parseArgs } from "node:util";
import puppeteer, { type Browser } from "puppeteer-core";
import { checkResult, median } from "./check.js";
import type { Site } from "./chromium.js";
import { findChromium, findOnPath, serve } from "./chromium.js";
import { hardware, ratio, speed, table, writeSection } from "./markdown.js";
import { inProject } from "./paths.js";
import type { Workload } from "./types.js";
import { repeated, WORKLOAD_NAMES, workload } from "./workloads.js";

const ROUNDS = 3;
interface Run {
  readonly speed: number;
  readonly longestWait: number;
}

type Measure = (reader: string) => Promise<Run>;
type Speeds = Record<string, number[]>;

const READERS: Record<string, string> = {
  enumcsv: "`enumcsv`",
  worker: "`enumcsv/browser`",
  papaparse: "Papa Parse, Map",
};

const { values: flags } = parseArgs({ options: { firefox: { type: "boolean" }, write: { type: "boolean" } } });

// Puppeteer, because Playwright drives only its own build of Firefox.
function launch(): Promise<Browser> {
  const executablePath = flags.firefox ? findOnPath(["firefox", "firefox-esr"]) : findChromium();
  if (!executablePath) throw new Error("The browser is not on PATH.");
  const args = flags.firefox
    ? []
    : ["--disable-gpu", "--disable-quic", ...(process.getuid?.() === 0 ? ["--no-sandbox"] : [])];
  return puppeteer.launch({ browser: flags.firefox ? "firefox" : "chrome", executablePath, args });
}

/** The private memory of a process and all its descendants, in MB. Linux only. */
function memoryOf(pid: number | string | undefined): number {
  try {
    const own = (Number(/RssAnon:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]) * 1024) / 1e6;
    const children = readdirSync(`/proc/${pid}/task`).flatMap((task) =>
      readFileSync(`/proc/${pid}/task/${task}/children`, "utf8").split(" ").filter(Boolean),
    );
    return children.reduce((total, child) => total + memoryOf(child), own);
  } catch {
    // It has exited.
    return 0;
  }
}

async function withFile<Result>(
  browser: Browser,
  site: Site,
  data: Workload,
  action: (measure: Measure) => Promise<Result>,
): Promise<Result> {
  const page = await browser.newPage();
  await page.goto(`${site.url}bench/browser.html`);
  await (await page.$("input"))?.uploadFile(data.file);
  const { enums, header } = data;
  const measure: Measure = async (reader) => {
    const run = JSON.parse(
      await page.evaluate(
        (name, json) => Reflect.get(globalThis, "measure")(name, JSON.parse(json)),
        reader,
        JSON.stringify({ enums, header }),
      ),
    );
    checkResult(run.result, data);
    return { ...run, speed: data.bytes / 1e3 / run.elapsed };
  };
  return action(measure).finally(() => page.close());
}

async function speedsTable(browser: Browser, site: Site): Promise<string> {
  const results: Speeds[] = [];
  for (const name of WORKLOAD_NAMES) {
    const speeds: Speeds = { enumcsv: [], worker: [], papaparse: [] };
    await withFile(browser, site, workload(name), async (measure) => {
      for (let round = 0; round < ROUNDS; round++)
        for (const reader in speeds) speeds[reader].push((await measure(reader)).speed);
    });
    results.push(speeds);
  }
  const cell = (speeds: Speeds, reader: string): string =>
    speed(median(speeds[reader])) +
    (reader === "papaparse" ? "" : ` (${ratio(median(speeds[reader]) / median(speeds.papaparse))})`);
  return table(
    ["MB/s from a `File`", ...WORKLOAD_NAMES],
    Object.entries(READERS).map(([reader, label]) => [label, ...results.map((speeds) => cell(speeds, reader))]),
  );
}

/** The longest wait of a timer is an upper bound on the longest task of the page's thread. */
async function largeFileSentences(browser: Browser, site: Site): Promise<string> {
  const data = repeated(workload("orders"), 10);
  const watch = async (measure: Measure, reader: string): Promise<string> => {
    const samples = [memoryOf(browser.process()?.pid)];
    const timer = setInterval(() => samples.push(memoryOf(browser.process()?.pid)), 100);
    const run = await measure(reader).finally(() => clearInterval(timer));
    const grown = Math.round(Math.max(...samples) - samples[0]);
    const memory = process.platform === "linux" ? `, and the browser's memory grows by ${grown} MB` : "";
    return `On 1 GB of orders, ${READERS[reader]} holds up the page for at most ${Math.ceil(run.longestWait)} ms${memory}.`;
  };
  try {
    const sentences: string[] = [];
    for (const reader of ["enumcsv", "worker"])
      sentences.push(await withFile(browser, site, data, (measure) => watch(measure, reader)));
    return sentences.join("\n");
  } finally {
    for (const file of [data.file, data.path]) rmSync(file);
  }
}

const site = await serve(inProject(""));
const browser = await launch();
try {
  const report = [
    `${await browser.version()}, headless; ${hardware()}`,
    await speedsTable(browser, site),
    await largeFileSentences(browser, site),
  ].join("\n\n");
  console.log(report);
  if (flags.write) writeSection("docs/performance.md", flags.firefox ? "firefox" : "chromium", report);
} finally {
  await browser.close();
  site.close();
}

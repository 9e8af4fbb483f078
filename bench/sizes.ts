// What each import has the browser download: npm run bench:sizes [-- --write]
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build as esbuild } from "esbuild";
import type { Page } from "playwright-core";
import { build as vite } from "vite";
import webpack from "webpack";
import { launchChromium, serve } from "./chromium.js";
import { table, writeSection } from "./markdown.js";
import { inProject } from "./paths.js";

const APPS: readonly (readonly [entry: string, names: string])[] = [
  ["enumcsv", "readRows"],
  ["enumcsv", "check, clean, inferSchema"],
  ["enumcsv/browser", "readRows"],
  ["enumcsv/browser", "check, clean, inferSchema"],
  ["enumcsv", "loadSchema, acceptSuggestions"],
];

const IMPORTER_APP = `import { mountImporter } from "enumcsv/importer";
  mountImporter(document.body, {
    target: { columns: { v: { type: "enum", members: ["a"] } } },
    async onImport({ rows }) { for await (const { v } of rows) document.title = v === "a" ? "done" : v; },
  });`;

/** Calls all that it imports, so that each worker is loaded. */
function appFor(entry: string, names: string): string {
  return `import { defineEnum } from "enumcsv"; import { ${names} } from "${entry}";
    const use = async (job) => { const result = await job("v\\na\\n", { columns: { v: defineEnum(["a"]) } }); for await (const _ of result); };
    Promise.allSettled([${names}].map(use)).then(() => { document.title = "done"; });`;
}

const root = mkdtempSync(join(tmpdir(), "enumcsv-sizes-"));
const [app, dist] = [join(root, "app.js"), join(root, "dist")];
const PAGE = '<!doctype html><body><script type="module" src="./app.js"></script>';
const WITH_ESBUILD = { entryPoints: [app], outdir: dist, bundle: true, minify: true, format: "esm" as const };

/** Each writes the app to `dist`. */
const BUNDLERS: Readonly<Record<string, () => Promise<unknown>>> = {
  Vite: () => vite({ root, configFile: false, logLevel: "error" }),
  webpack: () =>
    new Promise((resolve, reject) => {
      const output = { path: dist, filename: "app.js", publicPath: "/" };
      webpack({ mode: "production", entry: app, output }, (error, stats) => (error ? reject(error) : resolve(stats)));
    }),
  esbuild: () => esbuild(WITH_ESBUILD),
  "esbuild `--splitting`": () => esbuild({ ...WITH_ESBUILD, splitting: true }),
};

function kilobytes(paths: readonly string[]): string {
  const bytes = paths.reduce((total, path) => total + gzipSync(readFileSync(join(dist, path))).length, 0);
  return String(Math.round(bytes / 1e3));
}

function report(page: string, section: string, head: string[], rows: string[][]): void {
  const text = table(head, rows);
  console.log(text);
  if (process.argv.includes("--write")) writeSection(page, section, text);
}

mkdirSync(join(root, "node_modules"));
symlinkSync(inProject(""), join(root, "node_modules/enumcsv"), "junction");
writeFileSync(join(root, "index.html"), PAGE);
const browser = await launchChromium();

/** The scripts that an app fetches until it is done. `drive` gets those that it has fetched so far. */
async function scriptsOf(
  code: string,
  bundler: string,
  drive?: (page: Page, fetched: () => string[]) => Promise<void>,
): Promise<string[]> {
  rmSync(dist, { recursive: true, force: true });
  mkdirSync(dist);
  writeFileSync(join(dist, "index.html"), PAGE);
  writeFileSync(app, code);
  await BUNDLERS[bundler]();
  const [site, page] = [await serve(dist), await browser.newPage()];
  const fetched = (): string[] =>
    [...new Set(site.requests.map((request) => request.split(" ")[1]))].filter((path) => path.endsWith(".js"));
  await page.goto(site.url);
  await drive?.(page, fetched);
  await page.waitForFunction('document.title === "done"');
  await page.close();
  site.close();
  return fetched();
}

try {
  const ofImports: string[][] = [];
  for (const [entry, names] of APPS) {
    const scripts = await scriptsOf(appFor(entry, names), "Vite");
    const workers = scripts.filter((path) => path.includes("worker"));
    ofImports.push([
      `${names.replace(/\w+/g, "`$&`")} of \`${entry}\``,
      kilobytes(scripts.filter((path) => !workers.includes(path))),
      kilobytes(workers),
    ]);
  }
  report("docs/browser.md", "sizes", ["Import, with `defineEnum`", "Page", "Worker"], ofImports);

  const ofImporter: string[][] = [];
  for (const bundler of Object.keys(BUNDLERS)) {
    let atFirst: string[] = [];
    const scripts = await scriptsOf(IMPORTER_APP, bundler, async (page, fetched) => {
      const input = page.getByLabel("Choose a CSV file");
      await input.waitFor({ state: "attached" });
      atFirst = fetched();
      await input.setInputFiles({ name: "in.csv", mimeType: "text/csv", buffer: Buffer.from("v\nA\n") });
      await page.getByRole("button", { name: "Import" }).click();
    });
    ofImporter.push([bundler, kilobytes(atFirst), kilobytes(scripts)]);
  }
  report("docs/importer.md", "importer-sizes", ["Bundler", "To draw it", "In all, after an import"], ofImporter);
} finally {
  await browser.close();
  rmSync(root, { recursive: true });
}

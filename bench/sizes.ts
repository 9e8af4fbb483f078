// What a Vite build of each import has the browser download: npm run bench:sizes [-- --write]
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "vite";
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

/** Calls all that it imports, so that each worker is loaded. */
function appFor(entry: string, names: string): string {
  return `import { defineEnum } from "enumcsv"; import { ${names} } from "${entry}";
    const use = async (job) => { const result = await job("v\\na\\n", { columns: { v: defineEnum(["a"]) } }); for await (const _ of result); };
    Promise.allSettled([${names}].map(use)).then(() => { document.title = "done"; });`;
}

const root = mkdtempSync(join(tmpdir(), "enumcsv-sizes-"));
mkdirSync(join(root, "node_modules"));
symlinkSync(inProject(""), join(root, "node_modules/enumcsv"), "junction");
writeFileSync(join(root, "index.html"), '<!doctype html><script type="module" src="./app.js"></script>');
const browser = await launchChromium();
try {
  const rows: string[][] = [];
  for (const [entry, names] of APPS) {
    writeFileSync(join(root, "app.js"), appFor(entry, names));
    await build({ root, configFile: false, logLevel: "error" });
    const site = await serve(join(root, "dist"));
    const page = await browser.newPage();
    await page.goto(site.url);
    await page.waitForFunction('document.title === "done"');
    const scripts = [...new Set(site.requests.map((request) => request.split(" ")[1]))].filter((path) =>
      path.endsWith(".js"),
    );
    const kilobytes = (paths: string[]): string =>
      String(
        Math.round(
          paths.reduce((total, path) => total + gzipSync(readFileSync(join(root, "dist", path))).length, 0) / 1e3,
        ),
      );
    const workers = scripts.filter((path) => path.includes("worker"));
    const quoted = names.replace(/\w+/g, "`$&`");
    rows.push([
      `${quoted} of \`${entry}\``,
      kilobytes(scripts.filter((path) => !workers.includes(path))),
      kilobytes(workers),
    ]);
    await page.close();
    await site.close();
  }
  const text = table(["Import, with `defineEnum`", "Page", "Worker"], rows);
  console.log(text);
  if (process.argv.includes("--write")) writeSection("docs/browser.md", "sizes", text);
} finally {
  await browser.close();
  rmSync(root, { recursive: true });
}

// Bundles src/ into dist/. Each entry point stands alone, so that none has to find another at run time.
import { chmodSync, copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const ENTRIES = {
  index: "src/index.ts",
  node: "src/node/index.ts",
  browser: "src/browser/index.ts",
  arrow: "src/arrow/index.ts",
  typescript: "src/typescript/index.ts",
  papaparse: "src/papaparse/index.ts",
};

// Errors keep their class name through `name`, so nothing depends on identifiers.
const COMMON = {
  bundle: true,
  target: "es2022",
  packages: "external",
  minify: !process.env.KERNEL_NAMES,
  logLevel: "warning",
};

/** Bundles a worker's script, and makes a module of its text. */
async function inlineWorker(entry, name, constant, options) {
  const { outputFiles } = await build({ ...COMMON, ...options, entryPoints: [entry], write: false });
  writeFileSync(`build/out/${name}.ts`, `export const ${constant}: string = ${JSON.stringify(outputFiles[0].text)};\n`);
  return outputFiles[0].text;
}

/** Writes the modules that the source imports from build/out, and returns the browser worker's script. */
export async function buildInlined() {
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  writeFileSync("build/out/version.ts", `export const VERSION: string = ${JSON.stringify(version)};\n`);
  await inlineWorker("src/node/range-worker.ts", "range-worker", "RANGE_WORKER", { platform: "node", format: "cjs" });
  return inlineWorker("src/browser/worker.ts", "browser-worker", "BROWSER_WORKER", { format: "iife" });
}

export async function buildBundles(browserWorker) {
  const library = { ...COMMON, entryPoints: ENTRIES, outdir: "dist", sourcemap: true, sourcesContent: false };
  await Promise.all([
    build({ ...library, format: "esm", platform: "neutral" }),
    // `import.meta` is empty here, which makes the browser entry use its inlined worker.
    build({
      ...library,
      format: "cjs",
      platform: "node",
      outExtension: { ".js": ".cjs" },
      logOverride: { "empty-import-meta": "silent" },
    }),
    // Split, so that apache-arrow is loaded only by the command that needs it.
    build({
      ...COMMON,
      entryPoints: ["src/cli/main.ts"],
      outdir: "dist/cli",
      format: "esm",
      platform: "node",
      splitting: true,
      minify: false,
    }),
  ]);
  chmodSync("dist/cli/main.js", 0o755);
  writeFileSync("dist/enumcsv-worker.js", browserWorker);
  copyFileSync("build/out/kernel.wasm", "dist/kernel.wasm");
}

// Bundles src/ into dist/: readable ES modules that share chunks, and a CommonJS file for each entry point.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { build } from "esbuild";
import { ASCII } from "./ascii.mjs";
import { buildCommand } from "./command.mjs";
import { creditsComment } from "./credits.mjs";
import { standIns, WITHOUT_KERNEL_TEXT } from "./stand-ins.mjs";

const ENTRIES = {
  index: "src/index.ts",
  node: "src/node/index.ts",
  browser: "src/browser/index.ts",
  arrow: "src/arrow/index.ts",
  typescript: "src/typescript/index.ts",
  parquet: "src/parquet/index.ts",
  papaparse: "src/papaparse/index.ts",
};

const COMMON = {
  bundle: true,
  target: "es2022",
  packages: "external",
  logLevel: "warning",
  metafile: true,
  plugins: [ASCII],
};
const BROWSER_WORKER = { entryPoints: ["src/browser/worker.ts"], format: "iife" };
const JOBS_WORKER = { entryPoints: ["src/browser/job-worker.ts"], format: "iife" };

const RANGE_WORKER = {
  entryPoints: ["src/node/threads/range-worker.ts"],
  platform: "node",
  format: "cjs",
  // A Node worker is sent its kernel, compiled.
  plugins: [ASCII, standIns(WITHOUT_KERNEL_TEXT)],
};

/** Makes a module of a worker's script. No bundler can shorten a string, so this does. */
async function inlineWorker(name, constant, options) {
  const { outputFiles } = await build({ ...COMMON, ...options, minify: true, lineLimit: 200, write: false });
  writeFileSync(`build/out/${name}.ts`, `export const ${constant}: string = ${JSON.stringify(outputFiles[0].text)};\n`);
}

/** Writes the modules that the source imports from build/out. */
export async function buildInlined() {
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  writeFileSync("build/out/version.ts", `export const VERSION: string = ${JSON.stringify(version)};\n`);
  await inlineWorker("range-worker", "RANGE_WORKER", RANGE_WORKER);
  await inlineWorker("browser-worker", "BROWSER_WORKER", BROWSER_WORKER);
  await inlineWorker("jobs-worker", "JOBS_WORKER", JOBS_WORKER);
}

/** Users copy a worker's file out of the package, so it carries its own licence notices. */
async function buildWorkerFile(options, outfile) {
  const result = await build({ ...COMMON, ...options, outfile, write: false });
  mkdirSync(dirname(outfile), { recursive: true });
  writeFileSync(outfile, creditsComment(result.metafile) + result.outputFiles[0].text);
  return result;
}

/** Gives esbuild's metafiles, which say what each bundle holds. */
export async function buildBundles() {
  const library = { ...COMMON, outdir: "dist", sourcemap: true, sourcesContent: false };
  const commonJs = { ...library, format: "cjs", platform: "node", outExtension: { ".js": ".cjs" } };
  // Parquet's library is an ES module, which CommonJS cannot load under Jest, so the parts that are used are bundled.
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  Object.assign(commonJs, {
    packages: "bundle",
    external: Object.keys(dependencies).filter((name) => name !== "hyparquet-writer"),
  });
  const { parquet, ...others } = ENTRIES;
  const withoutImport = {
    ...commonJs,
    // Jest refuses `import()` in CommonJS.
    supported: { "dynamic-import": false },
    // `import.meta` is empty here, which makes the browser entry use its inlined worker.
    logOverride: { "empty-import-meta": "silent" },
  };
  const results = await Promise.all([
    build({
      ...library,
      // A bundler drops whole chunks, so the reads must not share one with the writers, or with inference and its word lists.
      entryPoints: {
        ...ENTRIES,
        "chunks/jobs": "src/jobs/index.ts",
        "chunks/read": "src/read/read.ts",
        "chunks/write": "src/write/write.ts",
      },
      format: "esm",
      platform: "neutral",
      splitting: true,
      chunkNames: "chunks/[name]-[hash]",
    }),
    build({ ...withoutImport, entryPoints: others }),
    build({ ...withoutImport, entryPoints: { parquet }, inject: ["build/stand-ins/text-codecs.ts"] }),
    buildWorkerFile(BROWSER_WORKER, "dist/enumcsv-worker.js"),
    buildWorkerFile(JOBS_WORKER, "dist/enumcsv-jobs-worker.js"),
  ]);
  copyFileSync("build/out/kernel.wasm", "dist/kernel.wasm");
  return [...results, await buildCommand(withoutImport)].map(({ metafile }) => metafile);
}

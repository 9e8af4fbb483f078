// Bundles src/ into dist/: readable ES modules that share chunks, and a CommonJS file for each entry point.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { buildCommand } from "./command.mjs";

const ENTRIES = {
  index: "src/index.ts",
  node: "src/node/index.ts",
  browser: "src/browser/index.ts",
  arrow: "src/arrow/index.ts",
  typescript: "src/typescript/index.ts",
  parquet: "src/parquet/index.ts",
  papaparse: "src/papaparse/index.ts",
};

const COMMON = { bundle: true, target: "es2022", packages: "external", logLevel: "warning" };
/** Parquet's library takes these two for globals, which jsdom hides. */
const TEXT_CODECS = `"use strict";
const { TextDecoder, TextEncoder } = globalThis.TextDecoder ? globalThis : process.getBuiltinModule("node:util");`;
const BROWSER_WORKER = { entryPoints: ["src/browser/worker.ts"], format: "iife" };

/** A Node worker is sent its kernel, compiled. */
const WITHOUT_KERNEL = {
  name: "without-kernel",
  setup({ onLoad }) {
    onLoad({ filter: /out[\\/]kernel\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(/(READING_KERNEL: string =).*/s, '$1 "";'),
      loader: "ts",
    }));
  },
};

const RANGE_WORKER = {
  entryPoints: ["src/node/threads/range-worker.ts"],
  platform: "node",
  format: "cjs",
  plugins: [WITHOUT_KERNEL],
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
}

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
    // Jest refuses `import()` in CommonJS, and so does a script that is made from a cache.
    supported: { "dynamic-import": false },
    // `import.meta` is empty here, which makes the browser entry use its inlined worker.
    logOverride: { "empty-import-meta": "silent" },
  };
  await Promise.all([
    build({
      ...library,
      entryPoints: { ...ENTRIES, "chunks/jobs": "src/jobs/index.ts" },
      format: "esm",
      platform: "neutral",
      splitting: true,
      chunkNames: "chunks/[name]-[hash]",
    }),
    build({ ...withoutImport, entryPoints: others }),
    build({ ...withoutImport, entryPoints: { parquet }, banner: { js: TEXT_CODECS } }),
    build({ ...COMMON, ...BROWSER_WORKER, outfile: "dist/enumcsv-worker.js" }),
  ]);
  copyFileSync("build/out/kernel.wasm", "dist/kernel.wasm");
  await buildCommand(withoutImport);
}

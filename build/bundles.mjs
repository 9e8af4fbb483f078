// Bundles src/ into dist/: ES modules that share chunks, the same again as CommonJS, and the workers.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { build } from "esbuild";
import { ASCII } from "./ascii.mjs";
import { buildCommand } from "./command.mjs";
import { toCommonJs } from "./common-js.mjs";
import { creditsComment } from "./credits.mjs";
import { standIns, WITHOUT_KERNEL_TEXT } from "./stand-ins.mjs";

const { version, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

const ENTRIES = {
  index: "src/index.ts",
  node: "src/node/index.ts",
  browser: "src/browser/index.ts",
  arrow: "src/arrow/index.ts",
  typescript: "src/typescript/index.ts",
  parquet: "src/parquet/index.ts",
  papaparse: "src/papaparse/index.ts",
  // A bundler drops whole chunks, so the reads must not share one with the writers, or with inference and its word lists.
  "chunks/jobs": "src/jobs/index.ts",
  "chunks/read": "src/read/read.ts",
  "chunks/write": "src/write/write.ts",
};

const COMMON = {
  bundle: true,
  target: "es2022",
  packages: "external",
  logLevel: "warning",
  metafile: true,
  plugins: [ASCII],
};
const BROWSER_WORKER = { entryPoints: ["src/browser/worker.ts"], format: "iife", outfile: "dist/enumcsv-worker.js" };
const JOBS_WORKER = {
  entryPoints: ["src/browser/job-worker.ts"],
  format: "iife",
  outfile: "dist/enumcsv-jobs-worker.js",
};

const RANGE_WORKER = {
  entryPoints: ["src/node/threads/range-worker.ts"],
  platform: "node",
  format: "cjs",
  // A Node worker is sent its kernel, compiled.
  plugins: [ASCII, standIns(WITHOUT_KERNEL_TEXT)],
};

/** Makes a module of a worker's script, and gives esbuild's result. No bundler can shorten a string, so this does. */
async function inlineWorker(name, constant, options) {
  const result = await build({ ...COMMON, ...options, minify: true, lineLimit: 200, write: false });
  const text = JSON.stringify(result.outputFiles[0].text);
  writeFileSync(`build/out/${name}.ts`, `export const ${constant}: string = ${text};\n`);
  return result;
}

/** Users copy a Web Worker's file out of the package, so it carries its own licence notices. */
async function buildWebWorker(name, constant, options) {
  const { outputFiles, metafile } = await inlineWorker(name, constant, options);
  writeFileSync(options.outfile, creditsComment(metafile) + outputFiles[0].text);
  return metafile;
}

/** Writes the workers, and the modules that the source imports from build/out. Gives the Web Workers' metafiles. */
export async function buildInlined() {
  writeFileSync("build/out/version.ts", `export const VERSION: string = ${JSON.stringify(version)};\n`);
  await inlineWorker("range-worker", "RANGE_WORKER", RANGE_WORKER);
  return [
    await buildWebWorker("browser-worker", "BROWSER_WORKER", BROWSER_WORKER),
    await buildWebWorker("jobs-worker", "JOBS_WORKER", JOBS_WORKER),
  ];
}

/** Not minified, and each module starts with its path, so a stack trace needs no source map. */
const LIBRARY = { ...COMMON, outdir: "dist", format: "esm", splitting: true, chunkNames: "chunks/[name]-[hash]" };

/** Only a bundler runs the inlined Web Workers from CommonJS, and it can take them from the ES modules. */
const SHARED_WORKERS = {
  name: "shared-workers",
  setup({ onResolve }) {
    onResolve({ filter: /\/out\/(browser|jobs)-worker\.js$/ }, ({ path }) => ({
      path: `./chunks/${basename(path)}`,
      external: true,
    }));
  },
};

const PARQUET_CODECS = {
  name: "parquet-codecs",
  setup({ onLoad }) {
    const codecs = `import { TextDecoder, TextEncoder } from ${JSON.stringify(resolve("build/stand-ins/text-codecs.ts"))};`;
    onLoad({ filter: /node_modules.hyparquet/ }, ({ path }) => ({ contents: codecs + readFileSync(path, "utf8") }));
  },
};

// Parquet's library is an ES module, which CommonJS cannot load under Jest, so the parts that are used are bundled.
const FOR_NODE = {
  platform: "node",
  packages: "bundle",
  external: Object.keys(dependencies).filter((name) => name !== "hyparquet-writer"),
};

async function buildCommonJs() {
  const result = await build({
    ...LIBRARY,
    ...FOR_NODE,
    entryPoints: ENTRIES,
    outExtension: { ".js": ".cjs" },
    // With no URL of its own, the browser entry uses its inlined workers.
    define: { "import.meta.url": "undefined" },
    plugins: [ASCII, SHARED_WORKERS, PARQUET_CODECS],
    write: false,
  });
  mkdirSync("dist/chunks", { recursive: true });
  for (const { path, text } of result.outputFiles) writeFileSync(path, toCommonJs(text));
  return result;
}

/** Gives esbuild's metafiles, which say what each bundle holds. */
export async function buildBundles() {
  const workers = {
    "chunks/browser-worker": "build/out/browser-worker.ts",
    "chunks/jobs-worker": "build/out/jobs-worker.ts",
  };
  const results = await Promise.all([
    build({ ...LIBRARY, entryPoints: { ...ENTRIES, ...workers }, platform: "neutral" }),
    buildCommonJs(),
    buildCommand({ ...COMMON, ...FOR_NODE }),
  ]);
  copyFileSync("build/out/kernel.wasm", "dist/kernel.wasm");
  return results.map(({ metafile }) => metafile);
}

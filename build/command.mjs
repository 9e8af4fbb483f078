// Builds dist/cli: the command as one minified CommonJS file, its launcher, and V8's compiled code for it.
import { execFileSync } from "node:child_process";
import { chmodSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { build } from "esbuild";

const LAUNCHER = "dist/cli/main.js";

/** Modules of build/out that hold long texts. Each becomes a file of its own. */
const ON_DEMAND = ["known", "range-worker"];

/** Stands in for one of those, and loads it when a constant is first read. */
function standIn(name) {
  const constants = readFileSync(`build/out/${name}.ts`, "utf8").match(/(?<=^export const )\w+/gm);
  const getters = constants.map((key) => `get ${key}() { return (loaded ??= require("./${name}.js")).${key}; }`);
  return `let loaded; module.exports = { ${getters} };`;
}

/** Keeps out of the script all that is large or slow to load, and that a run may not need. */
const LIGHTER_START = {
  name: "lighter-start",
  setup({ onLoad, onResolve }) {
    onResolve({ filter: new RegExp(`/(${ON_DEMAND.join("|")})\\.js$`) }, ({ path, namespace }) => {
      if (namespace === "stand-in") return { external: true };
      return path.includes("build/out/") ? { path: basename(path, ".js"), namespace: "stand-in" } : undefined;
    });
    onLoad({ filter: /./, namespace: "stand-in" }, ({ path }) => ({ contents: standIn(path) }));
    // The package has the whole kernel as a file, which needs no decoding.
    onLoad({ filter: /out[\\/](whole-)?kernel\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(/(_KERNEL: string =).*/s, '$1 "";'),
      loader: "ts",
    }));
    onLoad({ filter: /kernel-bytes\.ts$/ }, () => ({
      contents: `export const kernelBytes = () => require("node:fs").readFileSync(__dirname + "/../kernel.wasm");`,
    }));
    // Commander needs this only for commands that are programs of their own, and there are none.
    onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      /[\\/]commander[\\/]/.test(importer) ? { path, namespace: "unused" } : undefined,
    );
    onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "" }));
  },
};

/** V8 compiles a function when it is first called, so each of these runs adds to the cache. */
function cacheCode() {
  const folder = mkdtempSync(join(tmpdir(), "enumcsv-"));
  const [file, schema] = ["examples/orders.csv", join(folder, "schema.json")];
  const saveAtExit = `const { CACHE, script } = require(${JSON.stringify(resolve(LAUNCHER))});
    process.on("exit", () => require("node:fs").writeFileSync(CACHE, script?.createCachedData() ?? ""));`;
  writeFileSync(join(folder, "run.cjs"), saveAtExit);
  const runs = [
    // This one leaves an empty cache, which makes the launcher compile the script itself.
    ["--version"],
    ["infer", file, "-o", schema],
    ["count", file],
    ["count", file, "-s", schema, "--by", "status", "--json"],
    ["check", file, "-s", schema],
    ...["clean", "convert"].map((command) => [command, file, "-s", schema, "-o", join(folder, "out.csv")]),
  ];
  try {
    for (const args of runs) execFileSync(process.execPath, [join(folder, "run.cjs"), ...args], { stdio: "pipe" });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** `commonJs` has the settings of the library's CommonJS files. */
export async function buildCommand(commonJs) {
  const shared = { ...commonJs, outExtension: {} };
  await build({
    ...shared,
    entryPoints: { "cli/program": "src/cli/main.ts" },
    minify: !process.env.KERNEL_NAMES,
    lineLimit: 200,
    plugins: [LIGHTER_START],
  });
  await build({
    ...shared,
    entryPoints: { "cli/main": "src/cli/launch.ts" },
    sourcemap: false,
    banner: { js: "#!/usr/bin/env node" },
  });
  const texts = ON_DEMAND.map((name) => ({ in: `build/out/${name}.ts`, out: `cli/${name}` }));
  await build({ ...shared, entryPoints: texts, sourcemap: false });
  writeFileSync("dist/cli/package.json", '{ "type": "commonjs" }\n');
  chmodSync(LAUNCHER, 0o755);
  cacheCode();
}

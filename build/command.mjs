// Builds dist/cli: the command as one minified CommonJS file, and its launcher.
import { chmodSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { ASCII } from "./ascii.mjs";
import { standIns, WITHOUT_KERNEL_TEXT } from "./stand-ins.mjs";

/** Commander imports this slow module for subcommands that are programs of their own, and the command has none. */
const NO_CHILD_PROCESS = {
  name: "no-child-process",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      importer.includes("commander") ? { path, namespace: "unused" } : undefined,
    );
    onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "" }));
  },
};

/** Takes the settings that it shares with the library, and gives esbuild's result for the command. */
export async function buildCommand(settings) {
  // `import()` would start Node's loader of ES modules, which takes time.
  const shared = { ...settings, outdir: "dist", format: "cjs", supported: { "dynamic-import": false } };
  await build({
    ...shared,
    entryPoints: { "cli/main": "src/cli/launch.ts" },
    banner: { js: "#!/usr/bin/env node" },
  });
  writeFileSync("dist/cli/package.json", '{ "type": "commonjs" }\n');
  chmodSync("dist/cli/main.js", 0o755);
  return build({
    ...shared,
    entryPoints: { "cli/program": "src/cli/main.ts" },
    minify: !process.env.KERNEL_NAMES,
    lineLimit: 200,
    // The package leaves the map out. A build of the same commit has it, to decode a stack trace that a user reports.
    sourcemap: "external",
    sourcesContent: false,
    plugins: [
      ASCII,
      standIns({ ...WITHOUT_KERNEL_TEXT, "src/kernel/kernel-bytes.ts": "kernel-file.ts" }),
      NO_CHILD_PROCESS,
    ],
  });
}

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

/** `commonJs` has the settings of the library's CommonJS files. Gives esbuild's result for the command. */
export async function buildCommand(commonJs) {
  const shared = { ...commonJs, outExtension: {} };
  await build({
    ...shared,
    entryPoints: { "cli/main": "src/cli/launch.ts" },
    sourcemap: false,
    banner: { js: "#!/usr/bin/env node" },
  });
  writeFileSync("dist/cli/package.json", '{ "type": "commonjs" }\n');
  chmodSync("dist/cli/main.js", 0o755);
  return build({
    ...shared,
    entryPoints: { "cli/program": "src/cli/main.ts" },
    minify: !process.env.KERNEL_NAMES,
    lineLimit: 200,
    plugins: [
      ASCII,
      standIns({ ...WITHOUT_KERNEL_TEXT, "src/kernel/kernel-bytes.ts": "kernel-file.ts" }),
      NO_CHILD_PROCESS,
    ],
  });
}

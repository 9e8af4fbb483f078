// Strips the types from bench/ into bench/out, so that no loader runs in a process that is measured.
import { readdirSync } from "node:fs";
import { build } from "esbuild";

const entryPoints = ["bench", "bench/readers"].flatMap((folder) =>
  readdirSync(folder).flatMap((name) => (name.endsWith(".ts") ? [`${folder}/${name}`] : [])),
);
await build({ entryPoints, outdir: "bench/out", format: "esm", target: "es2022", logLevel: "warning" });

// Builds the page into dist/page, as static files.
import { copyFileSync } from "node:fs";
import { build } from "esbuild";

export async function buildPage() {
  const entryPoints = { main: "src/page/main.ts", worker: "src/page/work/worker.ts", style: "src/page/style.css" };
  await build({ entryPoints, outdir: "dist/page", bundle: true, minify: true, target: "es2022", logLevel: "warning" });
  copyFileSync("src/page/index.html", "dist/page/index.html");
}

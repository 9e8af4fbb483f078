// Builds `enumcsv/importer`: a small entry point that draws, and one engine, which it loads with the first file.
import { writeFileSync } from "node:fs";
import { build } from "esbuild";
import { ASCII } from "./ascii.mjs";
import { creditsComment } from "./credits.mjs";
import { standIns, WITH_ONE_KERNEL } from "./stand-ins.mjs";

const ENGINE = "dist/importer-engine.js";
const COMMON = { bundle: true, logLevel: "warning", metafile: true, plugins: [ASCII] };

/** The engine is one function, so that the page can call it and a worker can run its text, from one copy. */
async function buildEngine() {
  const { outputFiles, metafile } = await build({
    ...COMMON,
    entryPoints: ["src/importer/work/engine.ts"],
    outfile: ENGINE,
    globalName: "engine",
    // An app's bundler that lowers newer syntax puts its helpers outside the function, where a worker lacks them.
    target: "es2020",
    minify: true,
    lineLimit: 200,
    write: false,
    plugins: [ASCII, standIns(WITH_ONE_KERNEL)],
  });
  const code = `export function createEngine() {\n${outputFiles[0].text}return engine;\n}\n`;
  writeFileSync(ENGINE, creditsComment(metafile) + code);
  return { metafile };
}

/** Gives esbuild's metafiles. */
export async function buildImporter() {
  const style = await build({ ...COMMON, entryPoints: ["src/importer/style.css"], minify: true, write: false });
  const text = JSON.stringify(style.outputFiles[0].text);
  writeFileSync("build/out/importer-style.ts", `export const STYLE: string = ${text};\n`);
  const entry = {
    ...COMMON,
    entryPoints: ["src/importer/index.ts"],
    target: "es2022",
    external: ["./importer-engine.js"],
  };
  const results = await Promise.all([
    buildEngine(),
    build({ ...entry, format: "esm", outfile: "dist/importer.js" }),
    build({ ...entry, format: "cjs", outfile: "dist/importer.cjs" }),
  ]);
  return results.map(({ metafile }) => metafile);
}

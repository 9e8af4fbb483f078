// Starts the command. Compiling it takes longer than a small file does, so the build keeps the compiled code.
import { existsSync, readFileSync } from "node:fs";
import Module from "node:module";
import { join } from "node:path";
import { Script } from "node:vm";

const PROGRAM = join(__dirname, "program.js");

/** V8 refuses the code of another version, but may crash on that of another platform. */
export const CACHE: string = join(__dirname, `node-${process.version}-${process.platform}-${process.arch}.cache`);

function compileWithCache(): Script {
  const source = `(function (require, __dirname) {${readFileSync(PROGRAM, "utf8")}\n})`;
  // The cache keeps the name, and so would give away the folder in which it was built.
  return new Script(source, { filename: "enumcsv/dist/cli/program.js", cachedData: readFileSync(CACHE) });
}

/** For the build, which saves it after a run. */
export const script: Script | undefined = existsSync(CACHE) ? compileWithCache() : undefined;

if (script) script.runInThisContext()(require, __dirname);
else {
  // The package was built by another Node. From 22.8, Node can keep a cache of its own.
  (Module as { enableCompileCache?(): unknown }).enableCompileCache?.();
  require(PROGRAM);
}

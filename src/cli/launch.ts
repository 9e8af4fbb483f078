// Starts the command, with its compiled code from an earlier run.
import Module from "node:module";
import { join } from "node:path";
import { runWithCodeCache } from "./code-cache.js";

const program = join(__dirname, "program.js");
const host = Module as { enableCompileCache?(): unknown };
if (host.enableCompileCache || process.versions.bun || process.versions.deno) {
  host.enableCompileCache?.();
  require(program);
} else runWithCodeCache(program, process.argv[2] ?? "");

// Compiles one entry point of assembly/: node build/compile.mjs ENTRY OUTPUT
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import asc from "assemblyscript/asc";

const PAGE_BYTES = 65536;

const [entry, output] = process.argv.slice(2);

const FLAGS = [
  ["--outFile", output],
  ["--optimizeLevel", "3", "--shrinkLevel", "0", "--converge"],
  ["--enable", "simd", "--runtime", "stub", "--noAssert", "--use", "abort="],
  // An ordinary read never grows the memory; addresses stay positive as 32-bit integers.
  ["--initialMemory", String(2 ** 23 / PAGE_BYTES), "--maximumMemory", String(2 ** 31 / PAGE_BYTES)],
  // Function names, for a profiler.
  process.env.KERNEL_NAMES ? ["--debug"] : [],
].flat();

/** A decorator on a function is not TypeScript, so the source has a comment that the linter can parse. */
function readSource(name, directory) {
  const path = resolve(directory, name);
  return existsSync(path) ? readFileSync(path, "utf8").replaceAll("// @inline", "@inline") : null;
}

const { error } = await asc.main([entry, ...FLAGS], { readFile: readSource, stderr: process.stderr });
process.exitCode = error ? 1 : 0;

// Compiles assembly/ to build/out/kernel.wasm, and to a module that holds it as a string.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import asc from "assemblyscript/asc";

const PAGE_BYTES = 65536;

/** A character for each byte. This turns the commonest bytes into letters, and gzips a fifth smaller than base64. */
const MASK = 0x41;

const FLAGS = [
  ["--outFile", "build/out/kernel.wasm"],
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

/** The id lets `useWasm` refuse a module from another version. Both texts are short enough for one-byte lengths. */
function customSection(name, content) {
  return Buffer.from([0, 1 + name.length + content.length, name.length, ...Buffer.from(name + content)]);
}

export async function buildKernel() {
  mkdirSync("build/out", { recursive: true });
  const { error } = await asc.main(["assembly/index.ts", ...FLAGS], { readFile: readSource, stderr: process.stderr });
  if (error) throw error;
  const code = readFileSync("build/out/kernel.wasm");
  const id = createHash("sha256").update(code).digest("hex").slice(0, 12);
  const wasm = Buffer.concat([code, customSection("enumcsv", id)]);
  writeFileSync("build/out/kernel.wasm", wasm);
  const constants = {
    KERNEL_ID: id,
    KERNEL_MASK: MASK,
    KERNEL_TEXT: wasm.map((byte) => byte ^ MASK).toString("latin1"),
  };
  const lines = Object.entries(constants).map(
    ([name, value]) => `export const ${name}: ${typeof value} = ${JSON.stringify(value)};\n`,
  );
  writeFileSync("build/out/kernel.ts", lines.join(""));
}

// Compiles assembly/ to build/out/kernel.wasm, and to modules that hold it as a string: whole, and without the writer.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";

const PAGE_BYTES = 65536;

/** A character for each byte. This turns the commonest bytes into ones that need no escape, and gzips a fifth smaller than base64. */
const MASK = 0x35;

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

/** A program that only reads is spared the third of the kernel that writes. */
function withoutWriter(code) {
  const module = binaryen.readBinary(code);
  module.setFeatures(binaryen.Features.All);
  for (const [, names] of readFileSync("assembly/index.ts", "utf8").matchAll(/export \{([^}]*)\} from "\.\/emit\//g))
    for (const name of names.match(/\w+/g)) module.removeExport(name);
  module.runPasses(["remove-unused-module-elements"]);
  binaryen.setDebugInfo(Boolean(process.env.KERNEL_NAMES));
  return Buffer.from(module.emitBinary());
}

function writeConstants(name, constants) {
  const lines = Object.entries(constants).map(
    ([key, value]) => `export const ${key}: ${typeof value} = ${JSON.stringify(value)};\n`,
  );
  writeFileSync(`build/out/${name}.ts`, lines.join(""));
}

export async function buildKernel() {
  mkdirSync("build/out", { recursive: true });
  const { error } = await asc.main(["assembly/index.ts", ...FLAGS], { readFile: readSource, stderr: process.stderr });
  if (error) throw error;
  const code = readFileSync("build/out/kernel.wasm");
  const id = createHash("sha256").update(code).digest("hex").slice(0, 12);
  const withId = (bytes) => Buffer.concat([bytes, customSection("enumcsv", id)]);
  const asText = (bytes) =>
    withId(bytes)
      .map((byte) => byte ^ MASK)
      .toString("latin1");
  writeFileSync("build/out/kernel.wasm", withId(code));
  writeConstants("kernel", { KERNEL_ID: id, KERNEL_MASK: MASK, READING_KERNEL: asText(withoutWriter(code)) });
  writeConstants("whole-kernel", { WHOLE_KERNEL: asText(code) });
}

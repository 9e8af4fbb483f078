// Compiles assembly/ twice, whole and without the writer, to build/out/kernel.wasm and to modules that hold each in base64.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { fingerprint } from "./fingerprint.mjs";

const STAMP = "build/out/kernel-stamp";

/** The id lets `useWasm` refuse a module from another version. Both texts are short enough for one-byte lengths. */
function customSection(name, content) {
  return Buffer.from([0, 1 + name.length + content.length, name.length, ...Buffer.from(name + content)]);
}

function writeConstants(name, constants) {
  const lines = Object.entries(constants).map(
    ([key, value]) => `export const ${key}: ${typeof value} = ${JSON.stringify(value)};\n`,
  );
  writeFileSync(`build/out/${name}.ts`, lines.join(""));
}

async function compile(entry) {
  const output = `build/out/${entry}.wasm`;
  await promisify(execFile)(process.execPath, ["build/compile.mjs", `assembly/${entry}.ts`, output]);
  return readFileSync(output);
}

export async function buildKernel() {
  const current = fingerprint("assembly", "build/kernel.mjs", "build/compile.mjs", "package-lock.json");
  if (existsSync(STAMP) && readFileSync(STAMP, "utf8") === current) return;
  rmSync(STAMP, { force: true });
  mkdirSync("build/out", { recursive: true });
  const [whole, reading] = await Promise.all([compile("index"), compile("reading")]);
  const id = createHash("sha256").update(whole).digest("hex").slice(0, 12);
  const withId = (bytes) => Buffer.concat([bytes, customSection("enumcsv", id)]);
  // A character for each byte would gzip a fifth smaller, but only ASCII survives every page encoding.
  const asText = (bytes) => withId(bytes).toString("base64");
  writeFileSync("build/out/kernel.wasm", withId(whole));
  writeConstants("kernel", { KERNEL_ID: id });
  writeConstants("reading-kernel", { READING_KERNEL: asText(reading) });
  writeConstants("whole-kernel", { WHOLE_KERNEL: asText(whole) });
  writeFileSync(STAMP, current);
}

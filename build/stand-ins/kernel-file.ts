// Stands in for src/kernel/kernel-bytes.ts in the command. The package has the whole kernel as a file, which needs no decoding.
import { readFileSync } from "node:fs";
import { join } from "node:path";

export function kernelBytes(): Uint8Array {
  return readFileSync(join(__dirname, "../kernel.wasm"));
}

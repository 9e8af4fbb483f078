import { KERNEL_MASK } from "../../build/out/kernel.js";
import { builtinModule } from "../base/host.js";

/** This runs once, before it can be optimised, so it takes as few steps as it can. */
export function kernelBytes(text: string): Uint8Array<ArrayBuffer> {
  const words = new Int32Array(Math.ceil(text.length / 4));
  const bytes = new Uint8Array(words.buffer, 0, text.length);
  const { Buffer } = builtinModule<typeof import("node:buffer")>("node:buffer") ?? {};
  if (Buffer) Buffer.from(words.buffer).write(text, "latin1");
  else for (let at = 0; at < bytes.length; at++) bytes[at] = text.charCodeAt(at);
  for (let at = 0, { length } = words; at < length; at++) words[at] ^= KERNEL_MASK * 0x01010101;
  return bytes;
}

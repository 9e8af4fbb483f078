import { builtinModule } from "../base/host.js";

/** Decodes the inlined kernel. This runs once, too soon to be optimised, so it uses the native `Buffer` where there is one. */
export function kernelBytes(base64: string): Uint8Array<ArrayBuffer> {
  const { Buffer } = builtinModule<typeof import("node:buffer")>("node:buffer") ?? {};
  if (Buffer) return Buffer.from(base64, "base64");
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

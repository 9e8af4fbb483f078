import { builtinModule } from "../base/host.js";

/** This runs once, before it can be optimised, so it leaves the work to the host where it can. */
export function kernelBytes(base64: string): Uint8Array<ArrayBuffer> {
  const { Buffer } = builtinModule<typeof import("node:buffer")>("node:buffer") ?? {};
  if (Buffer) return Buffer.from(base64, "base64");
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

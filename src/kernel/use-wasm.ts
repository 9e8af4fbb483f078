// Apart from module.ts, so that the public declarations do not need the types of `WebAssembly`.
import { KERNEL_ID } from "../../build/out/kernel.js";
import { CsvError } from "../base/errors.js";
import { decodeUtf8 } from "../base/utf8.js";
import { GIVEN } from "./module.js";

/** `instanceof` would refuse a module that the host has compiled in another realm, as Next does. */
function idsOf(module: object): string[] {
  try {
    return WebAssembly.Module.customSections(module, "enumcsv").map((id) => decodeUtf8(new Uint8Array(id)));
  } catch {
    return [];
  }
}

/**
 * Uses a precompiled `enumcsv/kernel.wasm`, for hosts that forbid compiling bytes. Call it before the first read.
 * @param module a `WebAssembly.Module`
 */
export function useWasm(module: object): void {
  if (!idsOf(module).includes(KERNEL_ID)) {
    throw new CsvError(
      "bad_option",
      "useWasm takes a WebAssembly.Module compiled from this version's enumcsv/kernel.wasm.",
    );
  }
  Reflect.set(globalThis, GIVEN, module);
}

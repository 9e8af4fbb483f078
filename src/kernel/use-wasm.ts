// Apart from module.ts, so that the public declarations do not need the types of `WebAssembly`.
import { KERNEL_ID } from "../../build/out/kernel.js";
import { CsvError } from "../base/errors.js";
import { decodeUtf8 } from "../base/utf8.js";
import { GIVEN } from "./module.js";

/**
 * Uses a precompiled `enumcsv/kernel.wasm`, for hosts that forbid compiling bytes. Call it before the first read.
 * @param module a `WebAssembly.Module`
 */
export function useWasm(module: object): void {
  const ids = module instanceof WebAssembly.Module ? WebAssembly.Module.customSections(module, "enumcsv") : [];
  if (!ids.some((id) => decodeUtf8(new Uint8Array(id)) === KERNEL_ID)) {
    throw new CsvError(
      "bad_option",
      "useWasm takes a WebAssembly.Module compiled from this version's enumcsv/kernel.wasm.",
    );
  }
  Reflect.set(globalThis, GIVEN, module);
}

// Compiles the inlined kernel on first use, or takes one that was compiled elsewhere.
import { KERNEL_ID } from "../../build/out/kernel.js";
import { READING_KERNEL } from "../../build/out/reading-kernel.js";
import { CsvError } from "../base/errors.js";
import { IS_BROWSER } from "../base/host.js";
import { kernelBytes } from "./kernel-bytes.js";

/** The global key of a module given to `useWasm`, so that all entry points with the same kernel share it. */
export const GIVEN: symbol = Symbol.for(`enumcsv.kernel.${KERNEL_ID}`);

const compiled = new Map<string, WebAssembly.Module>();

/** The smallest module that needs SIMD: it declares the type of a function that returns a `v128`. */
const SIMD_PROBE = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, 1, 5, 1, 0x60, 0, 1, 0x7b];

function explainFailure(error: unknown): string {
  if (typeof WebAssembly === "undefined") {
    return "WebAssembly is turned off here. Run Node without --jitless, or take the browser out of its locked-down mode.";
  }
  const cause = `The kernel cannot be compiled (${error instanceof Error ? error.message : error}).`;
  if (/CSP|Content Security|unsafe-eval|disallowed|embedder/i.test(cause)) {
    return (
      `${cause} In a page, add 'wasm-unsafe-eval' to script-src in the Content Security Policy. ` +
      "On a host that forbids compiling bytes, import enumcsv/kernel.wasm and pass the module to useWasm()."
    );
  }
  if (!WebAssembly.validate(Uint8Array.from(SIMD_PROBE))) {
    return `${cause} It needs WebAssembly SIMD: Node 20, Chrome 115, Firefox 114, Safari 16.4 or later.`;
  }
  return `${cause} This copy of enumcsv may be damaged. Install it again, and check any tool that rewrites its code.`;
}

export function givenModule(): WebAssembly.Module | undefined {
  return Reflect.get(globalThis, GIVEN);
}

function unavailable(reason: string, cause: unknown): CsvError {
  return Object.assign(new CsvError("wasm_unavailable", reason), { cause });
}

/**
 * `text` is the kernel in base64: `WHOLE_KERNEL` for jobs that write, profile or sum. A module given to `useWasm` serves as both.
 */
export function kernelModule(text: string = READING_KERNEL): WebAssembly.Module {
  try {
    const module = compiled.get(text) ?? givenModule() ?? new WebAssembly.Module(kernelBytes(text));
    compiled.set(text, module);
    return module;
  } catch (cause) {
    throw unavailable(explainFailure(cause), cause);
  }
}

export function instantiate(module: WebAssembly.Module, host: WebAssembly.ModuleImports): WebAssembly.Exports {
  try {
    return new WebAssembly.Instance(module, { host }).exports;
  } catch (cause) {
    const advice = IS_BROWSER
      ? "A browser has room for about a hundred open reads: finish some, or leave their loops, before you start more."
      : "WebAssembly reserves about 10 GB of address space for each read: raise ulimit -v, or run Node with --disable-wasm-trap-handler.";
    throw unavailable(`The kernel cannot get its memory (${cause}). ${advice}`, cause);
  }
}

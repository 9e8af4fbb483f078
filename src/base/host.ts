// What only some hosts have, found without an import so that the core runs anywhere.

/** A page, or a worker of one. */
export const IS_BROWSER: boolean = "document" in globalThis || "importScripts" in globalThis;

/** A global that only some hosts have. It is named by a string, as Next's edge build refuses code that names one that it lacks. */
export function hostGlobal<Value>(name: string): Value | undefined {
  return Reflect.get(globalThis, name);
}

/** One of Node's own modules, on Node 20.16 or later, Bun and Deno. */
export function builtinModule<Module>(name: string): Module | undefined {
  try {
    return hostGlobal<{ getBuiltinModule?(name: string): Module }>("process")?.getBuiltinModule?.(name);
  } catch {
    // An edge runtime may have a stand-in that throws.
    return undefined;
  }
}

type TextCodecs = Pick<typeof globalThis, "TextEncoder" | "TextDecoder">;

/** jsdom hides these two globals. */
export function textCodecs(): TextCodecs {
  return (
    (typeof globalThis.TextDecoder === "undefined" ? builtinModule<TextCodecs>("node:util") : undefined) ?? globalThis
  );
}

export function createDecoder(encoding: string, options?: TextDecoderOptions): TextDecoder {
  return new (textCodecs().TextDecoder)(encoding, options);
}

export function isEncodingLabel(label: unknown): boolean {
  try {
    return typeof label === "string" && createDecoder(label).encoding !== "";
  } catch {
    return false;
  }
}

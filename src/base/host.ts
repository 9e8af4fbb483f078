// What only some hosts have, found without an import so that the core runs anywhere.

/** A page, or a worker of one. */
export const IS_BROWSER: boolean = "document" in globalThis || "importScripts" in globalThis;

/** One of Node's own modules, on Node 20.16 or later, Bun and Deno. */
export function builtinModule<Module>(name: string): Module | undefined {
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  return process?.getBuiltinModule?.(name) as Module | undefined;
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

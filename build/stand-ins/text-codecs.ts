// Parquet's library takes these two for globals, which jsdom hides.
export const { TextDecoder, TextEncoder } = globalThis.TextDecoder ? globalThis : process.getBuiltinModule("node:util");

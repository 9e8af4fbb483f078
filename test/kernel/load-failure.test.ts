import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { runInNode } from "../support/node.ts";
import { ROOT, scratchFolder } from "../support/scratch.ts";

const scratch = scratchFolder();

const tryParsing = (library) =>
  `try { print([...${library}.parse("v\\n" + "1\\n".repeat(300))][0]); } catch (error) { print({ ...error }); }`;

test.each([
  ["with Buffer", ""],
  ["with atob", "delete process.getBuiltinModule;"],
])("a damaged kernel that is decoded %s is called damaged, and SIMD is not blamed", (way, prepare) => {
  const dist = scratch.path(way);
  cpSync(join(ROOT, "dist"), dist, { recursive: true });
  const copy = join(dist, "index.cjs");
  // Every WebAssembly module starts so in base64. `atob` refuses the added text, and `Buffer` makes wrong bytes of it.
  for (const chunk of readdirSync(join(dist, "chunks")).map((name) => join(dist, "chunks", name)))
    writeFileSync(chunk, readFileSync(chunk, "utf8").replaceAll("AGFzbQEAAAA", "$&Ã©A"));
  const { code, reason } = runInNode(prepare + tryParsing(`(await import("${pathToFileURL(copy)}")).default`));
  expect([code, reason.includes("damaged"), reason.includes("SIMD")]).toEqual(["wasm_unavailable", true, false]);
});

// V8 has SIMD on x64 only with SSE4.1.
test.runIf(process.arch === "x64")("on a processor without SIMD, the error says that it is needed", () => {
  const { code, reason } = runInNode(tryParsing("enumcsv"), ["--no-enable-sse4-1"]);
  expect([code, reason.includes("damaged"), reason.includes("It needs WebAssembly SIMD")]).toEqual([
    "wasm_unavailable",
    false,
    true,
  ]);
});

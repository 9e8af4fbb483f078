import { useWasm } from "enumcsv";
import { expect, test } from "vitest";
import { runInNode } from "./support/node.ts";
import { errorOf } from "./support/reading.ts";

const TRY_PARSE = `try { print([...enumcsv.parse("v\\n" + "1\\n".repeat(300))][0]); } catch (error) { print({ ...error }); }`;

/** Like a host that compiles modules at deployment, and refuses to compile bytes. */
const FORBID_COMPILING = `import { readFileSync } from "node:fs";
  const module = new WebAssembly.Module(readFileSync(new URL(import.meta.resolve("enumcsv/kernel.wasm"))));
  WebAssembly.Module = new Proxy(WebAssembly.Module, { construct() { throw new Error("Wasm code generation disallowed by embedder"); } });`;

test("without WebAssembly, the import works and the first read says why it cannot", () => {
  expect(runInNode(TRY_PARSE, ["--jitless"])).toMatchObject({
    code: "wasm_unavailable",
    reason: expect.stringContaining("--jitless"),
  });
});

test("where bytes may not be compiled, the error names useWasm, and that works", () => {
  expect(runInNode(FORBID_COMPILING + TRY_PARSE)).toMatchObject({
    code: "wasm_unavailable",
    reason: expect.stringContaining("useWasm"),
  });
  expect(runInNode(`${FORBID_COMPILING} enumcsv.useWasm(module); ${TRY_PARSE}`)).toEqual({ v: "1" });
});

test("useWasm refuses a module that is not this kernel", () => {
  expect(errorOf(() => useWasm(new WebAssembly.Module(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0)))).code).toBe(
    "bad_option",
  );
});

test("rows are made where code may not be compiled from strings", () => {
  expect(runInNode(TRY_PARSE, ["--disallow-code-generation-from-strings"])).toEqual({ v: "1" });
});

test("nothing depends on the time zone or the locale", () => {
  const source = `process.env.TZ = "Pacific/Kiritimati"; const columns = { d: { type: "date", layout: "dd MMM yyyy HH:mm" } };
    const table = enumcsv.parse("d\\n09 Apr 2031 23:30", { columns }); print([...table, enumcsv.stringify(table)]);`;
  expect(runInNode(source)).toEqual([{ d: "2031-04-09T23:30:00.000Z" }, "d\r\n09 Apr 2031 23:30\r\n"]);
});

import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { useWasm } from "enumcsv";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { runInNode } from "../support/node.ts";
import { errorOf } from "../support/reading.ts";
import { ROOT, scratchFolder } from "../support/scratch.ts";

const TRY_PARSE = `try { print([...enumcsv.parse("v\\n" + "1\\n".repeat(300))][0]); } catch (error) { print({ ...error }); }`;

/** Like a host that compiles modules at deployment, and refuses to compile bytes. */
const FORBID_COMPILING = `import { readdirSync, readFileSync } from "node:fs";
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

test("a long read and useWasm work where Node's globals are stand-ins that throw, as in Next's edge runtime", () => {
  const source = `import { readdirSync, readFileSync } from "node:fs"; import { runInNewContext } from "node:vm";
    const bytes = readFileSync(new URL(import.meta.resolve("enumcsv/kernel.wasm")));
    enumcsv.useWasm(runInNewContext("new WebAssembly.Module(bytes)", { bytes }));
    let refusals = 0;
    function refuse() { refusals++; throw new Error("not supported"); }
    globalThis.setImmediate = globalThis.MessageChannel = process.getBuiltinModule = refuse;
    print([(await enumcsv.readTable("v\\n" + "1\\n".repeat(1e7))).length, refusals > 1]);`;
  expect(runInNode(source)).toEqual([1e7, true]);
});

test("the core names no global that Next's edge build refuses", () => {
  const names = ["setImmediate", "MessageChannel", "DecompressionStream", "process"];
  const define = Object.fromEntries(
    names.flatMap((name) => [name, `globalThis.${name}`]).map((name) => [name, "REFUSED"]),
  );
  const bundle = (entry) =>
    buildSync({
      entryPoints: [join(ROOT, entry)],
      bundle: true,
      platform: "node",
      write: false,
      define,
      logLevel: "error",
    });
  const [core, command] = ["dist/index.js", "dist/cli/program.js"].map((entry) => bundle(entry).outputFiles[0].text);
  expect([/REFUSED|[{,] setImmediate\b/.test(core), command.includes("REFUSED")]).toEqual([false, true]);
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

const scratch = scratchFolder();
const LARGE = JSON.stringify(scratch.write("large.csv", `k,v\n${"1,abcdefg\n".repeat(14e6)}`));
const READ_ON_THREADS = `import { fromFile } from "enumcsv/node"; const results = [];
  for (const threads of ["auto", 2]) {
    const { length, warnings } = await enumcsv.readTable(fromFile(${LARGE}), { columns: {}, threads });
    results.push([length, ...warnings]);
  }
  print(results);`;
const WITHOUT_THREADS = [[14e6], [14e6, expect.stringMatching(/^A thread could not be started/)]];
const onLinux = test.runIf(process.platform === "linux");

test("where the permission model forbids workers, a file is read on one thread", () => {
  const flag = process.allowedNodeEnvironmentFlags.has("--permission") ? "--permission" : "--experimental-permission";
  expect(runInNode(READ_ON_THREADS, [flag, "--allow-fs-read=*"])).toEqual(WITHOUT_THREADS);
});

onLinux("under ulimit -v a file is read on one thread, and with no room for the kernel the error says so", () => {
  const limitedTo = (gigabytes) => ["bash", "-c", `ulimit -v ${gigabytes * 2 ** 20}; exec "$0" "$@"`];
  expect(runInNode(READ_ON_THREADS, [], limitedTo(16))).toEqual(WITHOUT_THREADS);
  expect(runInNode(TRY_PARSE, [], limitedTo(4))).toMatchObject({
    code: "wasm_unavailable",
    reason: expect.stringContaining("ulimit -v"),
  });
});

test("without the text codecs as globals, as under jsdom, the import and a read work", () => {
  const hide = "data:text/javascript,delete globalThis.TextEncoder; delete globalThis.TextDecoder";
  expect(runInNode('print([...enumcsv.parse("v\\né")])', ["--import", hide])).toEqual([{ v: "é" }]);
});

test("where the engine gives every error a line and a column, as WebKit does, they are still the file's", () => {
  const likeWebKit = `data:text/javascript,globalThis.Error = class extends Error { constructor(text) { super(text);
    for (const name of ["line", "column"]) Object.defineProperty(this, name, { value: 41, writable: true, configurable: true }); } }`;
  const source = `const named = Object.assign(["v\\n1\\nx"], { name: "a.csv" });
    const errors = [{ columns: { v: "int" } }, { limit: -1 }].map((options) => enumcsv.readTable(named, options).catch((error) => error));
    print((await Promise.all(errors)).map(({ line, column }) => ({ line, column })));`;
  expect(runInNode(source, ["--import", likeWebKit])).toEqual([{ line: 3, column: "v" }, {}]);
});

test("the CommonJS build has import(), which Jest refuses, only for the code of Web Workers", () => {
  const files = readdirSync(join(ROOT, "dist"), { recursive: true }).filter((file) => file.endsWith(".cjs"));
  const calls = files.flatMap((file) => readFileSync(join(ROOT, "dist", file), "utf8").match(/\bimport\(.*?\)/g) ?? []);
  expect(calls.sort()).toEqual([
    'import("./chunks/browser-worker.js")',
    'import("./chunks/jobs-worker.js")',
    'import("./importer-engine.js")',
  ]);
});

test("an uncaught error prints a few readable lines", () => {
  const source = 'import { parse } from "enumcsv"; parse("v\\nx", { columns: { v: "int" } });';
  const { stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", source], {
    cwd: ROOT,
    encoding: "utf8",
  });
  expect(stderr).toContain('CsvError: line 2: "x" in v');
  expect(stderr.length).toBeLessThan(2000);
});

// Sends files to the library in Cloudflare's workerd and in Next's edge runtime, both on loopback.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { Miniflare } from "miniflare";
import next from "next";

// Long enough for a read to let other tasks run.
const BODY = `n,v\n1,ash\n${"1,RED_OAK\n".repeat(300_000)}-1,red_oak\n`;
const ANSWER = {
  oaks: 300_000,
  places: [
    [2, "v"],
    [300_003, "n"],
  ],
};

async function postToWorker(entry, body) {
  const outdir = `built-${entry}`;
  buildSync({ entryPoints: { main: entry }, outdir, bundle: true, format: "esm", loader: { ".wasm": "copy" } });
  const modules = readdirSync(outdir)
    .sort((left) => (left === "main.js" ? -1 : 1))
    .map((name) => ({ type: name === "main.js" ? "ESModule" : "CompiledWasm", path: `${outdir}/${name}` }));
  const host = new Miniflare({ modules, cf: false, host: "127.0.0.1", compatibilityDate: "2025-01-01" });
  try {
    return await (await host.dispatchFetch(await host.ready, { method: "POST", body })).json();
  } finally {
    await host.dispose();
  }
}

writeFileSync(
  "worker.mjs",
  `import { useWasm } from "enumcsv"; import kernel from "enumcsv/kernel.wasm"; import { answer } from "./answer.mjs";
  useWasm(kernel); export default { fetch: answer };`,
);
for (const body of [BODY, gzipSync(BODY)]) assert.deepEqual(await postToWorker("./worker.mjs", body), ANSWER);
assert.deepEqual(await postToWorker("./manual-worker.mjs", "id\n1\n"), [{ id: "1" }]);
console.log("workerd passed");

for (const flags of [["--webpack"], []]) {
  const { status, stdout, stderr } = spawnSync("npx", ["next", "build", "next", ...flags], { encoding: "utf8" });
  assert.equal(status, 0, stdout + stderr);
  assert.doesNotMatch(stdout + stderr, /not supported in the Edge Runtime/);
}
const app = next({ dir: "next" });
await app.prepare();
const server = createServer(app.getRequestHandler()).listen(0, "127.0.0.1");
await once(server, "listening");
const postToNext = async (body) =>
  (await fetch(`http://127.0.0.1:${server.address().port}/csv`, { method: "POST", body })).json();
assert.deepEqual(await postToNext(BODY), ANSWER);
assert.match((await postToNext(gzipSync(BODY))).message, /cannot unpack gzip/);
console.log("Next passed");
process.exit();

// What becomes of a source when a read ends early, fails or is dropped.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer, request } from "node:http";
import { PassThrough, Readable } from "node:stream";
import { check, count, inferSchema, readBatches, readTable } from "enumcsv";
import { expect, onTestFinished, test } from "vitest";
import { runInNode } from "../support/node.ts";
import { collect } from "../support/reading.ts";
import { scratchFolder } from "../support/scratch.ts";

const scratch = scratchFolder();
const onLinux = test.runIf(process.platform === "linux");

test.each([
  ["a bad cell", { columns: { v: "int" } }, "400 invalid_value"],
  ["a bad option", { limit: -1 }, "400 bad_option"],
  ["an abort", { signal: AbortSignal.abort({ code: "stopped" }) }, "400 stopped"],
  ["a limit", { limit: 3 }, "200 3"],
])("a server can still answer an upload that %s ends", async (_, options, expected) => {
  const server = createServer(async (upload, response) => {
    try {
      response.end(String((await readTable(upload, options)).length));
    } catch ({ code }) {
      response.writeHead(400).end(code);
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const upload = request({ host: "127.0.0.1", port: server.address().port, method: "POST" });
  upload.end(`k,v\n${"1,oak\n".repeat(2e6)}`);
  const [response] = await once(upload, "response");
  expect(`${response.statusCode} ${await response.toArray()}`).toBe(expected);
  upload.on("error", () => {}).destroy();
});

test.each([readTable, (...args) => collect(readBatches(...args)), inferSchema, check, count])(
  "a bad option closes the source, in reader or job %#",
  async (read) => {
    let isCancelled = false;
    const sources = [
      new PassThrough(),
      new ReadableStream({
        cancel: () => {
          isCancelled = true;
        },
      }),
    ];
    for (const source of sources) await expect(read(source, { delimeter: ";" })).rejects.toThrow(/delimiter/);
    await expect.poll(() => [sources[0].destroyed, isCancelled]).toEqual([true, true]);
  },
);

test.each(
  Object.entries({
    Response: () => new Response("a\n1\n"),
    Request: () => new Request("http://localhost/", { method: "POST", body: "a\n1\n" }),
    ReadableStream: () => new Blob(["a\n1\n"]).stream(),
    "Node stream": () => Readable.from(["a\n1\n"]),
    generator: () =>
      (function* () {
        yield "a\n1\n";
      })(),
  }),
)("a used %s is refused, not read as empty", async (_, open) => {
  const source = open();
  expect((await readTable(source)).length).toBe(1);
  await expect(readTable(source)).rejects.toMatchObject({
    code: "bad_option",
    reason: expect.stringMatching(/read already/),
  });
});

onLinux("a reader that is dropped gives up its file and its workers once it is collected", () => {
  const path = scratch.write("large.csv", `k,v\n${"1,abcdefg\n".repeat(3e6)}`);
  const source = `import { readdirSync, readlinkSync } from "node:fs"; import { fromFile } from "enumcsv/node";
    const path = ${JSON.stringify(path)}; let workers = 0;
    process.on("worker", (worker) => { workers++; worker.on("exit", () => workers--); });
    const isOpen = (fd) => { try { return readlinkSync("/proc/self/fd/" + fd) === path; } catch {} };
    const held = () => [readdirSync("/proc/self/fd").filter(isOpen).length, workers];
    const pause = () => new Promise((resolve) => setTimeout(resolve, 50));
    const before = await (async () => {
      const batches = enumcsv.readBatches(fromFile(path), { threads: 2 });
      for (let count = 0; count < 3; count++) { await batches.next(); gc(); await pause(); }
      return held();
    })();
    for (let tries = 0; tries < 200 && held().some(Boolean); tries++) { gc(); await pause(); }
    print([before, held()].flat());`;
  expect(runInNode(source, ["--expose-gc"])).toEqual([1, 1, 0, 0]);
});

onLinux("an abort of a pipe that has no writer lets the process end", () => {
  execFileSync("mkfifo", [scratch.path("silent")]);
  const source = `import { fromFile } from "enumcsv/node";
    const reading = enumcsv.readTable(fromFile(${JSON.stringify(scratch.path("silent"))}), { signal: AbortSignal.timeout(200) });
    print(await reading.catch(({ name }) => name));`;
  expect(runInNode(source)).toBe("TimeoutError");
});

import { statSync } from "node:fs";
import * as threads from "node:worker_threads";
import { gzipSync } from "node:zlib";
import { count, defineEnum, readBatches, readTable } from "enumcsv";
import { fromFile } from "enumcsv/node";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { fileSource } from "../../src/node/file-source.ts";
import { Adoption } from "../../src/node/threads/adopt.ts";
import { PoolWorker } from "../../src/node/threads/pool-worker.ts";
import { Engine } from "../../src/read/engine/engine.ts";
import { toSettings } from "../../src/schema/settings.ts";
import { runInNode } from "../support/node.ts";
import { cleaned } from "../support/reading.ts";
import { scratchFolder } from "../support/scratch.ts";

const scratch = scratchFolder();
const TEXT = `n,v\n${Array.from({ length: 20_000 }, (_, at) => `${at},c${at % 300}\n`).join("")}`;
const OPTIONS = { columns: { n: "int", v: "category" }, threads: 3 };
const inRanges = (content) =>
  fileSource(scratch.write("threads.csv", content), { rangeBytes: 2000, autoBytes: 0, waitsForWorkers: true });

let workers;
const noteWorker = (worker) => workers.push(worker);
beforeEach(() => {
  workers = [];
  process.on("worker", noteWorker);
});
afterEach(() => {
  process.off("worker", noteWorker);
  vi.restoreAllMocks();
});
const threadIds = () => workers.map(({ threadId }) => threadId);

test("no worker outlives a read, however it ends", async () => {
  expect((await readTable(inRanges(TEXT), OPTIONS)).columns.n.slice()).toEqual([...Array(20_000).keys()]);
  await expect(readTable(inRanges(`${TEXT}x,y\n${TEXT}`), OPTIONS)).rejects.toMatchObject({
    code: "invalid_value",
    line: 20_002,
  });
  for await (const batch of readBatches(inRanges(TEXT), OPTIONS)) if (batch.columns.n.get(0) > 5000) break;
  expect(threadIds()).toEqual(Array(6).fill(-1));
});

test("workers count members, nulls, lists and spellings as one thread does", async () => {
  const cells = (at) => [
    ["oak", "OAK", "Elm", ""][at % 4],
    `c${at % 7}${at > 9000 ? at >> 5 : ""}`,
    ["a|b", "", "B"][at % 3],
  ];
  const text = `tree,plot,tags\n${Array.from({ length: 20_000 }, (_, at) => `${cells(at)}\n`).join("")}`;
  const columns = {
    tree: { type: defineEnum(["Oak", "Elm"]), nullable: true },
    plot: "category",
    tags: { type: "category", separator: "|", nullable: true },
  };
  const advance = vi.spyOn(Adoption.prototype, "advance");
  const report = await count(inRanges(text), { columns, spellings: true, threads: 3 });
  expect(report).toEqual(await count(text, { columns, spellings: true }));
  expect(report.columns.tree).toMatchObject({ counts: { Oak: 10_000, Elm: 5000 }, nulls: 5000 });
  expect(advance).toHaveReturnedWith(true);
});

test("a worker that has no room for more spellings leaves its range to the calling thread", async () => {
  const spellings = ["OAK", "oak", "oAK", "OaK", "oaK"];
  const text = `n,tree\n${Array.from({ length: 20_000 }, (_, at) => `${at},${spellings[at % 5]}\n`).join("")}`;
  const options = { columns: { tree: defineEnum(["Oak"]) }, spellings: true, maxCategories: 2 };
  const { columns } = await count(inRanges(text), { ...options, threads: 3 });
  expect(columns.tree.spellings).toEqual({ Oak: { OAK: 4000, oak: 4000 } });
});

test("a slow consumer stops the workers a few ranges ahead", async () => {
  const request = vi.spyOn(PoolWorker.prototype, "request");
  const batches = readBatches(inRanges(TEXT), OPTIONS);
  for (let count = 0; count < 2; count++) await batches.next();
  await new Promise((resolve) => setTimeout(resolve, 100));
  expect(request).toHaveBeenCalledTimes(6);
  await batches.return();
});

test("a dead worker is an error", async () => {
  const reading = async () => {
    for await (const _ of readBatches(inRanges(TEXT), OPTIONS)) await workers[0]?.terminate();
  };
  await expect(reading()).rejects.toThrow(/A reading thread died/);
  expect(threadIds()).toEqual([-1, -1]);
});

test("a label that clean cannot write is the same error in whichever thread's range it lies", async () => {
  const v = defineEnum(["Elm", "Oak, red"], { aliases: { oak: "Oak, red" } });
  for (const before of [300, 500, 700]) {
    const source = inRanges(`n,v\n${"1,Elm\n".repeat(before)}2,oak\n${"1,Elm\n".repeat(1000)}`);
    await expect(cleaned(source, { columns: { v }, quote: null, threads: 2 })).rejects.toMatchObject({
      code: "invalid_value",
    });
  }
});

test("a worker that does not share the descriptor, as under Deno, opens the file itself", async () => {
  const path = scratch.write("own.csv", TEXT);
  const { settings, meta, module } = (() => {
    const engine = new Engine(toSettings({}));
    engine.sourceDecoder.pushText(TEXT);
    return { settings: engine.settings, meta: engine.take().meta, module: engine.input.kernel.module };
  })();
  const file = { descriptor: 9999, path, size: TEXT.length, inode: statSync(path, { bigint: true }).ino };
  const worker = new PoolWorker(threads, { module, file, settings, meta });
  await worker.started();
  worker.request({ start: 4, end: 14, descriptionsLeft: 0 });
  expect(await worker.reply()).toMatchObject([{ length: 2 }]);
  await worker.stop();
});

test("the start of a worker's range is forgotten when the encoding falls back, so that no CRLF is cut in two", () => {
  const engine = new Engine(toSettings({ lineNumbers: true }));
  const head = `k,v\r\n${"elm,oak\r\n".repeat(100)}`;
  const lines = [];
  const push = (text) => {
    engine.sourceDecoder.pushBytes(Buffer.from(text, "latin1"));
    for (let batch = engine.take(); batch; batch = engine.take()) lines.push(...batch.lineNumbers);
  };
  push(head);
  // In UTF-8 the accent takes a byte more, which moves the CR to just before the range.
  engine.input.knownLineStart = head.length + "élm,oak\r\n".length;
  push("élm,oak\r");
  push("\nelm,oak\r\n");
  expect(lines.slice(-2)).toEqual([102, 103]);
});

test("input that cannot be split is read on one thread", async () => {
  for (const content of [gzipSync(TEXT), Buffer.from(`\ufeff${TEXT}`, "utf16le")])
    expect((await readTable(inRanges(content), OPTIONS)).length).toBe(20_000);
  expect(workers).toEqual([]);
});

test("the built package splits a large file, and a read that is left unfinished lets the process end", async () => {
  const path = scratch.write("large.csv", TEXT + TEXT.slice(4).repeat(300));
  const { v } = (await readTable(fromFile(path), { ...OPTIONS, threads: 2 })).columns;
  expect([v.length, v.counts()[0], workers.length]).toEqual([6_020_000, 67 * 301, 1]);
  const source = `import { fromFile } from "enumcsv/node"; const batches = enumcsv.readBatches(fromFile(${JSON.stringify(path)}), { threads: 2 });
    await batches.next(); print((await batches.next()).done);`;
  expect(runInNode(source)).toBe(false);
});

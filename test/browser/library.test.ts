import { afterAll, beforeAll, expect, test } from "vitest";
import { serve } from "../../bench/chromium.ts";
import { ROOT, scratchFolder } from "../support/scratch.ts";
import { inChromium } from "./suite.ts";

const scratch = scratchFolder();

inChromium("the library", (open) => {
  let site;
  let page;
  beforeAll(async () => {
    site = await serve(ROOT);
    page = await open(`${site.url}test/browser/blank.html`);
    await page.addScriptTag({
      type: "module",
      content:
        'import * as core from "/dist/index.js"; import * as worker from "/dist/browser.js"; globalThis.entries = { core, worker };',
    });
    await page.waitForFunction("globalThis.entries");
  });
  afterAll(() => site?.close());

  test.each(["core", "worker"])("%s reads a File, a Blob, a Response, a stream, bytes and gzip", async (entry) => {
    const results = await page.evaluate(async (name) => {
      const text = `k,v,c\n${"é,RED_OAK,x\n🌲,elm,\n".repeat(60_000)}`;
      const bytes = new TextEncoder().encode(text);
      const columns = {
        k: "string",
        v: entries.core.defineEnum({ RedOak: 4, Elm: 7 }),
        c: { type: "category", nullable: true },
      };
      const seen = [];
      for (const source of [
        new File([text], "a.csv"),
        new Blob([text]),
        new Response(text),
        new Blob([text]).stream(),
        text,
        bytes,
        await new Response(new Blob([text]).stream().pipeThrough(new CompressionStream("gzip"))).blob(),
      ]) {
        const table = await entries[name].readTable(source, { columns });
        seen.push([table.columns.v.counts(), [...table].slice(-2), table.warnings]);
      }
      return [seen, bytes.length > 0];
    }, entry);
    const rows = [
      { k: "é", v: 4, c: "x" },
      { k: "🌲", v: 7, c: null },
    ];
    expect(results).toEqual([Array(7).fill([[60_000, 60_000], rows, []]), true]);
  });

  test.each(["core", "worker"])(
    "%s reads windows-1252, and reports progress, skipped rows and errors",
    async (entry) => {
      const result = await page.evaluate(async (name) => {
        const file = new File(["v\n1\n", Uint8Array.of(0x80), "\n"], "a.csv");
        const seen = { rows: [], skips: [] };
        const hooks = {
          onProgress: (progress) => Object.assign(seen, { progress }),
          onSkip: ([error]) => seen.skips.push(error.value),
        };
        for await (const row of entries[name].readRows(file, { columns: { v: "int" }, onInvalid: "skip", ...hooks }))
          seen.rows.push(row);
        const error = await entries[name].readTable(file, { columns: { v: "int" } }).catch((thrown) => thrown);
        return { ...seen, error: [error instanceof entries.core.CsvError, error.code, error.message] };
      }, entry);
      expect(result).toEqual({
        rows: [{ v: 1 }],
        skips: ["€"],
        progress: { bytesRead: 6, totalBytes: 6, rows: 1 },
        error: [true, "invalid_value", expect.stringContaining('a.csv:3: "€" in v is not a whole number.')],
      });
    },
  );

  test("the worker waits for a slow consumer, and an abort ends it and closes the source", async () => {
    const result = await page.evaluate(async () => {
      const state = { pulls: 0, isCancelled: false };
      const pull = (controller) => controller.enqueue(`${state.pulls++},x\n`.repeat(100));
      const stream = new ReadableStream({ pull, cancel: () => Object.assign(state, { isCancelled: true }) });
      const controller = new AbortController();
      const batches = entries.worker.readBatches(stream, { signal: controller.signal });
      await batches.next();
      await new Promise((resolve) => setTimeout(resolve, 300));
      controller.abort();
      return { ...state, error: await batches.next().catch(({ name }) => name), isolated: crossOriginIsolated };
    });
    expect(result).toMatchObject({ isCancelled: true, error: "AbortError", isolated: false });
    expect(result.pulls).toBeLessThan(12);
    await expect.poll(() => page.workers().length, { timeout: 10_000 }).toBe(0);
  });

  test("a read of a file on disk that nothing else holds on to survives garbage collection", async () => {
    await page.setInputFiles("input", scratch.write("large.csv", `k,v\n${"1,abcdefg\n".repeat(4e6)}`));
    await page.evaluate(() => {
      const collecting = setInterval(() => gc({ type: "major", execution: "async" }), 2);
      void entries.core.readTable(document.querySelector("input").files[0], { columns: {} }).then(({ length }) => {
        clearInterval(collecting);
        document.title = length;
      });
    });
    await expect.poll(() => page.title(), { timeout: 60_000 }).toBe("4000000");
  });
});

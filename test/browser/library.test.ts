import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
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

  test.each(["core", "worker"])("%s renames headers, and resumes a file and a stream", async (entry) => {
    const rest = await page.evaluate(async (name) => {
      const text = `ID,V\n${Array.from({ length: 900_000 }, (_, id) => `${id},é\n`).join("")}`;
      const options = { transformHeader: (header) => header.toLowerCase(), batchSize: 899_999 };
      const seen = [];
      for (const open of [() => new File([text], "a.csv"), () => new Blob([text]).stream()]) {
        const batches = entries[name].readBatches(open(), options);
        const { position } = (await batches.next()).value;
        await batches.return();
        seen.push(...(await entries[name].readTable(open(), { ...options, resume: position })));
      }
      return seen;
    }, entry);
    expect(rest).toEqual(Array(2).fill({ id: "899999", v: "é" }));
  });

  test("the jobs give in the worker what they give on the page, and tell their listeners the same", async () => {
    const [here, there] = await page.evaluate(async () => {
      const text = `Title\n\nk;State;n\n${"é;RED_OAK;1,5\n=1;elm;2\n".repeat(60_000)}x;Elmm;3\ny;ash;z\n`;
      const v = entries.core.defineEnum({ RedOak: 4, Elm: 7 }, { aliases: { oak: 4 } });
      const columns = { v: { type: v, from: /state/i }, n: { type: "float", decimal: "," } };
      const sources = [() => new File([text], "a.csv"), () => text, () => new Blob([text]).stream()];
      const digest = async (chunks) =>
        [...new Uint8Array(await crypto.subtle.digest("SHA-1", await new Blob(chunks).arrayBuffer()))].join();
      const outcomeOf = async ({ check, clean, inferSchema }) => {
        const seen = [];
        for (const source of sources) {
          const [chunks, rejects] = [[], []];
          let progress;
          const listeners = {
            onWarning: (warning) => seen.push(warning),
            onSkip: ([error], bytes) =>
              seen.push([error instanceof entries.core.CsvError, error.message, bytes.length]),
            onProgress: ({ rows, bytesRead }) => {
              progress = [rows, bytesRead];
            },
          };
          seen.push(await check(source(), { columns, strict: true, ...listeners }), progress);
          seen.push(await inferSchema(source()), await inferSchema(source(), { target: { columns } }));
          const cleaning = clean(source(), { columns, onRejects: (part) => rejects.push(part) });
          for await (const chunk of cleaning) chunks.push(chunk);
          seen.push(cleaning.report, await digest(chunks), await digest(rejects));
          for (const options of [{ columns }, { colums: {} }, { columns, limit: () => 1 }])
            seen.push(await Array.fromAsync(clean(source(), options)).catch(({ code, message }) => [code, message]));
        }
        return seen;
      };
      return [await outcomeOf(entries.core), await outcomeOf(entries.worker)];
    });
    expect(there).toEqual(here);
    expect(here).toContainEqual(expect.objectContaining({ rows: 120_002, badRows: 2 }));
  });

  test.each(["check", "clean", "inferSchema"])("%s runs in a worker, and a signal stops it", async (job) => {
    const outcome = await page.evaluate(async (name) => {
      let isCancelled = false;
      const rows = new TextEncoder().encode("a,b\n".repeat(100_000));
      const endless = new ReadableStream({
        start: (out) => out.enqueue("k,v\n"),
        pull: (out) => out.enqueue(rows),
        cancel: () => {
          isCancelled = true;
        },
      });
      const stopper = new AbortController();
      const running = entries.worker[name](endless, { signal: stopper.signal, onProgress: () => stopper.abort() });
      const error = await (name === "clean" ? Array.fromAsync(running) : running).catch((reason) => reason.name);
      const scripts = performance.getEntriesByType("resource").map((entry) => entry.name);
      return [error, isCancelled, scripts.some((script) => script.endsWith("enumcsv-jobs-worker.js"))];
    }, job);
    expect(outcome).toEqual(["AbortError", true, true]);
  });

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
    "%s gives a zod schema its rows, as a stream, and each fault its line",
    async (entry) => {
      const [{ text }] = buildSync({
        stdin: { contents: 'globalThis.z = require("zod").z', resolveDir: ROOT },
        bundle: true,
        write: false,
      }).outputFiles;
      await page.addScriptTag({ content: text });
      const result = await page.evaluate(async (name) => {
        const validate = z.object({ n: z.int().min(0), v: z.enum(["RedOak"]) });
        const skips = [];
        const onSkip = ([{ message }], bytes) =>
          skips.push([message.split(" is ")[0], new TextDecoder().decode(bytes)]);
        const file = new File([`n,v\n1,ash\n${"1,RED_OAK\n".repeat(100_000)}-1,red_oak\n`], "a.csv");
        const { toStream, writeRows } = entries.core;
        const rows = entries[name].readRows(file, { validate, onInvalid: "skip", onSkip });
        const written = await new Response(toStream(writeRows(rows))).text();
        return [written === `n,v\r\n${"1,RedOak\r\n".repeat(100_000)}`, ...skips];
      }, entry);
      expect(result).toEqual([true, ['a.csv:2: "ash"', "1,ash"], ['a.csv:100003: "-1" in n', "-1,red_oak"]]);
    },
  );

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

  test.each(["core", "worker"])("%s reads hundreds of files at once, small and large", async (entry) => {
    const lengths = await page.evaluate(async (name) => {
      const blobs = [3, 12_000].map((rows) => new Blob(["k,v\n", `1,${"x".repeat(97)}\n`.repeat(rows)]));
      const reads = Array.from({ length: 400 }, (_, at) => entries[name].readTable(blobs[at % 2], { columns: {} }));
      return (await Promise.all(reads)).map(({ length }) => length);
    }, entry);
    expect(lengths).toEqual(Array.from({ length: 400 }, (_, at) => (at % 2 ? 12_000 : 3)));
  });

  test("hundreds of jobs and of streams wait their turn too", async () => {
    const rows = await page.evaluate(async () => {
      const { check, readTable } = entries.core;
      const blob = new Blob(["v\n1\n2\n"]);
      const reads = Array.from({ length: 300 }, () =>
        Promise.all([check(blob, { columns: { v: "int" } }), readTable(new Response(blob))]),
      );
      return (await Promise.all(reads)).map(([report, table]) => report.rows + table.length);
    });
    expect(rows).toEqual(Array(300).fill(4));
  });

  test.each([
    ["core", 300, 1],
    ["worker", 300, 1],
    ["core", 20, 12_000],
  ])("one consumer of %s takes a row from each of %i files of %i rows in turn", async (...given) => {
    const taken = await page.evaluate(async ([name, files, rows]) => {
      const blob = new Blob(["k,v\n", `1,${"x".repeat(97)}\n`.repeat(rows)]);
      const reads = Array.from({ length: files }, () => entries[name].readRows(blob, { columns: { k: "int" } }));
      let total = 0;
      for (const read of reads) total += (await read.next()).value.k;
      for (const read of reads) await read.return();
      return total;
    }, given);
    expect(taken).toBe(given[1]);
  });

  test("a read that waits can be aborted, and reads that are left open do not keep another out", async () => {
    const result = await page.evaluate(async () => {
      const { readBatches, readTable } = entries.core;
      const large = new Blob(["v\n", "1\n".repeat(1e6)]);
      const open = Array.from({ length: 16 }, () => readBatches(large, { columns: {} }));
      await Promise.all(open.map((read) => read.next()));
      const [controller, seen] = [new AbortController(), []];
      const reads = [controller.signal, undefined].map((signal) =>
        readTable("v\n1", { signal, onProgress: () => seen.push(signal ? "started" : "read") }).catch(({ name }) =>
          seen.push(name),
        ),
      );
      setTimeout(() => controller.abort());
      await Promise.all(reads);
      for (const read of open) await read.return();
      return [...new Set(seen)];
    });
    expect(result).toEqual(["AbortError", "read"]);
  });

  test("with no room for a kernel, the advice is for a browser", async () => {
    const reason = await page.evaluate(() => {
      const { Instance } = WebAssembly;
      WebAssembly.Instance = function refuse() {
        throw new RangeError("Out of memory");
      };
      const reads = Array.from({ length: 12 }, () => entries.core.readTable(new Blob(["v\n1"])));
      return Promise.all(reads)
        .catch((error) => error.reason)
        .finally(() => Object.assign(WebAssembly, { Instance }));
    });
    expect(reason).toContain("A browser has room");
    expect(reason).not.toContain("ulimit");
  });

  test("gzip with a second member beyond padding is refused, not cut short", async () => {
    const bytes = [...gzipSync("v\n1\n"), 0, 0, 0, ...gzipSync("2\n")];
    const code = await page.evaluate(
      (given) => entries.core.readTable(Uint8Array.from(given)).catch((error) => error.code),
      bytes,
    );
    expect(code).toBe("bad_encoding");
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

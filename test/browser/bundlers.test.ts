import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { build, createServer } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { serve } from "../../bench/chromium.ts";
import { installBuilt } from "../support/linked.ts";
import { samplesIn } from "../support/samples.ts";
import { ROOT, scratchFolder } from "../support/scratch.ts";
import { inChromium } from "./suite.ts";

const scratch = scratchFolder();
installBuilt(scratch.folder);

const APP = `import { defineEnum, readTable } from "enumcsv";
import { check, readTable as readInWorker } from "enumcsv/browser";
const breaches = [];
document.addEventListener("securitypolicyviolation", ({ blockedURI }) => breaches.push(blockedURI));
const attempt = (read) => read(new File(["v\\n" + "RED_OAK\\n".repeat(500)], "a.csv"), { columns: { v: defineEnum(["RedOak"]) } })
  .then((table) => [[...table][499].v, ...table.warnings].join(), (error) => error.code + ": " + error.message);
const checking = async (file, options) => {
  const warnings = [];
  const { rows } = await check(file, { ...options, onWarning: (warning) => warnings.push(warning) });
  return Object.assign(Array(rows).fill({ v: "checked" }), { warnings });
};
Promise.all([attempt(readTable), attempt(readInWorker), attempt(checking)]).then(([here, inWorker, job]) => {
  document.body.textContent = JSON.stringify({ here, inWorker, job, breaches });
});`;

const writePage = (name, script) =>
  scratch.write(name, `<!doctype html><body><script type="module" src="${script}"></script></body>`);
scratch.write("app.js", APP);
writePage("index.html", "./app.js");
scratch.write(
  "plain.js",
  APP.replace('"enumcsv"', '"./node_modules/enumcsv/dist/index.js"').replace(
    '"enumcsv/browser"',
    '"./node_modules/enumcsv/dist/browser.js"',
  ),
);
writePage("plain.html", "./plain.js");

const VITE = { root: scratch.folder, configFile: false, logLevel: "error" };
const STRICT = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
const WORKS = { here: "RedOak", inWorker: "RedOak", job: "checked", breaches: [] };

inChromium("bundlers and policies", (open) => {
  async function resultAt(url) {
    const page = await open(url);
    return JSON.parse(await page.getByText("inWorker").textContent({ timeout: 60_000 }));
  }

  async function resultOf(path, policy, folder = scratch.folder) {
    const site = await serve(folder);
    onTestFinished(site.close);
    if (policy) site.headers["content-security-policy"] = policy;
    return resultAt(site.url + path);
  }

  test("a plain module script works, under a policy without unsafe-eval too", async () => {
    expect([await resultOf("plain.html"), await resultOf("plain.html", STRICT)]).toEqual([WORKS, WORKS]);
  });

  test.each(["Vite", "esbuild", "no bundler"])(
    "with %s, an app that only reads downloads no job and no word list",
    async (way) => {
      const folder = scratch.path(`only-${way.replace(" ", "-")}`);
      const entry = way === "no bundler" ? "/node_modules/enumcsv/dist/browser.js" : "enumcsv/browser";
      const app = scratch.write(
        "only.js",
        `import { readTable } from "${entry}"; readTable("v\\na").then(() => document.body.append("read"));`,
      );
      writePage("only.html", way === "esbuild" ? "./only-esbuild/only.js" : "./only.js");
      if (way === "Vite")
        await build({ ...VITE, build: { outDir: folder, rollupOptions: { input: scratch.path("only.html") } } });
      if (way === "esbuild")
        buildSync({ entryPoints: [app], bundle: true, format: "esm", outdir: folder, logLevel: "error" });
      const root = way === "Vite" ? folder : scratch.folder;
      const site = await serve(root);
      onTestFinished(site.close);
      await (await open(`${site.url}only.html`)).getByText("read").waitFor();
      const paths = site.requests
        .map((request) => join(root, request.split(" ")[1]))
        .filter((path) => existsSync(path));
      const loaded = paths.map((path) => readFileSync(path, "utf8")).join("");
      const [wordList] = /(?<=")\w{9}/.exec(readFileSync(join(ROOT, "build/out/known.ts"), "utf8"));
      const marks = ["Did you mean", "stays a string", "The schema lacks", "liechtenstein", wordList];
      const whole = readFileSync(join(ROOT, "dist/enumcsv-jobs-worker.js"), "utf8");
      expect([whole, loaded].map((text) => marks.filter((mark) => text.includes(mark)))).toEqual([marks, [marks[0]]]);
    },
  );

  test.each(samplesIn("html"))("$name runs", async ({ code }) => {
    const site = await serve(scratch.folder);
    onTestFinished(site.close);
    scratch.write("sample.html", code);
    const page = await open(`${site.url}sample.html`);
    if (code.includes("download")) {
      await page.setInputFiles("input", scratch.write("bad.csv", "status\nDone\nGone\n"));
      expect(await page.getByText("bad.csv").textContent()).toMatch(/^bad\.csv:3: "Gone" is not a member/);
    }
    await page.setInputFiles("input", join(ROOT, "examples/orders.csv"));
    if (!code.includes("download")) return expect(await page.getByText(/^\d+ done$/).textContent()).toBe("2 done");
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("a")]);
    const expected = readFileSync(join(ROOT, "examples/orders.csv"), "utf8")
      .replace(/in_progress/gi, "InProgress")
      .replace("done", "Done");
    expect(readFileSync(await download.path(), "utf8")).toBe(expected);
  });

  test("without wasm-unsafe-eval, the error says so", async () => {
    const says = expect.stringMatching(/^wasm_unavailable: .*add 'wasm-unsafe-eval'/s);
    expect(await resultOf("plain.html", "default-src 'self'")).toMatchObject({ here: says, inWorker: says });
  });

  test.each(["esm", "iife"])(
    "an esbuild %s bundle works, and where its worker is forbidden says what to allow",
    async (format) => {
      buildSync({
        entryPoints: [scratch.path("app.js")],
        bundle: true,
        minify: true,
        format,
        outfile: scratch.path(`${format}.js`),
        logLevel: "error",
      });
      writePage(`${format}.html`, `./${format}.js`);
      expect([
        await resultOf(`${format}.html`),
        await resultOf(`${format}.html`, `${STRICT}; worker-src 'self' blob:`),
      ]).toEqual([WORKS, WORKS]);
      expect(await resultOf(`${format}.html`, STRICT)).toMatchObject({
        here: "RedOak",
        inWorker: expect.stringMatching(/^RedOak,No Web Worker.*worker-src/),
        job: expect.stringMatching(/^checked,No Web Worker.*enumcsv-jobs-worker/),
      });
    },
  );

  test("a bundle of the CommonJS build starts its inlined workers", async () => {
    const required = scratch.write(
      "required.cjs",
      APP.replace(/^import (.*) from (.*);/gm, "const $1 = require($2);").replace(" as ", ": "),
    );
    buildSync({ entryPoints: [required], bundle: true, outfile: scratch.path("required.js"), logLevel: "error" });
    writePage("required.html", "./required.js");
    expect(await resultOf("required.html")).toEqual(WORKS);
  });

  test("a Vite build works, under a strict policy too", async () => {
    await build(VITE);
    expect([
      await resultOf("", undefined, scratch.path("dist")),
      await resultOf("", STRICT, scratch.path("dist")),
    ]).toEqual([WORKS, WORKS]);
  });

  test("Vite's development server works", async () => {
    const server = await createServer({
      ...VITE,
      server: { host: "127.0.0.1", port: 0 },
      optimizeDeps: { entries: ["index.html"] },
    });
    onTestFinished(() => server.close());
    await server.listen();
    expect(await resultAt(server.resolvedUrls.local[0])).toEqual(WORKS);
  });
});

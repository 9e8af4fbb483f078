// The importer in other people's pages, from the packed library.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, renameSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { buildSync } from "esbuild";
import ts from "typescript";
import { build, createServer } from "vite";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { serve } from "../../bench/chromium.ts";
import { inChromium } from "../browser/suite.ts";
import { control, press, seriousFaults, textOf } from "../page/page-tools.ts";
import { samplesIn } from "../support/samples.ts";
import { ROOT, scratchFolder, WITH_SLOW_BUILDS } from "../support/scratch.ts";
import { typeErrorsOf } from "../support/typescript.ts";

const scratch = scratchFolder();
const [{ code: REACT_SAMPLE }] = samplesIn("tsx");
const VITE = { root: scratch.folder, configFile: false, logLevel: "error" };

/** It leaves the mounting to each test. */
const APP = `import { mountImporter } from "enumcsv/importer";
  globalThis.results = {};
  globalThis.mount = (id, target, more) => mountImporter(document.getElementById(id), {
    target,
    async onImport({ rows, mapping }) {
      const all = [];
      for await (const row of rows) all.push(row);
      results[id] = { rows: all, mapping };
    },
    ...more,
  });`;

function writePage(name, script) {
  const body = '<main><div id="a"></div><div id="b"></div><p id="own" class="card quiet">Own</p></main>';
  scratch.write(
    `${name}.html`,
    `<!doctype html><html lang="en"><title>App</title>${body}<script type="module" src="${script}"></script>`,
  );
}

function bundle(entry, outfile, more) {
  const paths = { entryPoints: [scratch.path(entry)], outfile: scratch.path(outfile) };
  buildSync({ ...paths, bundle: true, format: "esm", logLevel: "error", ...more });
}

let site;
beforeAll(async () => {
  const run = (command, ...args) =>
    execFileSync(command, args, { cwd: scratch.folder, encoding: "utf8", stdio: "pipe" });
  run("tar", "xzf", run("npm", "pack", "--silent", "--ignore-scripts", ROOT).trim());
  mkdirSync(scratch.path("node_modules"));
  renameSync(scratch.path("package"), scratch.path("node_modules/enumcsv"));
  for (const name of ["zod", "react", "react-dom", "@types"])
    symlinkSync(join(ROOT, "node_modules", name), scratch.path(`node_modules/${name}`), "junction");
  scratch.write("package.json", '{ "type": "module" }');
  scratch.write("app.js", APP);
  scratch.write("with-zod.js", 'import "./app.js"; import { z } from "zod"; globalThis.z = z;');
  bundle("with-zod.js", "out/with-zod.js");
  writePage("zod", "out/with-zod.js");
  writePage("index", "./app.js");
  site = await serve(scratch.folder);
});
afterAll(() => site?.close());

const choose = (part, text) =>
  part
    .getByLabel("Choose a CSV file")
    .setInputFiles({ name: "in.csv", mimeType: "text/csv", buffer: Buffer.from(text) });

async function imported(page, id) {
  await press(page.locator(`#${id}`), /^Import$/);
  await textOf(page, `#${id} #status`).toContain("Imported");
  return page.evaluate((key) => globalThis.results[key], id);
}

test("the rows have the target's type, and the React sample is short and compiles strictly", () => {
  const typed = scratch.write(
    "typed.ts",
    `import { defineEnum } from "enumcsv"; import { mountImporter } from "enumcsv/importer"; import { z } from "zod";
    type Is<Left, Right> = (<T>() => T extends Left ? 1 : 2) extends <T>() => T extends Right ? 1 : 2 ? true : false;
    mountImporter(document.body, { target: z.object({ n: z.number() }).transform(({ n }) => [n]), async onImport({ rows }) {
      for await (const row of rows) true satisfies Is<typeof row, number[]>;
    } });
    mountImporter(document.body, { target: { columns: { n: "int", v: defineEnum(["a", "b"]) } }, async onImport({ rows }) {
      for await (const row of rows) true satisfies Is<typeof row, { n: number; v: "a" | "b" }>;
    } });
    mountImporter(document.body, { target: { columns: { v: { type: "enum", members: ["a"] } } }, async onImport({ rows }) {
      for await (const row of rows) true satisfies Is<typeof row, Record<string, unknown>>;
    } });`,
  );
  const options = { jsx: ts.JsxEmit.ReactJSX, target: ts.ScriptTarget.ESNext };
  expect(typeErrorsOf([typed, scratch.write("sample.tsx", REACT_SAMPLE)], options)).toBe("");
  expect(REACT_SAMPLE.trim().split("\n").length).toBeLessThanOrEqual(20);
});

inChromium("a mounted importer", (open) => {
  const NUMBERS = { columns: { n: "int" } };

  async function mounted(path, options) {
    const page = await open(path.startsWith("http") ? path : site.url + path, options);
    await page.waitForFunction("globalThis.mount");
    await page.evaluate((target) => Object.assign(globalThis, { importer: mount("a", target) }) && 0, NUMBERS);
    return page;
  }

  async function expectToImport(page, workers) {
    await choose(page.locator("#a"), "n\n1\n2\n");
    expect([(await imported(page, "a")).rows, page.workers().length, page.faults]).toEqual([
      [{ n: 1 }, { n: 2 }],
      workers,
      [],
    ]);
  }

  test("and another with a different zod schema each give their own typed rows", async () => {
    const page = await open(`${site.url}zod.html`);
    await page.evaluate(() => {
      const order = z.object({ size: z.enum(["Small", "Large"]), due: z.iso.date(), total: z.number() });
      mount("a", order, { mapping: null });
      mount("b", z.object({ email: z.email(), size: z.enum(["S", "XL"]), active: z.boolean() }));
    });
    const [orders, people] = [page.locator("#a"), page.locator("#b")];
    await choose(orders, "Size;Due Date;Total\nSMALL;01/02/2031;12,50\nbig;03/04/2031;TBD\n");
    await choose(people, "Email,Size,Active\nann@example.com,S,yes\nbo(at)example.com,big,no\nnone,S,no\n");
    await textOf(page, "#a #summary").toContain("1 question to answer, on due. The import waits");
    expect(await orders.getByRole("button", { name: "Import" }).isDisabled()).toBe(true);
    await press(orders, /^1 February 2031/);
    for (const [part, member] of [
      [orders, "Large"],
      [people, "XL"],
    ]) {
      await textOf(page, `#${await part.getAttribute("id")} #summary`).toContain('"big" in size');
      await control(part, "Choice for size").selectOption(member);
      await press(part, "Assign all the rest");
    }
    await textOf(page, "#a #summary").toBe("1 row will be left out, of 2 rows.");
    expect(await orders.locator(".importer").innerText()).not.toMatch(/fallback|nullable|schema/);
    await control(orders, "Retype TBD in total").fill("7,25");
    await control(people, "Retype bo(at)example.com in email").fill("bo@example.com");
    expect(await seriousFaults(page)).toEqual([]);
    expect([(await imported(page, "a")).rows, (await imported(page, "b")).rows, page.faults]).toEqual([
      [
        { size: "Small", due: "2031-02-01", total: 12.5 },
        { size: "Large", due: "2031-04-03", total: 7.25 },
      ],
      [
        { email: "ann@example.com", size: "S", active: true },
        { email: "bo@example.com", size: "XL", active: false },
      ],
      [],
    ]);
    expect(await page.innerText("#b #status")).toBe("Imported 2 rows, with 1 row left out.");
    expect(await orders.getByRole("button", { name: "Import" }).isDisabled()).toBe(true);
  });

  test("shows what a mapping replaces, and lets that be removed", async () => {
    const page = await open(`${site.url}zod.html`);
    const size = { type: "enum", members: ["Small", "Large"] };
    const mapping = { columns: { size: { ...size, aliases: { big: "Large" } } } };
    await page.evaluate(([target, mapping]) => void mount("a", target, { mapping }), [{ columns: { size } }, mapping]);
    await choose(page, "size\nbig\nSmall\n");
    await textOf(page, "#replacements").toMatch(/size: big → Large/);
    await press(page, "Remove the replacement of big");
    await textOf(page, "#summary").toContain('left out: "big" in size');
    const result = await imported(page, "a");
    expect([result.rows, result.mapping.columns.size.aliases]).toEqual([[{ size: "Small" }], undefined]);
  });

  test("of the manual works under React's strict mode, and leaves nothing behind", async () => {
    scratch.write("sample.tsx", REACT_SAMPLE);
    scratch.write(
      "react.tsx",
      `import { StrictMode } from "react"; import { createRoot } from "react-dom/client"; import { OrderImporter } from "./sample.tsx";
      globalThis.root = createRoot(document.getElementById("a"));
      root.render(<StrictMode><OrderImporter /></StrictMode>);`,
    );
    bundle("react.tsx", "out/react.js", { jsx: "automatic" });
    writePage("react", "out/react.js");
    const page = await open(`${site.url}react.html`);
    await choose(page, readFileSync(join(ROOT, "examples/vendor/vendor.csv")));
    await press(page, "Take the suggested answers");
    await press(page, "Accept the suggestions");
    await textOf(page, "#summary").toContain("1 row will be left out");
    await press(page, "Read Large (two boxes) as Large");
    await textOf(page, "#summary").toBe("Every row fits. The file is ready to import.");
    await press(page, /^Import$/);
    await textOf(page, "output").toContain("total");
    expect([JSON.parse(await page.innerText("output")), page.workers().length]).toEqual([
      [
        { size: "Small", due: "2031-04-13", total: 12.5 },
        { size: "Medium", due: "2031-05-02", total: 1280.25 },
        { size: "Large", due: "2031-05-20", total: 99 },
      ],
      1,
    ]);
    await page.evaluate(() => root.unmount());
    await expect.poll(() => page.workers().length, { timeout: 30_000 }).toBe(0);
    expect(page.faults).toEqual([]);
  });

  test("adds no listener, style or element outside itself, and is collected once it is destroyed", async () => {
    const page = await open(`${site.url}zod.html`);
    // Playwright adds listeners of its own when it first waits.
    await page.waitForFunction("globalThis.mount");
    await page.evaluate((target) => {
      globalThis.before = document.documentElement.outerHTML;
      globalThis.heard = [];
      for (const owner of [window, document, document.body]) owner.addEventListener = (type) => heard.push(type);
      globalThis.importer = mount("a", target);
      globalThis.shown = new WeakRef(document.querySelector("#a > div").shadowRoot);
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(["n\n1\n"], "dropped.csv"));
      shown
        .deref()
        .querySelector("#chooser")
        .dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }, NUMBERS);
    await page.waitForFunction(() => shown.deref().querySelector("#summary").textContent.includes("ready"));
    const left = await page.evaluate(() => {
      importer.destroy();
      importer.destroy();
      delete globalThis.importer;
      return [document.documentElement.outerHTML === before, heard, document.adoptedStyleSheets.length];
    });
    expect(left).toEqual([true, [], 0]);
    const remains = async () => [page.workers().length, await page.evaluate(() => gc() ?? shown.deref() !== undefined)];
    await expect.poll(remains, { timeout: 30_000 }).toEqual([0, false]);
  });

  test("that is destroyed while it reads ends quietly, and one that is destroyed by onImport still gives its rows", async () => {
    const page = await mounted("zod.html");
    await choose(page, `n\n${"1\n".repeat(2e6)}`);
    await page.evaluate((target) => {
      importer.destroy();
      const second = mount("b", target, {
        async onImport({ rows }) {
          second.destroy();
          results.b = await Array.fromAsync(rows);
        },
      });
    }, NUMBERS);
    await choose(page, "n\n7\n");
    await press(page, /^Import$/);
    const seen = async () => [await page.evaluate(() => results.b), page.workers().length, page.faults];
    await expect.poll(seen, { timeout: 30_000 }).toEqual([[{ n: 7 }], 0, []]);
  });

  test("says what is wrong with its options, its target or the import", async () => {
    const page = await open(`${site.url}zod.html`);
    const refusals = await page.evaluate((target) => {
      const refusal = (...given) => {
        try {
          mount(...given);
        } catch ({ code, message }) {
          return `${code}: ${message}`;
        }
      };
      mount("a", { columns: { n: "itn" } });
      mount("b", target, { onImport: () => Promise.reject(new Error("The server is away.")) });
      return [refusal("none", target), refusal("a"), refusal("a", target, { maping: {} })];
    }, NUMBERS);
    expect(refusals.join("\n")).toMatch(
      /^bad_option: .*an element.*\nbad_option: .*target\.\nbad_option: .*Did you mean "mapping"/,
    );
    for (const id of ["#a", "#b"]) await choose(page.locator(id), "n\n1\n");
    await textOf(page, "#a #failure").toContain('"itn"');
    await press(page.locator("#b"), /^Import$/);
    await textOf(page, "#b #failure").toBe("The server is away.");
    await expect.poll(() => page.locator("#b").getByRole("button", { name: "Import" }).isEnabled()).toBe(true);
  });

  test("neither takes the page's styles nor gives it any, and is themed by variables", async () => {
    const page = await mounted("zod.html");
    await choose(page, "n\n1\n");
    await textOf(page, "#summary").toContain("ready");
    const looks = () =>
      page.locator("#a .importer *").evaluateAll((all) =>
        all.map((node) => {
          const { color, font, letterSpacing, textTransform, display, padding, textAlign } = getComputedStyle(node);
          return [color, font, letterSpacing, textTransform, display, padding, textAlign].join();
        }),
      );
    const styleOf = (selector, name) =>
      page.locator(selector).evaluate((node, key) => getComputedStyle(node)[key], name);
    const before = await looks();
    expect(await styleOf("#own", "padding")).toBe("0px");
    await page.addStyleTag({
      content: `html { font-size: 40px } button, .card, #summary { display: none }
        * { color: red !important; font: italic 30px serif !important; letter-spacing: 3px; text-transform: uppercase; text-align: center }`,
    });
    expect(await looks()).toEqual(before);
    await page.addStyleTag({ content: "#a { --enumcsv-accent: rgb(1, 2, 3) }" });
    expect(await styleOf("#toolbar .primary", "backgroundColor")).toBe("rgb(1, 2, 3)");
  });

  const WAYS = {
    "no bundler": () => {
      scratch.write("plain.js", APP.replace("enumcsv/importer", "./node_modules/enumcsv/dist/importer.js"));
      writePage("plain", "./plain.js");
      return "plain.html";
    },
    "a Vite build": async () => {
      await build({ ...VITE, base: "./", build: { outDir: "vite" } });
      return "vite/";
    },
    "Vite's development server": async () => {
      const server = await createServer({
        ...VITE,
        server: { host: "127.0.0.1", port: 0 },
        optimizeDeps: { entries: ["index.html"] },
      });
      onTestFinished(() => server.close());
      return (await server.listen()).resolvedUrls.local[0];
    },
    webpack: async () => {
      const { default: webpack } = await import("webpack");
      const stats = await promisify(webpack)({
        mode: "production",
        context: scratch.folder,
        entry: "./app.js",
        output: { path: scratch.path("webpack"), publicPath: "/webpack/" },
      });
      expect(stats.compilation.errors).toEqual([]);
      writePage("webpack", "webpack/main.js");
      return "webpack.html";
    },
    "a minified esbuild script": () => {
      bundle("app.js", "out/iife.js", { format: "iife", minify: true, target: "es2020" });
      writePage("iife", "out/iife.js");
      return "iife.html";
    },
  };

  test.for(Object.keys(WAYS))("works in its worker with %s", async (way, { skip }) => {
    skip(way === "webpack" && !WITH_SLOW_BUILDS);
    await expectToImport(await mounted(await WAYS[way]()), 1);
  });

  test("loads its engine only with the first file, and works without a worker under a strict policy", async () => {
    const strict = await serve(scratch.folder);
    onTestFinished(strict.close);
    strict.headers["content-security-policy"] =
      "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; require-trusted-types-for 'script'";
    const page = await open(strict.url + WAYS["no bundler"]());
    await page.evaluate((target) => void mount("a", target), NUMBERS);
    const hasEngine = () => strict.requests.some((request) => request.includes("engine"));
    expect([hasEngine(), await page.locator(".drop").evaluate((node) => getComputedStyle(node).display)]).toEqual([
      false,
      "flex",
    ]);
    await expectToImport(page, 0);
    expect(hasEngine()).toBe(true);
  });

  test("works where the app's compiler has put helpers outside its engine", async () => {
    bundle("app.js", "out/lowered.js", { target: "es2020", keepNames: true, minify: true });
    writePage("lowered", "out/lowered.js");
    const page = await mounted("lowered.html");
    await choose(page, "n\n1\n");
    expect((await imported(page, "a")).rows).toEqual([{ n: 1 }]);
  });
});

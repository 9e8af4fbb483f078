import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { transformSync } from "esbuild";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { serve } from "../../bench/chromium.ts";
import { toAscii } from "../../build/ascii.mjs";
import { installBuilt } from "../support/linked.ts";
import { ROOT, scratchFolder, WITH_SLOW_BUILDS } from "../support/scratch.ts";
import { inChromium } from "./suite.ts";

const scratch = scratchFolder();
installBuilt(scratch.folder);

/** The bytes that some page encoding reads differently, each with the code before it. */
function fragileBytesIn(bytes) {
  const text = bytes.toString("latin1");
  // biome-ignore lint/suspicious/noControlCharactersInRegex: ISO-2022-JP reserves these controls
  return [...text.matchAll(/[\x0e\x0f\x1b\x80-\xff]+/g)].map(({ index }) =>
    text.slice(Math.max(0, index - 30), index + 3),
  );
}

// The app fetches its own text, so every byte of the bundle that is not ASCII is the library's.
const APP = `import * as here from "enumcsv";
import * as inWorker from "enumcsv/browser";
async function use({ readTable, inferSchema }) {
  const { members, units } = await (await fetch("words.json")).json();
  const file = await (await fetch("orders.csv")).blob();
  const city = here.defineEnum(members, { match: "lenient" });
  const columns = { city, inr: { type: "float", unit: units[0] }, eur: { type: "float", unit: units[1] } };
  const table = await readTable(file, { columns });
  const inferred = here.loadSchema(await inferSchema(file));
  const amounts = [...(await readTable(file, inferred))].map(({ inr, eur }) => [inr, eur]);
  return { rows: [...table], amounts, warnings: table.warnings };
}
window.results = Promise.all([use(here), use(inWorker)]);`;

scratch.write("app.js", APP);
scratch.write("words.json", JSON.stringify({ members: ["Łódź", "Tromsø", "Βόλος"], units: ["₹", "€"] }));
scratch.write("orders.csv", "city,inr,eur\nLODZ,₹1200.50,€3.25\ntromso,₹7.25,€40.75\nΒΌΛΟΣ,₹0.75,€0.50\n");
scratch.write("index.html", '<!doctype html><script src="out/app.js"></script>');

const READ_RIGHTLY = {
  rows: [
    { city: "Łódź", inr: 1200.5, eur: 3.25 },
    { city: "Tromsø", inr: 7.25, eur: 40.75 },
    { city: "Βόλος", inr: 0.75, eur: 0.5 },
  ],
  amounts: [
    [1200.5, 3.25],
    [7.25, 40.75],
    [0.75, 0.5],
  ],
  warnings: [],
};

describe.runIf(WITH_SLOW_BUILDS)("a minified webpack build", () => {
  const { exports, dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const entries = Object.keys(exports).filter((path) => exports[path].import && path !== "./node");

  beforeAll(async () => {
    const imports = entries.map(
      (path, at) => `import * as e${at} from "${join("enumcsv", path)}"; window.e${at} = e${at};`,
    );
    scratch.write("whole.js", imports.join("\n"));
    const { default: webpack } = await import("webpack");
    const stats = await promisify(webpack)({
      mode: "production",
      context: scratch.folder,
      entry: { app: "./app.js", whole: "./whole.js" },
      externals: new RegExp(`^(${Object.keys(dependencies).join("|")})(/|$)`),
      externalsType: "window",
      output: { path: scratch.path("out") },
      performance: false,
    });
    expect(stats.toJson("errors-warnings")).toMatchObject({ errors: [], warnings: [] });
  }, 300_000);

  test("of every entry point and worker is ASCII", () => {
    const scripts = readdirSync(scratch.path("out")).filter((name) => name.endsWith(".js"));
    const large = scripts.filter((name) => readFileSync(scratch.path(`out/${name}`)).length > 100_000);
    // The two entries, and each of the two workers as a file and as an inlined copy.
    expect(large.length).toBeGreaterThanOrEqual(6);
    expect(scripts.flatMap((name) => fragileBytesIn(readFileSync(scratch.path(`out/${name}`))))).toEqual([]);
  });

  inChromium("as a classic script", (open) => {
    test.each([
      ["no charset", "text/html", "windows-1252"],
      ["Shift_JIS", "text/html; charset=shift_jis", "Shift_JIS"],
      ["ISO-2022-JP", "text/html; charset=iso-2022-jp", "ISO-2022-JP"],
    ])("reads amounts and members on a page with %s, and in its workers", async (_, type, encoding) => {
      const site = await serve(scratch.folder);
      onTestFinished(site.close);
      const page = await open("about:blank");
      await page.route(site.url, (route) => route.fulfill({ path: scratch.path("index.html"), contentType: type }));
      await page.goto(site.url);
      expect(await page.evaluate("document.characterSet")).toBe(encoding);
      expect(await page.evaluate("results")).toEqual([READ_RIGHTLY, READ_RIGHTLY]);
    });
  });
});

describe("the build's rewriting of text", () => {
  test.each([
    ['"€" + "\\u20b9" + "\\x1b" + "\\udc00"', "€₹\x1b\udc00"],
    // biome-ignore lint/suspicious/noTemplateCurlyInString: this is the source of a template
    ["`é${1}\\`\n€${2}${`ß`}😀`", "é1`\n€2ß😀"],
    ['Object.keys({ ä: 1, "ö": 2, ü() {} })', ["ä", "ö", "ü"]],
    ['(({ "é": value }) => value)({ é: "é" as "é" })', "é"],
    [
      '[/^[€-₹]$/.test("₴"), /^\\é$/.test("é"), /^\\\\é$/.test("\\\\é"), /^[😀]$/u.test("😀")]',
      [true, true, true, true],
    ],
    ["String.raw`\\u20ac`", "\\u20ac"],
  ])("keeps the value and the lines of %s", (expression, value) => {
    const source = `const value = ${expression};`;
    const rewritten = toAscii("a.ts", source);
    // With this charset esbuild writes escapes as raw characters, as terser does.
    const { code } = transformSync(rewritten, { loader: "ts", charset: "utf8", minifySyntax: true });
    expect(fragileBytesIn(Buffer.from(code))).toEqual([]);
    expect(new Function(`${code}; return value;`)()).toEqual(value);
    expect(rewritten.split("\n").length).toBe(source.split("\n").length);
  });

  test.each(["prices.é", "String.raw`é`"])("stops at %s, and names the line", (expression) => {
    expect(() => toAscii("a.ts", `\n${expression};`)).toThrow(/^a\.ts:2: .* cannot be made ASCII/);
  });
});

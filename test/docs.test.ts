import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { READ_RULES } from "../src/schema/settings.ts";
import { installBuilt } from "./support/linked.ts";
import { PAGES, samplesIn } from "./support/samples.ts";
import { ROOT, scratchFolder } from "./support/scratch.ts";
import { runShell } from "./support/shell.ts";
import { typeErrorsOf } from "./support/typescript.ts";

const scratch = scratchFolder();
installBuilt(scratch.folder, [
  "papaparse",
  "apache-arrow",
  "commander",
  "hyparquet-writer",
  "hyparquet",
  "@electric-sql/pglite",
]);
cpSync(join(ROOT, "examples"), scratch.path("examples"), { recursive: true });

const node = (args, cwd = scratch.folder) =>
  execFileSync(process.execPath, args, {
    cwd,
    env: { ...process.env, FORCE_COLOR: "0" },
    encoding: "utf8",
    stdio: "pipe",
  });
const read = (page) => readFileSync(join(ROOT, page), "utf8");

test.each(samplesIn("js"))("$name runs, and gives what it says", ({ code }) => {
  const checked = code.replace(/^(.*); \/\/ → (.*)$/gm, "assert.deepEqual($1, $2);");
  expect(checked).toContain("assert.deepEqual");
  node([scratch.write("sample.mjs", `import assert from "node:assert/strict";\n${checked}`)]);
});

test("the README's example compiles and runs", () => {
  const [{ code }, ...others] = samplesIn("ts");
  expect([typeErrorsOf([scratch.write("sample.mts", code)], { erasableSyntaxOnly: true }), others]).toEqual(["", []]);
  expect(node([scratch.write("sample.mjs", transformSync(code, { loader: "ts" }).code)])).toBe(
    "2 1280\n3 null\n5 99.9\n8 18.4\n",
  );
});

test.each(samplesIn("sh"))("$name runs, and writes its files", ({ code }) => {
  for (const line of code.trim().split("\n"))
    node(["node_modules/enumcsv/dist/cli/main.js", ...line.replace("npx enumcsv ", "").split(" ")]);
  expect(readFileSync(scratch.path(code.trim().split(" ").at(-1)), "latin1")).toContain("gift wrap, blue");
});

test.each(PAGES.filter((page) => read(page).includes("```console")))(
  "the sessions of %s print what they show",
  (page) => {
    const cwd = mkdtempSync(scratch.path("session-"));
    cpSync(join(ROOT, "examples/tickets"), cwd, { recursive: true });
    for (const { code } of samplesIn("console").filter(({ name }) => name.startsWith(page))) {
      for (const [, line, shown] of code.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm))
        expect(runShell(`exec 2>&1; ${line.replace("npx ", "")}`, cwd).stdout, line).toBe(shown);
    }
  },
);

test("the example runs", () => {
  expect(node(["examples/count.mjs"])).toBe("Pending: 2\nInProgress: 4\nDone: 2\n");
});

test("the command reference is up to date (npm run docs)", () => {
  expect(read("docs/cli.md")).toBe(node(["build/cli-reference.mjs"], ROOT));
});

test("every read option is documented", () => {
  expect(Object.keys(READ_RULES).filter((name) => !read("docs/reading.md").includes(`\n| \`${name}\` |`))).toEqual([]);
});

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const targets = Array.from(read(page).matchAll(/\]\((?!https:|#)([^)#]+)/g), ([, target]) =>
    join(ROOT, dirname(page), target),
  );
  expect(targets.filter((target) => !existsSync(target))).toEqual([]);
});

import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { READ_RULES } from "../../src/schema/settings.ts";
import { EXPORTS } from "../released/names.ts";
import { installBuilt } from "../support/linked.ts";
import { PAGES, samplesIn } from "../support/samples.ts";
import { ROOT, scratchFolder } from "../support/scratch.ts";
import { runShell } from "../support/shell.ts";
import { typeErrorsOf } from "../support/typescript.ts";

const scratch = scratchFolder();
installBuilt(scratch.folder, [
  "papaparse",
  "csv-parse",
  "apache-arrow",
  "zod",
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

/** A sample that starts with its file's name is a step of a session. */
const nameOfFile = (code) => /^\/\/ (\w+\.mts)\n/.exec(code)?.[1];
/** The README's samples are run by readme.test.ts. */
const isInManual = (name) => name.startsWith("docs/");
const programs = samplesIn("ts", "js").filter(({ name, code }) => isInManual(name) && !nameOfFile(code));
const runSample = (code) => node([scratch.write("sample.mjs", transformSync(code, { loader: "ts" }).code)]);

test.each(programs)("$name runs, and gives what it says", ({ code }) => {
  const checked = code.replace(/^(.*); \/\/ → (.*)$/gm, "assert.deepEqual($1, $2);");
  expect(checked).toContain("assert.deepEqual");
  runSample(`import assert from "node:assert/strict";\n${checked}`);
});

test("the TypeScript samples compile strictly, with the DOM library and with no cast", () => {
  // The README says that its program is TypeScript too.
  const inReadme = samplesIn("js").filter(({ name }) => !isInManual(name));
  const samples = [...inReadme, ...programs.filter(({ language }) => language === "ts")];
  const files = samples.map(({ code }, at) => scratch.write(`sample${at}.mts`, code));
  expect(typeErrorsOf(files, { erasableSyntaxOnly: true, types: ["node"] })).toBe("");
  expect(samples.filter(({ code }) => / as (?!const)\w+[;,)]/.test(code))).toEqual([]);
});

test("the index has every public name", () => {
  const names = Object.values(EXPORTS).flatMap((text) => text.trim().split(/\s+/));
  expect(names.filter((name) => !read("docs/names.md").includes(`\`${name}\``))).toEqual([]);
});

test.each(PAGES.filter((page) => isInManual(page) && read(page).includes("```console")))(
  "the sessions of %s print what they show",
  (page) => {
    const cwd = mkdtempSync(scratch.path("session-"));
    for (const folder of ["examples/tickets", "examples/vendor"]) cpSync(join(ROOT, folder), cwd, { recursive: true });
    for (const { code } of samplesIn("console", "ts").filter(({ name }) => name.startsWith(page))) {
      if (nameOfFile(code)) writeFileSync(join(cwd, nameOfFile(code)), code);
      for (const [, line, shown] of code.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm))
        expect(runShell(`exec 2>&1; ${line.replace("npx ", "")}`, cwd).stdout, line).toBe(shown);
    }
  },
);

test("the schema file that the manual shows is the one in examples", () => {
  expect(read("docs/schema.md")).toContain(read("examples/orders.schema.json"));
});

test("the example runs", () => {
  expect(node(["examples/count.mjs"])).toBe("Pending: 2\nInProgress: 4\nDone: 2\n");
});

test("the command reference is up to date (npm run docs)", () => {
  expect(read("docs/cli.md")).toBe(node(["build/cli-reference.mjs"], ROOT));
});

test("every read option is documented", () => {
  expect(Object.keys(READ_RULES).filter((name) => !read("docs/reading.md").includes(`\n| \`${name}\` |`))).toEqual([]);
});

const anchorsOf = (page) =>
  Array.from(read(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const broken = Array.from(read(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)/g)).filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

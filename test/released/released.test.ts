import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { installBuilt } from "../support/linked.ts";
import { CLI, ROOT, scratchFolder } from "../support/scratch.ts";
import { runShell } from "../support/shell.ts";
import { EXPORTS, FILES, FLAGS } from "./names.ts";

const scratch = scratchFolder();
installBuilt(scratch.folder, ["apache-arrow", "hyparquet-writer", "zod"]);
const words = (text) => text.trim().split(/\s+/).sort();

test.each(Object.entries(EXPORTS))(
  "the entry point %s exports the promised names and no others",
  async (entry, names) => {
    const file = join(ROOT, `dist/types/esm/src/${entry === "index" ? "" : `${entry}/`}index.d.ts`);
    const program = ts.createProgram([file], { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
    const checker = program.getTypeChecker();
    const declared = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
    expect(declared.map(({ name }) => name).sort()).toEqual(words(names));
    const values = words(names).filter((name) => /^[a-z]|^CsvError$/.test(name));
    expect(Object.keys(await import(join(ROOT, `dist/${entry}.js`))).sort()).toEqual(values);
    expect(Object.keys(createRequire(import.meta.url)(join(ROOT, `dist/${entry}.cjs`))).sort()).toEqual(values);
  },
);

test.each(Object.entries(FLAGS))("enumcsv %s has the promised flags and no others", (command, flags) => {
  const help = execFileSync(process.execPath, [CLI, command, "--help"], { encoding: "utf8" });
  const listed = Array.from(help.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)/gm), ([, ...names]) => names);
  expect(listed.flat().filter(Boolean).sort()).toEqual(words(flags));
});

test("the documented files are there", () => {
  expect(words(FILES).filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});

test("a position of format 1 goes on where it did", () => {
  const cwd = scratch.path("positions");
  cpSync(join(ROOT, "test/released/positions"), cwd, { recursive: true });
  expect(execFileSync(process.execPath, ["program.mjs"], { cwd, encoding: "utf8" })).toBe("done\n");
});

describe.each(["b1a0a7d", "6536d01", "4fe8eea", "2b98134"])("what was written for %s", (release) => {
  const cwd = scratch.path(release);
  cpSync(join(ROOT, "test/released", release), cwd, { recursive: true });
  const read = (name) => readFileSync(join(cwd, name), "utf8");

  test("the program runs", () => {
    expect(execFileSync(process.execPath, ["program.mjs"], { cwd, encoding: "utf8" })).toBe("done\n");
  });

  test("the commands print what they printed, from the schema that was inferred then", () => {
    expect(runShell(read("commands.sh"), cwd)).toMatchObject({ status: 0, stdout: read("commands.txt") });
  });
});

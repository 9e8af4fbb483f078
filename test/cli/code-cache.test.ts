import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import Module from "node:module";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../support/scratch.ts";

const scratch = scratchFolder();

function count(env) {
  const file = scratch.write("trees.csv", "tree\nOak\nOak\nElm\nElm\n");
  const { status, stdout } = spawnSync(process.execPath, ["dist/cli/main.js", "count", file], {
    env,
    encoding: "utf8",
  });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/Oak\s+2/)]);
}

// A later Node keeps the compiled code itself.
describe.skipIf(Module.enableCompileCache)("the cache of compiled code", () => {
  test("is written once, and again if it is of another program", () => {
    const [env, path] = [{ HOME: scratch.path("home") }, scratch.path("home/.cache/enumcsv/count.cache")];
    count(env);
    const { ino } = statSync(path);
    count(env);
    expect(statSync(path).ino).toBe(ino);
    writeFileSync(path, "something else");
    count(env);
    expect(readFileSync(path, "latin1")).toContain("program.js");
    expect(readdirSync(scratch.path("home/.cache/enumcsv"))).toEqual(["count.cache"]);
  });

  test("is done without where it is turned off, or cannot be written", () => {
    count({ HOME: scratch.path("off"), NODE_DISABLE_COMPILE_CACHE: "1" });
    expect(existsSync(scratch.path("off"))).toBe(false);
    count({ HOME: scratch.write("no-folder", "") });
    count({});
  });
});

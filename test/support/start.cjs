// Starts the built command with its compiled code kept from an earlier start, which saves a third of a short run.
// The command's own launcher does the same, but only from Node 22.8.
const { readFileSync, renameSync, statSync, writeFileSync } = require("node:fs");
const { createRequire } = require("node:module");
const { dirname, join } = require("node:path");
const { Script } = require("node:vm");

const PROGRAM = join(__dirname, "../../dist/cli/program.js");
const CACHE = join(__dirname, "../../build/out/command.cache");

// V8 would accept the cache of any source of the same length.
const isFresh = statSync(CACHE, { throwIfNoEntry: false })?.mtimeMs > statSync(PROGRAM).mtimeMs;
const script = new Script(`(function (require, __dirname) {${readFileSync(PROGRAM, "utf8")}\n})`, {
  filename: PROGRAM,
  cachedData: isFresh ? readFileSync(CACHE) : undefined,
});

// Only functions that have run are kept, and `infer` runs the most.
if ((!isFresh || script.cachedDataRejected) && process.argv[2] === "infer") {
  process.on("exit", () => {
    writeFileSync(`${CACHE}.${process.pid}`, script.createCachedData());
    renameSync(`${CACHE}.${process.pid}`, CACHE);
  });
}
script.runInThisContext()(createRequire(PROGRAM), dirname(PROGRAM));

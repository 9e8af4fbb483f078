import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { FILES } from "../released/names.ts";
import { BIRDSTRIKES, NODE_EXTRA_CA_CERTS, ROOT, scratchFolder, WITH_SLOW_BUILDS } from "../support/scratch.ts";

const scratch = scratchFolder();
// What npm tells the scripts that it runs would steer the npm that they run.
const env = Object.fromEntries(
  Object.entries({ ...process.env, NODE_EXTRA_CA_CERTS }).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/i.test(name),
  ),
);
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 26 });

let packed;
let tarball;
beforeAll(() => {
  [packed] = JSON.parse(run(ROOT, "npm", "pack", "--json", "--ignore-scripts", "--pack-destination", scratch.folder));
  tarball = scratch.path(packed.filename);
});

test("the package unpacks to at most 8 MB, with the documented files", () => {
  expect(packed.unpackedSize).toBeLessThanOrEqual(8e6);
  expect(packed.files.map(({ path }) => path)).toEqual(expect.arrayContaining(FILES.split(/\s+/)));
});

/** A repository of the files as they stand, committed or not. */
function gitUrl() {
  const repository = scratch.path("repository");
  const files = run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file));
  run(repository, "git", "init");
  run(repository, "git", "add", ".");
  run(
    repository,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "-c",
    "commit.gpgsign=false",
    "commit",
    "-m",
    "Snapshot",
  );
  return `git+${pathToFileURL(repository)}`;
}

const COUNT_DAYS = `const time = defineEnum(["dawn", "day", "dusk", "night"]);
  readTable(fromFile(process.argv[2]), { columns: { timeOfDay: time } }).then((table) => console.log(String(table.columns.timeOfDay.counts()[1])));`;

const PROGRAMS = {
  "import.mjs": `import { defineEnum, readTable } from "enumcsv"; import { fromFile } from "enumcsv/node"; ${COUNT_DAYS}`,
  "require.cjs": `const { defineEnum, readTable } = require("enumcsv"); const { fromFile } = require("enumcsv/node");
    for (const entry of ["arrow", "parquet", "browser", "importer", "papaparse", "typescript"]) require("enumcsv/" + entry); ${COUNT_DAYS}`,
  "mixed.mjs": `import { createRequire } from "node:module"; import { readTable } from "enumcsv"; const require = createRequire(import.meta.url);
    const { defineEnum } = require("enumcsv"); const { fromFile } = require("enumcsv/node"); ${COUNT_DAYS}`,
};

function testInstall(name, locate) {
  const project = scratch.path(name);
  const days = readFileSync(BIRDSTRIKES, "utf8").split(",Day,").length - 1;
  beforeAll(() => {
    mkdirSync(project);
    writeFileSync(join(project, "package.json"), '{ "private": true }');
    run(project, "npm", "install", "--prefer-offline", "--no-audit", locate());
  }, 900_000);

  test.each(Object.keys(PROGRAMS))("%s reads the bird strikes", (file) => {
    writeFileSync(join(project, file), PROGRAMS[file]);
    expect(Number(run(project, process.execPath, file, BIRDSTRIKES))).toBe(days);
  });

  test("infer, check and convert take the bird strikes to typed data", () => {
    const enumcsv = (command, ...flags) =>
      run(project, join(project, "node_modules/.bin/enumcsv"), command, BIRDSTRIKES, ...flags);
    enumcsv("infer", "-o", "schema.json");
    expect(enumcsv("check", "--schema", "schema.json")).toBe("10,000 rows, no faults.\n");
    const rows = enumcsv("convert", "--schema", "schema.json", "--to", "jsonl")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(rows[0]).toMatchObject({
      "Effect Amount of damage": "None",
      "Flight Date": "1990-01-08",
      "Speed IAS in knots": 300,
    });
    expect(rows.filter((row) => row["Time of day"] === "Day").length).toBe(days);
    expect(enumcsv("convert", "--schema", "schema.json", "--to", "arrow").slice(0, 6)).toBe("ARROW1");
  });
}

describe("installed from the tarball", () => testInstall("tarball", () => tarball));
describe.runIf(WITH_SLOW_BUILDS)("installed from a git URL", () => testInstall("git", gitUrl));

test("the package is clean under publint and arethetypeswrong", () => {
  const tool = (name, ...args) => run(ROOT, join(ROOT, "node_modules/.bin", name), ...args);
  expect(tool("publint", "run", tarball, "--strict")).toContain("All good");
  expect(tool("attw", tarball, "--exclude-entrypoints", "kernel.wasm")).toContain("No problems found");
});

test("the core imports nothing, and a bundle that only reads is under 90,000 bytes gzipped, kernel included", () => {
  const bundle = (names) =>
    buildSync({
      stdin: { contents: `export ${names} from "./dist/index.js";`, resolveDir: ROOT },
      bundle: true,
      minify: true,
      packages: "external",
      format: "esm",
      write: false,
      metafile: true,
      logLevel: "error",
    });
  expect(Object.values(bundle("*").metafile.outputs).map(({ imports }) => imports)).toEqual([[]]);
  expect(gzipSync(bundle("{ defineEnum, readRows }").outputFiles[0].text).length).toBeLessThan(90_000);
  const [{ text }] = bundle("{ defineEnum, readBatches }").outputFiles;
  const others = ["escapeFormulas", "typo", "jsonSchema"];
  expect(others.filter((word) => text.includes(word))).toEqual([]);
  expect(others.filter((word) => !bundle("*").outputFiles[0].text.includes(word))).toEqual([]);
});

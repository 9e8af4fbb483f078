// Installs and builds, each only if it is out of date, so that any npm script works in a fresh clone.
// --force builds regardless. --installed is for npm's own call, once it has installed.
import { execSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fingerprint } from "./fingerprint.mjs";

const STAMP = "build/out/stamp";

function isInstalled() {
  const { packages } = JSON.parse(readFileSync("package-lock.json", "utf8"));
  return Object.keys({ ...packages[""].dependencies, ...packages[""].devDependencies }).every((name) => {
    const manifest = `node_modules/${name}/package.json`;
    return (
      existsSync(manifest) &&
      JSON.parse(readFileSync(manifest, "utf8")).version === packages[`node_modules/${name}`].version
    );
  });
}

// Standard output is kept for the script that follows.
if (!process.argv.includes("--installed") && !isInstalled())
  execSync("npm ci --include=dev --ignore-scripts", { stdio: ["ignore", 2, 2] });

const current = fingerprint("assembly", "src", "build", "LICENSE", "package.json", "tsconfig.json");
if (
  process.argv.includes("--force") ||
  !existsSync("dist") ||
  !existsSync(STAMP) ||
  readFileSync(STAMP, "utf8") !== current
) {
  writeStamp("");
  await import("./build.mjs");
  writeStamp(current);
}

function writeStamp(content) {
  if (existsSync("build/out")) writeFileSync(STAMP, content);
}

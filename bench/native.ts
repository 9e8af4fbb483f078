// The native rivals are large, so the benchmark installs them itself, apart from the project's dependencies.

import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { inProject } from "./paths.js";

const FOLDER = inProject("bench/native/");
const POLARS_VERSION = "0.25.2";
const POLARS_ABI = ({ linux: "-gnu", win32: "-msvc" } as Record<string, string>)[process.platform] ?? "";

const PACKAGES = {
  "@duckdb/node-api": ["@duckdb/node-api@1.5.6-r.1"],
  "nodejs-polars": [
    `nodejs-polars@${POLARS_VERSION}`,
    `nodejs-polars-${process.platform}-${process.arch}${POLARS_ABI}@${POLARS_VERSION}`,
  ],
};

/** A rival that fails to install shows up as missing when it is loaded. */
export function installNative(): void {
  mkdirSync(FOLDER, { recursive: true });
  if (!existsSync(`${FOLDER}package.json`)) writeFileSync(`${FOLDER}package.json`, '{ "private": true }\n');
  for (const [name, specs] of Object.entries(PACKAGES)) {
    if (existsSync(`${FOLDER}node_modules/${name}`)) continue;
    console.error(`Installing ${name} into bench/native`);
    spawnSync(
      "npm",
      [
        "install",
        "--prefix",
        ".",
        "--save-exact",
        "--no-package-lock",
        "--ignore-scripts",
        "--loglevel=error",
        ...specs,
      ],
      {
        cwd: FOLDER,
        stdio: ["ignore", 2, 2],
        shell: process.platform === "win32",
      },
    );
  }
}

export class MissingRival extends Error {}

export function loadNative<Module>(name: string): Module {
  try {
    return createRequire(FOLDER)(name);
  } catch (error) {
    throw new MissingRival(`${name} does not load: ${(error as Error).message.split("\n")[0]}`);
  }
}

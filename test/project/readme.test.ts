// Follows the README as a new user would: the project holds only what the README says to save or to run.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { NODE_EXTRA_CA_CERTS, ROOT, scratchFolder } from "../support/scratch.ts";

const README = readFileSync(join(ROOT, "README.md"), "utf8");
const SAMPLES = Array.from(
  README.matchAll(/(?:Save this as `([^`]+)`:\n\n)?^```(\w+)\n(.*?)^```/gms),
  ([, file, language, code]) => ({ file, language, code }),
);
const [install, ...steps] = SAMPLES.filter(({ language }) => language !== "text");

const scratch = scratchFolder();
const clone = scratch.path("enumcsv");
const project = scratch.path("my-project");

// What `npm test` tells its scripts about this repository must not reach the new project.
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/i.test(name),
);
const env = {
  ...Object.fromEntries(inherited),
  FORCE_COLOR: "0",
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_update_notifier: "false",
  // If the package had no command, npx would otherwise fetch one of that name.
  npm_config_yes: "false",
};

/** Both output streams of a shell line, as a terminal shows them. */
function printedBy(line) {
  const { stdout } = spawnSync("bash", ["-c", `exec 2>&1; ${line}`], { cwd: project, env, encoding: "utf8" });
  return stdout.replaceAll("\r\n", "\n");
}

beforeAll(() => {
  mkdirSync(clone);
  const options = { env: { ...env, NODE_EXTRA_CA_CERTS }, stdio: "pipe" } as const;
  execFileSync("npm", ["pack", "--ignore-scripts", "--pack-destination", clone], { ...options, cwd: ROOT });
  execFileSync("bash", ["-ec", install.code], { ...options, cwd: clone });
});

test("after the install, each sample of the README is a file to save or a session to run", () => {
  expect(steps.filter(({ file, language }) => !file && language !== "console")).toEqual([]);
});

test("in an empty project with the packed build, the README's sessions print what they show", () => {
  for (const { file, code } of steps) {
    if (file) writeFileSync(join(project, file), code);
    for (const [, line, shown] of code.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      expect(printedBy(line), line).toBe(shown);
      const output = / -o (\S+)/.exec(line)?.[1];
      if (output) expect(existsSync(join(project, output)), output).toBe(true);
    }
  }
});

test("the error that the README opens with is one that a session prints", () => {
  const [, message] = /\| `(orders\.csv:.*)` \|/.exec(README);
  expect(steps.map(({ code }) => code).join("")).toContain(message);
});

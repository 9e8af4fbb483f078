import { spawnSync } from "node:child_process";
import { CLI } from "./scratch.ts";

/** Runs shell lines in which `enumcsv` is the built command. The first that fails ends them. */
export function runShell(lines, cwd) {
  const script = 'enumcsv() { "$NODE" "$CLI" "$@"; }';
  const env = { ...process.env, NODE: process.execPath, CLI, FORCE_COLOR: "0" };
  return spawnSync("bash", ["-ec", `${script}\n${lines}`], { cwd, env, encoding: "utf8", maxBuffer: 2 ** 26 });
}

import { spawnSync } from "node:child_process";
import { CLI, ROOT } from "./scratch.ts";

/**
 * Runs shell lines in which `enumcsv` is the built command, `tsc` is the project's, and `pick` prints an expression of the JSON that it is piped,
 * which is `it`. The first line that fails ends them.
 */
export function runShell(lines, cwd) {
  const script = `enumcsv() { "$NODE" "$CLI" "$@"; }
    tsc() { "$NODE" "$ROOT/node_modules/typescript/bin/tsc" "$@"; }
    pick() { "$NODE" -p "const it = JSON.parse(fs.readFileSync(0)); JSON.stringify($1)"; }`;
  const env = { ...process.env, NODE: process.execPath, CLI, ROOT, FORCE_COLOR: "0" };
  return spawnSync("bash", ["-ec", `${script}\n${lines}`], { cwd, env, encoding: "utf8", maxBuffer: 2 ** 26 });
}

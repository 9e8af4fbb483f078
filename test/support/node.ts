import { execFileSync } from "node:child_process";
import { ROOT } from "./scratch.ts";

/** Runs a module's source in a new Node, with `enumcsv` in scope, and returns the JSON that it prints. `wrapper` starts that Node. */
export function runInNode(source, flags = [], wrapper = []) {
  const [command, ...first] = [...wrapper, process.execPath, ...flags];
  const program = `import * as enumcsv from "enumcsv"; const print = (value) => console.log(JSON.stringify(value));\n${source}`;
  return JSON.parse(
    execFileSync(command, [...first, "--input-type=module", "-e", program], {
      cwd: ROOT,
      timeout: 100_000,
      stdio: "pipe",
    }),
  );
}

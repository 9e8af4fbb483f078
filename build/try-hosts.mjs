// `npm run hosts`: installs the packed library beside Bun, Deno and Jest in a temporary folder, and runs it under each.
import { execSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const cwd = mkdtempSync(join(tmpdir(), "enumcsv-hosts-"));
const run = (command) => execSync(command, { cwd, stdio: "inherit" });
try {
  const tarball = execSync(`npm pack --silent --ignore-scripts --pack-destination "${cwd}"`).toString().trim();
  cpSync("test/other-hosts", cwd, { recursive: true });
  writeFileSync(join(cwd, "package.json"), '{ "private": true, "allowScripts": { "bun": true, "deno": true } }');
  run(`npm install --no-audit --loglevel=error ./${tarball} bun deno jest jest-environment-jsdom`);
  run("npx bun --version && npx bun main.mjs");
  run("npx deno --version && npx deno run --allow-all main.mjs");
  run("npx jest --version && npx jest --testRegex jest.cjs --env node && npx jest --testRegex jest.cjs --env jsdom");
} finally {
  rmSync(cwd, { recursive: true });
}

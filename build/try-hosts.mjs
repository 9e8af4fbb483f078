// `npm run hosts`: installs the packed library beside Bun, Deno, Jest, workerd and Next in a temporary folder, and runs it under each.
import { execSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const FOR_THE_EDGE = "esbuild miniflare@4 next react react-dom";

const cwd = mkdtempSync(join(tmpdir(), "enumcsv-hosts-"));
const run = (command) =>
  execSync(command, { cwd, stdio: "inherit", env: { ...process.env, NEXT_TELEMETRY_DISABLED: "1" } });
try {
  const tarball = execSync(`npm pack --silent --ignore-scripts --pack-destination "${cwd}"`).toString().trim();
  cpSync("test/other-hosts", cwd, { recursive: true });
  writeFileSync(join(cwd, "package.json"), '{ "private": true, "allowScripts": { "bun": true, "deno": true } }');
  run(`npm install --no-audit --loglevel=error ./${tarball} bun deno jest jest-environment-jsdom ${FOR_THE_EDGE} zod`);
  run("npx bun --version && npx bun main.mjs");
  run("npx deno --version && npx deno run --allow-all main.mjs");
  run("npx jest --version && npx jest --testRegex jest.cjs --env node && npx jest --testRegex jest.cjs --env jsdom");
  const [, sample] = /^```mjs\n(.*?)^```/ms.exec(readFileSync("docs/reading.md", "utf8"));
  writeFileSync(join(cwd, "manual-worker.mjs"), sample);
  run("npx workerd --version && npx next --version && node edge.mjs");
} finally {
  rmSync(cwd, { recursive: true });
}

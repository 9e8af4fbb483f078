import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

/** Node would read these at each of the thousand starts of the command, which takes longer than the start. Only npm needs them. */
export const { NODE_EXTRA_CA_CERTS } = process.env;
delete process.env.NODE_EXTRA_CA_CERTS;

/** .ci/run sets this, for the checks that build the whole package again: an install from a git URL, and webpack's. */
export const WITH_SLOW_BUILDS = Boolean(process.env.TEST_SLOW_BUILDS);

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));
export const CLI = join(ROOT, "dist/cli/main.js");
export const BIRDSTRIKES = join(ROOT, "node_modules/vega-datasets/data/birdstrikes.csv");

/** A folder outside the checkout that lasts for one test file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "enumcsv-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }), 60_000);
  const path = (name) => join(folder, name);
  const write = (name, content) => {
    writeFileSync(path(name), content);
    return path(name);
  };
  return { folder, path, write };
}

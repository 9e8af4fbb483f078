// How long the page takes to accept 50 merges on a file of 200 MB, from the click until the result is drawn.
import assert from "node:assert/strict";
import { appendFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { launchChromium } from "./chromium.js";
import { DATA, inProject } from "./paths.js";

const MERGES = 50;
const BYTES = 2e8;

const file = `${DATA}merges.csv`;
const names = Array.from({ length: MERGES }, (_, at) => `Warehouse ${at + 1}`);
const rows = names.map((name) => `${`7,${name},12.50\n`.repeat(40)}8,${name.replace("hou", "huo")},3.25\n`).join("");
const block = rows.repeat(Math.ceil(BYTES / 20 / rows.length));
mkdirSync(DATA, { recursive: true });
writeFileSync(file, "id,place,amount\n");
for (let part = 0; part < 20; part++) appendFileSync(file, block);

const browser = await launchChromium();
try {
  const page = await browser.newPage();
  await page.goto(pathToFileURL(inProject("dist/page/index.html")).href);
  await page.setInputFiles("#file", file);
  await page.getByText("Every row fits").first().waitFor({ timeout: 120_000 });
  assert.equal(await page.locator(".suggested").count(), MERGES);
  const start = performance.now();
  await page.getByLabel("Accept the suggestions").click();
  await page.getByText("No value is left to decide").waitFor();
  await page.locator("#activity").waitFor({ state: "hidden" });
  console.log(`${MERGES} merges on 200 MB: ${(performance.now() - start).toFixed(0)} ms`);
} finally {
  await browser.close();
  rmSync(file);
}

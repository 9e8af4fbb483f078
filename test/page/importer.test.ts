// The page as its users get it: from the packed library, as one file or from its server.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, symlinkSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { inChromium } from "../browser/suite.ts";
import { SURVEY, TEAM_SCHEMA, walk } from "../browser/walk.mjs";
import { ROOT, scratchFolder } from "../support/scratch.ts";
import { runShell } from "../support/shell.ts";
import { seriousFaults } from "./page-tools.ts";

const scratch = scratchFolder();
const packed = scratch.path("package/dist/cli/main.js");
const inScratch = (command, ...args) =>
  execFileSync(command, args, { cwd: scratch.folder, encoding: "utf8", stdio: "pipe" });

beforeAll(() => {
  inScratch("tar", "xzf", inScratch("npm", "pack", "--silent", "--ignore-scripts", ROOT).trim());
  symlinkSync(join(ROOT, "node_modules"), scratch.path("package/node_modules"), "junction");
  scratch.write("team.json", JSON.stringify(TEAM_SCHEMA));
  inScratch(process.execPath, packed, "page", "-s", "team.json", "-o", "importer.html");
});

function driving(page) {
  return {
    upload: (selector, path) => page.setInputFiles(selector, path),
    choose: (selector, label) => page.selectOption(selector, { label }),
    click: (selector) => page.click(selector),
    read: (selector) => page.textContent(selector),
    async download(selector) {
      const [download] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
      return readFileSync(await download.path(), "utf8");
    },
  };
}

inChromium("the page with a schema built in", (open) => {
  const fromDisk = (options) => open(pathToFileURL(scratch.path("importer.html")).href, { offline: true, ...options });

  test("maps a survey onto the schema from disk, and shows commands that give the same bytes", async () => {
    const page = await fromDisk();
    const browser = driving(page);
    await walk(browser, scratch.write("survey.csv", SURVEY), async (expected) => {
      scratch.write("survey.schema.json", await browser.download("#save-schema"));
      const command = (await page.innerText("#command")).replace("npx ", "");
      expect(runShell(`${command}; cat survey.clean.csv`, scratch.folder).stdout).toBe(expected);
    });
    expect([await page.title(), page.faults]).toEqual(["enumcsv", []]);
  });

  test("does its jobs itself where it gets no worker", async () => {
    const page = await fromDisk();
    await page.addInitScript(() => Object.assign(globalThis, { Worker: undefined }));
    await page.reload();
    await walk(driving(page), scratch.write("survey.csv", SURVEY));
    expect(page.workers()).toEqual([]);
  });

  test("keeps markup in its schema as text, even with no policy", async () => {
    const page = await fromDisk({ bypassCSP: true });
    expect(JSON.parse(await page.textContent("#built-in")).schema).toEqual(TEAM_SCHEMA);
    expect([await page.title(), await page.locator("script").count()]).toEqual(["enumcsv", 2]);
  });

  test.each([1280, 390])("fits %i pixels, and axe-core finds no serious fault", async (width) => {
    const page = await fromDisk({ viewport: { width, height: 800 } });
    await page.setInputFiles("#file", scratch.write("survey.csv", SURVEY));
    await expect.poll(() => page.innerText("#problems-summary"), { timeout: 30_000 }).toContain("left out");
    expect([await page.evaluate(() => document.documentElement.scrollWidth), await seriousFaults(page)]).toEqual([
      width,
      [],
    ]);
  });
});

test("the server gives the page on loopback, and nothing else", async () => {
  const server = spawn(process.execPath, [packed, "page", "-s", "team.json"], { cwd: scratch.folder });
  onTestFinished(() => server.kill());
  const { hostname, port } = new URL(String(await once(server.stdout, "data")));
  const statusOf = async (options) => {
    const [response] = await once(get({ hostname, port, ...options }), "response");
    return response.resume().statusCode;
  };
  expect(hostname).toBe("127.0.0.1");
  expect(await (await fetch(`http://${hostname}:${port}/`)).text()).toBe(
    readFileSync(scratch.path("importer.html"), "utf8"),
  );
  const others = [
    { path: "/team.json" },
    { path: "/../package.json" },
    { method: "POST" },
    { headers: { host: "example.invalid" } },
  ];
  expect(await Promise.all(others.map(statusOf))).toEqual([404, 404, 405, 403]);
  expect(runShell(`enumcsv page --port ${port}`, scratch.folder)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("in use"),
  });
});

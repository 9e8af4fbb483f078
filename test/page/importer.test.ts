// The page as its users get it: from the packed library, as one file or from its server.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, symlinkSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { inChromium } from "../browser/suite.ts";
import { TEAM_SCHEMA, VENDOR, walk } from "../browser/walk.mjs";
import { ROOT, scratchFolder } from "../support/scratch.ts";
import { runShell } from "../support/shell.ts";
import { control, downloaded, GENDERS, press, seriousFaults, textOf } from "./page-tools.ts";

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
    fill: (selector, text) => page.fill(selector, text),
    reload: () => page.reload(),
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

  async function importing(columns, csv, options) {
    scratch.write("own.json", JSON.stringify({ ...options, columns }));
    inScratch(process.execPath, packed, "page", "-s", "own.json", "-o", "own.html");
    const page = await open(pathToFileURL(scratch.path("own.html")).href, { offline: true });
    await page.setInputFiles("#file", scratch.write("in.csv", csv));
    await textOf(page, "#summary").toMatch(/Every row fits|left out|No column/);
    return page;
  }

  test("takes a vendor's files to downloads that pass the target, and shows commands that give the same bytes", async () => {
    const page = await fromDisk();
    await walk(driving(page), scratch.write, async (expected) => {
      const command = (await page.textContent("#command")).replace("npx ", "");
      const [, mapping, output] = /--schema (\S+).* -o (\S+)/.exec(command);
      scratch.write(mapping, await downloaded(page, "Save the mapping"));
      expect(runShell(`${command}; cat ${output}`, scratch.folder).stdout).toBe(expected);
      expect(runShell(`enumcsv check ${output} -s team.json --strict`, scratch.folder).status).toBe(0);
    });
    expect([await page.title(), page.faults]).toEqual(["enumcsv", []]);
  });

  test("has nothing that changes the target, no JSON and no race, and no download while a column is missing", async () => {
    const page = await fromDisk();
    await page.setInputFiles("#file", scratch.write("april.csv", VENDOR.replace("12,50", "")));
    await textOf(page, "#problems").toContain("amount");
    expect([await page.isDisabled("#save-csv"), await page.isDisabled("#save-csv-again")]).toEqual([true, true]);
    await page.evaluate(() => {
      for (const details of document.querySelectorAll("details:not(footer *, #command-line)")) details.open = true;
    });
    expect(await page.innerText("main")).not.toMatch(/Allow empty|as text|Empty cells|new name|Type|Papa|[{}]|schema/);
    expect(await page.getByLabel(/as empty|Count as no value in status/).count()).toBe(0);
  });

  test("takes forty typed-in values to three members in at most 25 actions", async () => {
    const members = ["Female", "Male", "Other"];
    const page = await importing({ gender: { type: "enum", members } }, GENDERS.file);
    expect(
      await GENDERS.decide(page, (member) => control(page, "Choice for gender").selectOption(member)),
    ).toBeLessThanOrEqual(25);
    await textOf(page, "#summary").toContain("ready");
    expect(await downloaded(page, "Download cleaned CSV")).toBe(
      GENDERS.cleaned.replaceAll("\n", "\r\n").replace(/^\w+,/gm, ""),
    );
  });

  test("values are decided by keyboard, and quick decisions are all kept", async () => {
    const size = { type: "enum", members: ["Small", "Medium", "Large"] };
    const page = await importing({ size }, "size\nSmall box\nSmall box\nLarge box\nxl\nxxl\nzz\n");
    await control(page, "Search the values of size").focus();
    for (const key of ["ArrowDown", "1", "ArrowDown", "1", "ArrowDown"]) await page.keyboard.press(key);
    await textOf(page, "#values-summary").toContain("3 values");
    for (const key of ["Shift+ArrowDown", "Tab", "l", "Enter"]) await page.keyboard.press(key);
    await textOf(page, "#summary").toMatch(/^1 row.*"zz" in size/);
    expect(await downloaded(page, "Download cleaned CSV")).toBe(
      "size\r\nSmall\r\nSmall\r\nLarge\r\nLarge\r\nLarge\r\n",
    );
  });

  test("a hundred dates in doubt are one card, whose cure leaves the target's format", async () => {
    const days = Array.from({ length: 100 }, (_, at) => [2001 + at, `0${1 + (at % 9)}`]);
    const page = await importing(
      { due: { type: "date", kind: "day" } },
      `Due Date\n${days.map(([year, day]) => `${day}/11/${year}\n`).join("")}`,
    );
    expect([await page.locator(".cause").count(), await page.innerText(".cause")]).toEqual([
      1,
      expect.stringContaining("100 cells"),
    ]);
    await press(page, "Read with the layout dd/MM/yyyy");
    await textOf(page, "#summary").toContain("ready");
    expect(await downloaded(page, "Download cleaned CSV")).toBe(
      `due\r\n${days.map(([year, day]) => `${year}-11-${day}\r\n`).join("")}`,
    );
  });

  test("empty cells that the target refuses are filled, a wrong retyping is refused, and a fallback is told", async () => {
    const columns = {
      n: "int",
      size: { type: "enum", members: ["Small", "Other"], fallback: "Other" },
      kind: { type: "enum", members: ["A", "B"] },
    };
    const page = await importing(columns, "n,size,kind\n1,Small,A\n,huge,\n", { skipLines: 2 });
    await control(page, "Retype the empty cells in n").fill("x");
    await page.keyboard.press("Enter");
    await textOf(page, "#failure").toContain('"x" cannot be read either');
    await control(page, "Retype the empty cells in n").fill("0");
    await page.keyboard.press("Enter");
    await control(page, "Retype the empty cells in kind").selectOption("B");
    await press(page, "Use this for the empty cells in kind");
    await textOf(page, "#summary").toMatch(/^Every row fits\..*fallback stands in for them: "huge" in size\.$/);
    expect(await downloaded(page, "Download cleaned CSV")).toBe("n,size,kind\r\n1,Small,A\r\n0,Other,B\r\n");
  });

  test("a member's name is suggested, as the command suggests it", async () => {
    const page = await importing(
      { level: { type: "enum", members: { Low: "l", High: "h" } } },
      "level\nLow\nh\nHigh\n",
    );
    await press(page, "Accept the suggestions");
    expect(await downloaded(page, "Download cleaned CSV")).toBe("level\r\nl\r\nh\r\nh\r\n");
  });

  test("a file that is no mapping for these columns is refused in plain words", async () => {
    const page = await fromDisk();
    await page.setInputFiles("#mapping-file", scratch.write("other.json", '{ "columns": { "x": "int" } }'));
    await textOf(page, "#failure").toBe("other.json is not a mapping that was saved for these columns.");
  });

  test("does its jobs itself where it gets no worker", async () => {
    const page = await fromDisk();
    await page.addInitScript(() => Object.assign(globalThis, { Worker: undefined }));
    await page.reload();
    await walk(driving(page), scratch.write);
    expect(page.workers()).toEqual([]);
  });

  test("keeps markup in its schema as text, even with no policy", async () => {
    const page = await fromDisk({ bypassCSP: true });
    expect(JSON.parse(await page.textContent("#built-in")).schema).toEqual(TEAM_SCHEMA);
    expect([await page.title(), await page.locator("script").count()]).toEqual(["enumcsv", 2]);
  });

  test.each([1280, 390])("fits %i pixels, and axe-core finds no serious fault", async (width) => {
    const page = await fromDisk({ viewport: { width, height: 800 } });
    await page.setInputFiles("#file", scratch.write("april.csv", VENDOR));
    await textOf(page, "#problems").toContain("61,0O");
    for (const step of ["Match", "Values", "Problems"]) {
      await page.getByRole("link", { name: step }).click();
      const isInSight = () => {
        const heading = document.querySelector(`${location.hash} h2`);
        const { x, y } = heading.getBoundingClientRect();
        return document.elementFromPoint(x + 5, y + 5) === heading;
      };
      expect([step, await page.evaluate(isInSight)]).toEqual([step, true]);
    }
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

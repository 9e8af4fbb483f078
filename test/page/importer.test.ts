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
    await textOf(page, "#summary").toMatch(/Every row fits|left out|to answer/);
    return page;
  }

  async function matchVendor(page) {
    await control(page, "Column for order").selectOption("Nr");
    await control(page, "Column for team").selectOption("(none)");
    await textOf(page, "#summary").toMatch(/^2 questions/);
    await press(page, "Take the suggested answers");
    await textOf(page, "#problems").toContain("61,0O");
  }

  test("takes a vendor's files to downloads that pass the target, and shows commands that give the same bytes", async () => {
    const page = await fromDisk();
    await walk(driving(page), scratch.write, async (expected) => {
      const command = (await page.textContent("#command")).replace("npx ", "");
      // The command knows no mended cell, and says so.
      const isMended = (await page.textContent("#command-limits")).includes("mended");
      if (isMended) scratch.write("april.csv", VENDOR.replace("61,0O", "61,00"));
      const [, mapping, output] = /--schema (\S+).* -o (\S+)/.exec(command);
      scratch.write(mapping, await downloaded(page, "Save the mapping"));
      expect(runShell(`${command}; cat ${output}`, scratch.folder).stdout).toBe(expected);
      expect(runShell(`enumcsv check ${output} -s team.json --strict`, scratch.folder).status).toBe(0);
    });
    expect([await page.title(), page.faults]).toEqual(["enumcsv", []]);
  });

  test("has nothing that changes the target, no JSON and no race, and no download while a question is open", async () => {
    const page = await fromDisk();
    await page.setInputFiles("#file", scratch.write("april.csv", VENDOR.replace("12,50", "")));
    await textOf(page, "#summary").toContain("to answer");
    expect([await page.isDisabled("#save-csv"), await page.isDisabled("#save-csv-again")]).toEqual([true, true]);
    await matchVendor(page);
    await page.evaluate(() => {
      for (const details of document.querySelectorAll("details:not(footer *, #command-line)")) details.open = true;
    });
    expect(await page.innerText("main")).not.toMatch(
      /Allow empty|as text|Empty cells|new name|Type|Papa|[{}]|schema|fallback|nullable/,
    );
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

  test("a hundred dates in doubt are one question, whose answer leaves the target's format", async () => {
    const days = Array.from({ length: 100 }, (_, at) => [2001 + at, `0${1 + (at % 9)}`]);
    const page = await importing(
      { due: { type: "date", kind: "day" } },
      `Due Date\n${days.map(([year, day]) => `${day}/11/${year}\n`).join("")}`,
    );
    expect([await page.locator(".question").count(), await page.innerText(".question")]).toEqual([
      1,
      expect.stringMatching(/"01\/11\/2001".*(?=.*1 November 2001)(?=.*11 January 2001)/s),
    ]);
    await press(page, /^1 November 2001/);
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
    await textOf(page, "#summary").toMatch(
      /^Every row fits\..*column's default: "huge" in size\..*1 cell of size will get/,
    );
    expect(await downloaded(page, "Download cleaned CSV")).toBe("n,size,kind\r\n1,Small,A\r\n0,Other,B\r\n");
  });

  test("the keys move through a column's sources, and one source for two columns gets a word", async () => {
    const page = await importing({ a: "int", b: "int", c: "int" }, "a,b,c\n1,2,3\n");
    await control(page, "Column for a").focus();
    await page.keyboard.press("ArrowDown");
    await textOf(page, "#mapping").toContain("b is also used for a.");
    await page.keyboard.press("ArrowDown");
    await textOf(page, "#mapping").toContain("c is also used for a.");
    expect(await downloaded(page, "Download cleaned CSV")).toBe("a,b,c\r\n3,2,3\r\n");
  });

  test("the rows left out are offered beside the result, and also where no row is good", async () => {
    const page = await importing({ n: "int" }, "n\n1\n2\nsoon\n");
    await downloaded(page, "Download cleaned CSV");
    const boxes = await Promise.all(["#status", "#rejects-again"].map((part) => page.locator(part).boundingBox()));
    expect([Math.abs(boxes[0].y - boxes[1].y) < 40, boxes[1].y < page.viewportSize().height]).toEqual([true, true]);
    expect(await downloaded(page, "Save what was left out")).toBe("n\nsoon\n");
    await page.setInputFiles("#file", scratch.write("bad.csv", "n\nsoon\nlater\n"));
    await textOf(page, "#summary").toContain("2 rows will be left out, of 2 rows");
    expect([await page.isDisabled("#save-csv"), await downloaded(page, "Rows left out")]).toEqual([
      true,
      "n\nsoon\nlater\n",
    ]);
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
    await matchVendor(page);
    for (const step of ["Match", "Values", "Problems"]) {
      await page.getByRole("link", { name: step }).click();
      const isInSight = () => {
        const heading = document.activeElement.querySelector("h2");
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

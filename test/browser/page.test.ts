import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { serve } from "../../bench/chromium.ts";
import { ROOT, scratchFolder } from "../support/scratch.ts";
import { inChromium } from "./suite.ts";

const scratch = scratchFolder();
const ORDERS = `Orders export\nid;status\n${"1;Shipped\n2;SHIPPED\n3;Shipped\n4;OnHold\n".repeat(10)}5;Shiped\n6;??\n`;
const WAIT = { timeout: 30_000 };

const choose = (page, label, name, content) => page.getByLabel(label).setInputFiles(scratch.write(name, content));
const textOf = (page, selector) => expect.poll(() => page.innerText(selector), WAIT);

async function downloaded(page, name) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name, exact: true }).click(),
  ]);
  return readFileSync(await download.path(), "utf8");
}

inChromium("the page", (open) => {
  let site;
  beforeAll(async () => {
    site = await serve(join(ROOT, "dist/page"));
  });
  afterAll(() => site?.close());

  async function openOrders(options) {
    const page = await open(site.url, options);
    await choose(page, "Choose a CSV file", "orders.csv", ORDERS);
    await textOf(page, "#problems-summary").toContain("Every row fits");
    return page;
  }

  test("shows the dialect, the warnings, the members with their spellings, and typos", async () => {
    const page = await openOrders();
    expect(await page.innerText("#facts")).toMatch(/Rows\s+42.*semicolon.*utf-8.*line 2/s);
    expect(await page.innerText("#warnings")).toContain("Orders export");
    expect(await page.innerText("#columns")).toMatch(
      /Shipped\s+30\s+Edit\s+Shipped 20\s+SHIPPED 10.*Shiped\s+1.*Likely a typo of Shipped/s,
    );
    expect(site.requests.filter((request) => !request.startsWith("GET "))).toEqual([]);
  });

  test("corrections made by keyboard reach the bad values and all the downloads", async () => {
    const page = await openOrders();
    await page.getByLabel("Merge Shiped into Shipped").press("Enter");
    await textOf(page, "#columns").toMatch(/Shipped\s+31/);
    await page.getByLabel("Edit ?? in status").press("Enter");
    for (const key of ["ArrowDown", "ArrowDown", "Enter"]) await page.keyboard.press(key);
    await textOf(page, "#problems").toMatch(/status \?\?\s+1 time, on line 44/);
    expect(await page.evaluate(() => document.activeElement.ariaLabel)).toBe("Edit ?? in status");

    expect(JSON.parse(await downloaded(page, "Schema")).columns.status).toEqual({
      type: "enum",
      members: ["Shipped", "OnHold"],
      aliases: { Shiped: "Shipped" },
    });
    expect(await downloaded(page, "TypeScript enums")).toContain("aliases: { Shiped: Status.Shipped }");
    expect(await downloaded(page, "Cleaned CSV")).toBe(
      `id,status\r\n${"1,Shipped\r\n2,Shipped\r\n3,Shipped\r\n4,OnHold\r\n".repeat(10)}5,Shipped\r\n`,
    );
    expect(await downloaded(page, "Rows left out")).toBe("6;??\n");
    await page.getByText("Undo").click();
    await textOf(page, "#problems-summary").toContain("Every row fits");
  });

  test("a stricter match splits members, and a looser one joins them again", async () => {
    const page = await openOrders();
    await page.getByLabel("Match mode of status").selectOption("exact");
    await textOf(page, "#columns").toMatch(/Shipped\s+20\s+Edit.*SHIPPED\s+10\s+Edit/s);
    await page.getByLabel("Match mode of status").selectOption("loose");
    await textOf(page, "#columns").toMatch(/Shipped\s+30/);
  });

  test("a schema file is applied, and a wrong one or a wrong kind of file is explained", async () => {
    const page = await openOrders();
    await choose(
      page,
      "Load a schema",
      "s.json",
      '{ "columns": { "state": { "type": "enum", "members": ["Shipped"], "from": "status" } } }',
    );
    await textOf(page, "#problems").toMatch(/state OnHold\s+10 times, on lines 6, 10, 14, 18, 22/);
    await choose(page, "Load a schema", "s.json", '{ "colums": {} }');
    await textOf(page, "#failure").toContain('Did you mean "columns"');
    await page.getByText("Stop using it").click();
    await choose(page, "Choose a CSV file", "book.xlsx", "PK\x03\x04");
    await textOf(page, "#failure").toMatch(/^book\.xlsx: This is a zip archive/);
    expect(await page.isVisible("#results")).toBe(false);
  });

  test("markup in a dropped file, wherever it is, stays text", async () => {
    const markup = "<img src=x onerror=document.title=1>";
    const page = await open(site.url, { bypassCSP: true });
    const drop = ([name, text]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    };
    await page.evaluate(drop, [
      markup,
      `${markup}\n\nk,${markup}\n${`1,${markup}\n2,${markup.toUpperCase()}\n3,b\n`.repeat(5)}`,
    ]);
    await page.getByLabel(`Edit ${markup}`).click();
    await page.getByLabel("invalid").check();
    await page.getByText("Apply").click();
    await textOf(page, "#problems").toContain(markup);
    for (const part of ["#file-name", "#warnings", "#columns"]) expect(await page.innerText(part)).toContain(markup);
    expect([await page.locator("img").count(), await page.title(), page.faults]).toEqual([0, "enumcsv", []]);
  });

  test("the sample races Papa Parse to the same counts, and work can be cancelled", async () => {
    const page = await open(site.url);
    await page.getByText("Try the sample").click();
    await textOf(page, "#problems").toContain("tbd");
    // In one task, so that the race cannot end between the two.
    await page.evaluate(() => {
      for (const id of ["race", "cancel"]) document.getElementById(id).click();
    });
    await textOf(page, "#status").toBe("Cancelled.");
    await page.getByText("Race Papa Parse").click();
    await textOf(page, "#race-result").toMatch(/enumcsv\s+[\d,]+ MB\/s\s+Papa Parse\s+[\d,]+ MB\/s\s+The counts agree/);
  });

  test("it fits a phone, and has a dark mode", async () => {
    const page = await openOrders({ viewport: { width: 320, height: 600 }, colorScheme: "dark" });
    const seen = await page.evaluate(() => [
      document.documentElement.scrollWidth,
      getComputedStyle(document.documentElement).backgroundColor,
    ]);
    expect(seen).toEqual([320, "rgb(18, 23, 27)"]);
  });
});

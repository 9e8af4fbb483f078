import { appendFileSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import { afterAll, beforeAll, expect, test } from "vitest";
import { serve } from "../../bench/chromium.ts";
import { inChromium } from "../browser/suite.ts";
import { ROOT, scratchFolder } from "../support/scratch.ts";
import { runShell } from "../support/shell.ts";
import { control, downloaded, GENDERS, press, seriousFaults, textOf } from "./page-tools.ts";

const scratch = scratchFolder();
const SHIPPED = "1;Shipped;yes\n2;SHIPPED;no\n3;Shipped;yes\n4;OnHold;yes\n".repeat(10);
const ORDERS = `Orders export\nid;status;paid\n${SHIPPED}5;Shiped;no\n6;??;no\n`;

const choose = (page, label, name, content) => page.getByLabel(label).setInputFiles(scratch.write(name, content));
const focused = (page) => page.evaluate(() => document.activeElement.ariaLabel);

const commandOf = async (page) => (await page.textContent("#command")).replace("npx ", "");

async function assign(page, key, text, member) {
  await press(page, `Merge or rename values of ${key}`);
  await control(page, `Select ${text} in ${key}`).click();
  await control(page, `Choice for ${key}`).fill(member);
  await page.keyboard.press("Enter");
}

inChromium("the page", (open) => {
  let site;
  beforeAll(async () => {
    site = await serve(join(ROOT, "dist/page"));
  });
  afterAll(() => site?.close());

  async function openWith(content, options) {
    const page = await open(site.url, options);
    await choose(page, "Choose a CSV file", "orders.csv", content);
    await textOf(page, "#summary").toMatch(/Every row fits|left out|will have every row/);
    return page;
  }

  test("a Shift_JIS file with a title, a totals row and a typo becomes the same file, cleaned", async () => {
    const states = [...Array(12).fill(["発送済み", "保留中"]).flat(), "発送済"];
    const fileWith = (cells) =>
      `注文の一覧\r\n\r\n番号;状態;金額\r\n${cells.map((state, at) => `${at + 1};${state};10,50\r\n`).join("")}合計;;262,50\r\n`;
    const page = await openWith(iconv.encode(fileWith(states), "shift_jis"));
    await press(page, "Read it as Japanese (Shift_JIS)");
    await textOf(page, "#preview").toMatch(
      /1 skipped\s+注文の一覧\s+2 skipped\s+3\s+番号\s+状態\s+金額\s+4\s+1\s+発送済み.*end skipped\s+合計/s,
    );
    await textOf(page, "#facts").toContain("25 rows, 3 columns");
    expect(await page.innerText("#warnings")).toContain("Skipped 2 lines above the header");
    expect(await control(page, "Lines to skip at the top").getAttribute("placeholder")).toBe("2 (auto)");
    await assign(page, "状態", "発送済", "発送済み");
    await textOf(page, "#columns").toMatch(/発送済み\s+13/);
    expect(await focused(page)).toBe("Choice for 状態");

    const expected = `\ufeff${fileWith(states.with(-1, "発送済み"))}`;
    expect(await downloaded(page, "Download cleaned CSV")).toBe(expected);
    expect(await page.innerText("#changes")).toMatch(/25 rows.*1 cell of 状態.*Shift_JIS\) to UTF-8/s);
    scratch.write("orders.schema.json", await downloaded(page, "Schema"));
    expect(runShell(`${await commandOf(page)}; cat orders.clean.csv`, scratch.folder).stdout).toBe(expected);
    expect([page.faults, site.requests.filter((request) => !request.startsWith("GET "))]).toEqual([[], []]);
  });

  test("the controls and the buttons of warnings change how the file is read", async () => {
    const page = await openWith("k,v,w\n1,a,x\n2,b\n3,c,y\n4,d,z\n");
    await textOf(page, "#problems").toMatch(/The row has 2 fields.*On line 3/s);
    expect(await page.innerText("#facts")).toContain("4 rows");
    await press(page, "Fill short rows");
    await textOf(page, "#summary").toContain("Every row fits");
    await control(page, "Rows to skip under the header").fill("1");
    await page.keyboard.press("Enter");
    await textOf(page, "#preview").toMatch(/2 skipped\s+1\s+a/);
    await control(page, "Delimiter").selectOption("semicolon");
    await textOf(page, "#facts").toContain("1 column");
    await press(page, "Undo");
    await textOf(page, "#facts").toContain("3 rows, 3 columns");
  });

  test("corrections made by keyboard reach the problems and all the downloads", async () => {
    const page = await openWith(ORDERS);
    await page.getByLabel("Accept the suggestions").press("Enter");
    await textOf(page, "#columns").toMatch(/Shipped\s+31/);
    await control(page, "Search the values of status").fill("?");
    await page.keyboard.press("Enter");
    await control(page, "Leave their rows out in status").press("Enter");
    await textOf(page, "#value-tables").toMatch(/\?\?\s+1\s+left out/);

    expect(await downloaded(page, "TypeScript enums")).toContain("aliases: { Shiped: Status.Shipped }");
    expect(await downloaded(page, "Cleaned CSV")).toBe(
      ORDERS.replace(/SHIPPED|Shiped/g, "Shipped").replace("6;??;no\n", ""),
    );
    expect(await downloaded(page, "Rows left out")).toBe("Orders export\nid;status;paid\n6;??;no\n");
    await press(page, "Undo");
    await textOf(page, "#summary").toContain("Every row fits");
  });

  test("a member is renamed, a merge undone, and the match changed", async () => {
    const page = await openWith(ORDERS);
    await assign(page, "status", "OnHold", "=Waiting");
    await press(page, "Undo the merge of SHIPPED");
    await textOf(page, "#columns").toMatch(/Shipped\s+20\s.*SHIPPED\s+10\s/s);
    expect(await downloaded(page, "Cleaned CSV")).toBe(ORDERS.replaceAll("OnHold", "'=Waiting"));
    await page.getByLabel("Put ' before").uncheck();
    expect(await downloaded(page, "Cleaned CSV")).toBe(ORDERS.replaceAll("OnHold", "=Waiting"));
    await control(page, "Settings of status").click();
    await control(page, "Spellings may differ in of status").selectOption("case");
    await textOf(page, "#columns").toMatch(/Shipped\s+30/);
  });

  test("every column has a type that can be changed, a bad date is a listed cell, and a list shows its items", async () => {
    const days = [...Array(19).fill("2031-04-09"), "2031-02-30"];
    const page = await openWith(
      `day,pets,when\n${days.map((day, at) => `${day},${["Cat;Dog", "Dog", "Dog;Cat", "Cat"][at % 4]},1/2/${2001 + at}\n`).join("")}`,
    );
    expect(await page.innerText("#problems")).toContain('"2031-02-30" in day is not a date that exists');
    expect(await control(page, "Column pets").innerText()).toMatch(/Cat\s+15.*Dog\s+15/s);
    expect(await control(page, "Type of pets").inputValue()).toBe("Several choices");
    await control(page, "Type of when").selectOption("Date");
    await press(page, "Read with the layout MM/dd/yyyy");
    await textOf(page, "#summary").toContain("1 row with a problem");
    await control(page, "Type of day").selectOption("One choice");
    await textOf(page, "#summary").toContain("Every row fits");
    expect(JSON.parse(await downloaded(page, "Schema")).columns).toMatchObject({
      day: { members: ["2031-04-09", "2031-02-30"] },
      when: { layout: "MM/dd/yyyy" },
    });
  });

  test("a guessed type costs no row, and answers are respelled", async () => {
    const answers = [...Array(20).fill(["Yes", "No", "yes"]).flat(), "Y", "Maybe", "Maybe"];
    const fileWith = (cells, age = "old") =>
      `age,answer\n${cells.map((answer, at) => `${at === 7 ? age : 20 + at},${answer}\n`).join("")}99\n`;
    const page = await openWith(fileWith(answers));
    await textOf(page, "#summary").toBe(
      '2 rows with a problem. The cleaned file will have every row. Suggestions not accepted, so these stay as they are: "Y" in answer.',
    );
    await downloaded(page, "Cleaned CSV");
    for (const part of ["#status", "#changes"])
      expect(await page.innerText(part)).toContain('stay as they are: "Y" in answer');
    await press(page, "Accept the suggestions");
    await textOf(page, "#values-summary").toContain("No value is left");
    const cleaned = answers.map((answer) => (/^y/i.test(answer) ? "Yes" : answer));
    expect(await downloaded(page, "Cleaned CSV")).toBe(fileWith(cleaned));
    scratch.write("orders.schema.json", await downloaded(page, "Schema"));
    const command = await commandOf(page);
    expect(runShell(`${command}; cat orders.clean.csv`, scratch.folder).stdout).toBe(fileWith(cleaned));

    await press(page, "Leave out rows with bad cells");
    await textOf(page, "#summary").toContain("1 row will be left out");
    expect(await downloaded(page, "Cleaned CSV")).toBe(fileWith(cleaned).replace("old,No\n", ""));
    await press(page, "Treat it as empty: old in age");
    await textOf(page, "#summary").toContain("will have every row");
    expect(await downloaded(page, "Cleaned CSV")).toBe(fileWith(cleaned, ""));
  });

  test("a cell that is emptied or retyped changes no other", async () => {
    const fileWith = (...odd) =>
      `amount,score\n${[...Array(40).fill("12.5,NA"), ...Array(9).fill("NA,3"), ...odd.map((cell) => `${cell},4`)].join("\n")}\n`;
    const page = await openWith(fileWith("tbd", "61.0O"));
    expect(await page.locator(".cause").count()).toBe(1);
    await press(page, "Treat it as empty: tbd in amount");
    await textOf(page, "#summary").toContain("1 row with a problem");
    // With no Enter.
    await control(page, "Retype 61.0O in amount").fill("61.00");
    expect(await downloaded(page, "Cleaned CSV")).toBe(fileWith("", "61.00"));
    await textOf(page, "#status").toContain("2 cells changed");
  });

  test("a saved schema has a type that was set, and says where it gives up one that was guessed", async () => {
    const page = await openWith(`guessed,set\n${"1,2.5\n2,3\n".repeat(20)}soon,4\n`);
    await control(page, "Type of set").selectOption("Whole number");
    await textOf(page, "#summary").toContain("21 rows with a problem");
    expect(JSON.parse(await downloaded(page, "Schema")).columns).toMatchObject({
      guessed: "string",
      set: { type: "int" },
    });
    await textOf(page, "#status").toContain("The schema has guessed as text");
    expect(await page.textContent("#command-limits")).toContain("do not fit the type of set");
  });

  test("the cells that the formula guard changes are counted beforehand, and afterwards", async () => {
    const fileWith = (mark) => `id,phone\n${[1, 2, 3].map((at) => `${at},${mark}+44 (20) 7946 x${at}\n`).join("")}`;
    const page = await openWith(fileWith(""));
    expect(await page.innerText("#summary")).toContain("puts ' before 3 cells");
    expect(await downloaded(page, "Cleaned CSV")).toBe(fileWith("'"));
    await textOf(page, "#status").toContain("3 cells changed");
    await page.getByLabel("Put ' before").uncheck();
    expect(await page.innerText("#summary")).toBe("Every row fits the columns.");
  });

  test("forty typed-in values reach three members, one of them new, in at most 25 actions", async () => {
    const page = await openWith(GENDERS.file);
    await press(page, "Merge or rename values of gender");
    const name = (member) => control(page, "Choice for gender").fill(member === "Other" ? "Diverse" : member);
    expect(1 + (await GENDERS.decide(page, name))).toBeLessThanOrEqual(25);
    expect(await downloaded(page, "Cleaned CSV")).toBe(GENDERS.cleaned.replaceAll("Other", "Diverse"));
    expect(JSON.parse(await downloaded(page, "Schema")).columns.gender.members.sort()).toEqual([
      "Diverse",
      "Female",
      "Male",
    ]);
  });

  test("suggestions are decided together, with no new read of the file", async () => {
    const counts = { "United States": 50, USA: 9, Germany: 40, DE: 4, France: 30, Frnace: 2 };
    const page = await openWith(
      `k,v\n${Object.entries(counts)
        .map(([text, times]) => `1,${text}\n`.repeat(times))
        .join("")}`,
    );
    expect(await page.innerText("#value-tables")).toMatch(
      /USA\s+9\s+United States\s+suggested: the same place.*Frnace.*typo/s,
    );
    // A browser refuses to read a file that has changed since it was chosen.
    scratch.write("orders.csv", "gone");
    await control(page, "Select DE in v").click();
    await press(page, "Keep as they are in v");
    await textOf(page, "#values-summary").toContain("2 values to decide");
    await press(page, "Accept the suggestions");
    await textOf(page, "#columns").toMatch(/United States\s+59.*Germany\s+40.*France\s+32.*DE\s+4/s);
    expect([await page.innerText("#summary"), await page.innerText("#failure")]).toEqual([
      "Every row fits the columns.",
      "",
    ]);
  });

  test("columns stand in the file's order, and a bad cell far to the right is in view", async () => {
    const names = ["z", "2031", "2030", ...Array.from({ length: 20 }, (_, at) => `question ${at}`)];
    const row = (last) => `a,${names.slice(2).map(() => 100)},${last}\n`;
    const page = await openWith(`${names}\n${row(5).repeat(30)}${row("soon")}`, {
      viewport: { width: 390, height: 800 },
    });
    expect((await page.locator(".column h3").allInnerTexts()).slice(0, 3)).toEqual(["z", "2031", "2030"]);
    const { x, width } = await page.locator(".blamed").boundingBox();
    expect([await page.innerText(".blamed"), x > 0 && x + width < 390]).toEqual(["soon", true]);
  });

  test("leaving asks first, but only with edits that were not downloaded", async () => {
    const page = await openWith(ORDERS);
    const asks = () => page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
    const before = await asks();
    await press(page, "Accept the suggestions");
    await textOf(page, "#columns").toMatch(/Shipped\s+31/);
    const edited = await asks();
    await downloaded(page, "Schema");
    expect([before, edited, await asks()]).toEqual([false, true, false]);
  });

  test("a large file goes straight to the place chosen", async () => {
    const path = scratch.write("large.csv", "id,status\n");
    for (let part = 0; part < 11; part++)
      appendFileSync(path, `${"x".repeat(90)},Done\n${"y".repeat(90)},DONE\n`.repeat(50_000));
    const page = await open(site.url);
    await page.evaluate(async () => {
      globalThis.target = await (await navigator.storage.getDirectory()).getFileHandle("out.csv", { create: true });
      globalThis.showSaveFilePicker = async () => globalThis.target;
    });
    await page.getByLabel("Choose a CSV file").setInputFiles(path);
    await textOf(page, "#summary").toContain("Every row fits");
    await press(page, "Download cleaned CSV");
    await textOf(page, "#status").toContain("Saved 1,100,000 rows, with 550,000 cells changed");
    const savedEnd = async () => {
      const file = await globalThis.target.getFile();
      return [file.size, await file.slice(-7).text()];
    };
    expect(await page.evaluate(savedEnd)).toEqual([105_600_010, "y,Done\n"]);
  });

  test("of 500 columns, a few cards are drawn and any can be found", async () => {
    const line = (cell) => `${Array.from({ length: 500 }, (_, at) => cell(at))}\n`;
    const page = await openWith(line((at) => `q${at}`) + line(() => "oak").repeat(9));
    expect(await page.locator(".column").count()).toBe(24);
    await page.getByLabel("Find a column").fill("q499");
    await textOf(page, "#columns").toMatch(/^q499.*oak\s+9/s);
  });

  test("a schema file is applied, and a wrong one or a wrong kind of file is explained", async () => {
    const page = await openWith(ORDERS);
    await choose(
      page,
      "Load a schema",
      "s.json",
      '{ "columns": { "state": { "type": "enum", "members": ["Shipped"], "from": "status" } } }',
    );
    await textOf(page, "#value-tables").toMatch(/state.*OnHold\s+10\s+not decided/s);
    await assign(page, "state", "OnHold", "Waiting");
    await textOf(page, "#columns").toMatch(/Waiting\s+10/);
    expect(JSON.parse(await downloaded(page, "Schema")).columns.state.members).toEqual(["Shipped", "Waiting"]);
    await page.getByLabel("Use the schema as a target").check();
    await textOf(page, "#summary").toContain("12 rows will be left out");
    expect(await downloaded(page, "Cleaned CSV")).toBe(`status\r\n${"Shipped\r\n".repeat(30)}`);
    await page.getByLabel("Use the schema as a target").uncheck();
    // The file is read again, and the end of that read would clear the next failure.
    await textOf(page, "#summary").not.toContain("12 rows will be left out");
    await page.locator("#save-schema:enabled").waitFor({ state: "attached" });
    await choose(page, "Load a schema", "s.json", '{ "colums": {} }');
    await textOf(page, "#failure").toContain('Did you mean "columns"');
    await press(page, "Stop using it");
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
    await assign(page, markup, "b", `${markup}!`);
    await textOf(page, "#value-tables").toContain(`→ ${markup}!`);
    for (const part of ["#file-name", "#warnings", "#preview", "#columns", "#command"])
      expect(await page.textContent(part)).toContain(markup);
    expect([await page.locator("img").count(), await page.title(), page.faults]).toEqual([0, "enumcsv", []]);
  });

  test("a small file races Papa Parse to the same counts, and work can be cancelled", async () => {
    const page = await openWith(`${ORDERS}7;short\n`);
    // In one task, so that the race cannot end between the two.
    await page.evaluate(async () => {
      document.getElementById("race").click();
      while (document.getElementById("activity").hidden) await null;
      document.getElementById("cancel").click();
    });
    await textOf(page, "#status").toBe("Cancelled.");
    await press(page, "Race Papa Parse");
    await textOf(page, "#race-result").toMatch(/enumcsv\s+[\d,]+ MB\/s\s+Papa Parse\s+[\d,]+ MB\/s\s+The counts agree/);
  });

  test.each([
    ["light", 1280, "rgb(244, 246, 248)"],
    ["dark", 320, "rgb(18, 23, 27)"],
  ])(
    "in the %s at %i pixels, the sample fits and axe-core finds no serious fault",
    async (colorScheme, width, background) => {
      const page = await open(site.url, { viewport: { width, height: 700 }, colorScheme });
      await press(page, "Try the sample");
      await textOf(page, "#problems").toContain("tbd");
      await control(page, "Settings of total").click();
      const seen = await page.evaluate(() => [
        document.documentElement.scrollWidth,
        getComputedStyle(document.documentElement).backgroundColor,
      ]);
      expect([seen, await seriousFaults(page)]).toEqual([[width, background], []]);
      await press(page, "Merge or rename values of channel");
      expect([await focused(page), await seriousFaults(page)]).toEqual(["Search the values of channel", []]);
    },
  );
});

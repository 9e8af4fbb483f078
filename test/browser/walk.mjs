// A colleague's walk through the importer, in any browser: a vendor's file, and next month's with the saved mapping.
import assert from "node:assert/strict";

export const TEAM_SCHEMA = {
  notes: ["</script><script>document.title = 'run'</script><!--"],
  columns: {
    order: "int",
    status: { type: "enum", members: ["Open", "Shipped", "Cancelled"] },
    country: { type: "enum", members: ["United States", "Germany", "France"], nullable: true },
    tools: { type: "enum", members: ["Excel", "SQL", "Python"], separator: ";" },
    due: { type: "date", kind: "day" },
    amount: { type: "decimal", scale: 2 },
    team: { type: "string", optional: true },
  },
};

const HEADER = "Nr;Order Status;Land;Tools used;Due Date;Amount EUR;Boxes";
const fileOf = (rows) => `${[HEADER, ...rows].join("\n")}\n`;
const outputOf = (rows) => `${["order,status,country,tools,due,amount", ...rows].join("\r\n")}\r\n`;
const LEFT_OUT = "5;Open;Atlantis;SQL;16.04.2031;1,00;1";

export const VENDOR = fileOf([
  "1;OPEN;USA;Excel|SQL;13.04.2031;12,50;2",
  "2;Shiped;Germany;sql;14.04.2031;61,0O;1",
  "3;shipped;DE;Pyhton|Excel;02.05.2031;1.280,25;4",
  "4;storniert;don't know;Python;15.04.2031;7,00;1",
  LEFT_OUT,
  "6;Cancelled by customer;France;Excel;17.04.2031;0,99;3",
]);

export const OURS = outputOf([
  "1,Open,United States,Excel;SQL,2031-04-13,12.50",
  "2,Shipped,Germany,SQL,2031-04-14,61.00",
  "3,Shipped,Germany,Python;Excel,2031-05-02,1280.25",
  "4,Cancelled,,Python,2031-04-15,7.00",
  "6,Cancelled,France,Excel,2031-04-17,0.99",
]);

/** Its dates could be read either way round, but the mapping knows. */
export const NEXT_MONTH = fileOf([
  "7;storniert;DE;Pyhton;01.06.2031;3,10;1",
  "8;Shiped;don't know;SQL|Excel;02.06.2031;61,00;2",
]);
const OURS_NEXT_MONTH = outputOf([
  "7,Cancelled,Germany,Python,2031-06-01,3.10",
  "8,Shipped,,SQL;Excel,2031-06-02,61.00",
]);

const named = (label) => `[aria-label="${label}"]`;

/**
 * `browser` has `upload`, `fill`, `choose`, `click`, `read` and `download`, each by a CSS selector, and `reload`.
 * `write` makes a file and gives its path. `afterDownload` gets the text of each CSV file that is downloaded.
 */
export async function walk(browser, write, afterDownload = () => {}) {
  const settled = async (selector, pattern) => {
    for (const end = Date.now() + 30_000; Date.now() < end; await new Promise((resolve) => setTimeout(resolve, 50)))
      if (pattern.test(await browser.read(selector)) && (await browser.read("#status")) === "") return;
    assert.match(`${await browser.read(selector)} ${await browser.read("#failure")}`, pattern);
  };
  const press = async (label, selector, pattern) => {
    await browser.click(named(label));
    await settled(selector, pattern);
  };
  await browser.upload("#file", write("april.csv", VENDOR));
  await settled("#summary", /^\d questions to answer, on order, .*The download waits/);
  await browser.choose(named("Column for order"), "Nr");
  await settled("#summary", /^3 questions to answer, on country, amount, team/);
  await browser.choose(named("Column for team"), "(none)");
  await settled("#summary", /^2 questions/);
  await press("Take the suggested answers", "#summary", /^6 rows/);
  assert.match(await browser.read("#summary"), /^6 rows will be left out.*"Shiped" in status/);

  await press("Accept the suggestions", "#summary", /^4 rows will be left out/);
  await press("Read Cancelled by customer as Cancelled in status", "#summary", /^3 rows will be left out/);
  await browser.choose(named("Choice for status"), "Cancelled");
  await press("Assign all the rest in status", "#values-summary", /^2 values to decide/);
  await browser.click(named("Select don't know in country"));
  await press("Count as no value in country", "#summary", /^2 rows will be left out/);
  await browser.fill(named("Retype 61,0O in amount"), "61,00");
  await press(
    "Use this for 61,0O in amount",
    "#summary",
    /^1 row will be left out.*"Atlantis" in country\. You have mended 1 cell\.$/,
  );

  assert.equal(await browser.download("#save-csv"), OURS);
  assert.match(await browser.read("#status"), /1 row left out.*"Atlantis" in country/);
  assert.equal(await browser.download("#rejects"), fileOf([LEFT_OUT]));
  await afterDownload(OURS);
  const mapping = write("april.mapping.json", await browser.download("#save-schema"));

  await browser.reload();
  await browser.upload("#mapping-file", mapping);
  await settled("#schema-name", /april/);
  await browser.upload("#file", write("may.csv", NEXT_MONTH));
  await settled("#summary", /^Every row fits\. The file is ready to download\.$/);
  assert.equal(await browser.download("#save-csv"), OURS_NEXT_MONTH);
  await afterDownload(OURS_NEXT_MONTH);
}

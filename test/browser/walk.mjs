// A colleague's walk through the page, from a survey with other headers to both downloads, in any browser.
import assert from "node:assert/strict";

export const TEAM_SCHEMA = {
  notes: ["</script><script>document.title = 'run'</script><!--"],
  columns: {
    respondent: "int",
    country: { type: "enum", members: ["United States", "Germany", "France"] },
    plan: { type: "enum", members: ["Free", "Professional", "Enterprise"], nullable: true },
    tools: { type: "enum", members: ["Excel", "SQL", "Python"], separator: ";" },
    team: { type: "string", optional: true },
  },
};

const ROWS = [
  ["1", "USA", "free", "Excel;SQL", "fine"],
  ["2", "Germany", "Profesional", "sql", "=1+1"],
  ["3", "DE", "ENTERPRISE", "Pyhton;Excel", ""],
  ["4", "France", "don't know", "Python", "ok"],
  ["5", "Atlantis", "Free", "SQL", "joke"],
  ["6", "Spain", "Free", "Excel", "hola"],
];
const HEADER = "No.,Where do you live?,Which plan are you on?,What do you use?,Remarks";

export const SURVEY = `${HEADER}\n${ROWS.map((row) => `${row}\n`).join("")}`;

export const SAME_FILE = `${HEADER}
1,United States,Free,Excel;SQL,fine
2,Germany,Professional,SQL,'=1+1
3,Germany,Enterprise,Python;Excel,
4,France,,Python,ok
6,Spain,Free,Excel,hola
`;

export const ONLY_SCHEMA = `respondent,country,plan,tools,team
1,United States,Free,Excel;SQL,
2,Germany,Professional,SQL,
3,Germany,Enterprise,Python;Excel,
4,France,,Python,
6,Spain,Free,Excel,
`.replaceAll("\n", "\r\n");

const named = (label) => `[aria-label="${label}"]`;

/** `browser` has `upload`, `choose`, `click`, `read` and `download`, each by a CSS selector. `afterDownload` gets its text. */
export async function walk(browser, surveyPath, afterDownload = () => {}) {
  const settled = async (selector, pattern) => {
    for (const end = Date.now() + 30_000; Date.now() < end; await new Promise((resolve) => setTimeout(resolve, 50)))
      if (pattern.test(await browser.read(selector)) && (await browser.read("#status")) === "") return;
    assert.match(`${await browser.read(selector)} ${await browser.read("#failure")}`, pattern);
  };
  await browser.upload("#file", surveyPath);
  await settled("#problems-summary", /^6 rows with a problem/);
  await settled("#mapping", /country.*A guess.*plan.*A guess.*tools.*A guess.*team.*can do without/s);

  await browser.choose(named("Column for respondent"), "(none)");
  await settled("#download-summary", /lacks 1 column/);
  await browser.choose(named("Column for respondent"), "No.");
  await settled("#download-summary", /4 suggestions not yet decided.$/);

  await browser.choose(named("What to do with Spain in country"), "Make it a choice");
  await browser.choose(named("What to do with don't know in plan"), "Treat it as empty");
  await browser.click(named("Apply the choices for country"));
  await settled("#problems-summary", /^4 rows with a problem.*2 suggestions/);
  await browser.click(named("Apply the choices for plan"));
  await settled("#problems-summary", /^2 rows with a problem/);
  await browser.click(named("Apply the choices for tools"));
  await settled("#download-summary", /^1 row will be left out[^.]*\.$/);

  for (const [form, expected] of [
    ["#same-file", SAME_FILE],
    ["#only-schema", ONLY_SCHEMA],
  ]) {
    await browser.click(form);
    assert.equal(await browser.download("#save-csv-again"), expected);
    assert.equal(await browser.download("#rejects"), `${HEADER}\n${ROWS[4]}\n`);
    await afterDownload(expected);
  }
}

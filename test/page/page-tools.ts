import { readFileSync } from "node:fs";
import axe from "axe-core";
import { expect } from "vitest";

const WAIT = { timeout: 30_000 };

export const textOf = (page, selector) => expect.poll(() => page.innerText(selector), WAIT);
export const press = (page, name) => page.getByRole("button", { name }).first().click();
export const control = (page, name) => page.getByLabel(name, { exact: true });

export async function downloaded(page, name) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name, exact: true }).click(),
  ]);
  return readFileSync(await download.path(), "utf8");
}

const TYPED = Object.entries({
  Female: "Female|F|Woman|Femake|Cis Female|Female (cis)|femail|cis-female/femme|cis woman|Trans woman|Femme",
  Male: "Male|M|Man|Cis Male|Male (CIS)|Mal|Make|Maile|Malr|Mail|msle|Cis Man|Guy|dude",
  Other:
    "Other|non-binary|queer|Genderqueer|Agender|Androgyne|Enby|fluid|Nah|All|Neuter|p|A little about you|unsure|two-spirit",
}).flatMap(([member, texts]) =>
  texts.split("|").flatMap((text, at) => Array(at === 0 ? 30 : at < 3 ? 6 : 1).fill([text, member])),
);
const genderFile = (pick) => `id,gender\n${TYPED.map((pair, at) => `${at},${pair[pick]}\n`).join("")}`;

/** What people typed for their gender, and a person's way to three members. Each click, choice and typed word is one action. */
export const GENDERS = {
  file: genderFile(0),
  cleaned: genderFile(1),
  async decide(page, pick) {
    let actions = 0;
    const act = (action) => ++actions && action();
    const assign = async (name) => {
      const before = await page.innerText(".value-rows");
      await act(() => press(page, name));
      await textOf(page, ".value-rows").not.toBe(before);
      await textOf(page, "#status").toBe("");
    };
    const selectFound = async (word) => {
      await act(() => control(page, "Search the values of gender").fill(word));
      await act(() => page.keyboard.press("Enter"));
    };
    const tick = (text) => act(() => control(page, `Select ${text} in gender`).click());
    await tick("F");
    for (const word of ["fem", "wom"]) await selectFound(word);
    await act(() => pick("Female"));
    await assign("Assign the selected in gender");
    for (const text of ["M", "msle", "Guy", "dude"]) await tick(text);
    await selectFound("ma");
    await act(() => pick("Male"));
    await assign("Assign the selected in gender");
    await act(() => pick("Other"));
    await assign("Assign all the rest in gender");
    return actions;
  },
};

export async function seriousFaults(page) {
  if (!(await page.evaluate("'axe' in globalThis"))) await page.evaluate(`${axe.source}; undefined`);
  // Every rule runs, but what passes is neither described nor sent back, which would take most of the time.
  const violations = await page.evaluate("axe.run({ resultTypes: ['violations'] }).then((all) => all.violations)");
  return violations
    .filter(({ impact }) => ["serious", "critical"].includes(impact))
    .map(({ id, nodes }) => [id, nodes[0].html]);
}

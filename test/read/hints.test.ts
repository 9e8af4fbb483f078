// Following a hint must leave the cells that read today as they are, or the hint must say when it would not.
import { expect, test } from "vitest";
import { check, defineEnum, parse } from "../../dist/index.js";
import { errorOf } from "../support/reading.ts";

const day = { type: "date", kind: "day" };
const british = { ...day, layout: "dd/MM/yyyy" };

const csvOf = (cells) => `k;v\n${cells.map((cell) => `1;"${cell}"\n`).join("")}`;
const read = (cells, v, options = {}) =>
  [...parse(csvOf(cells), { columns: { v }, delimiter: ";", ...options })].map((row) => row.v);
const hintFor = (cells, v, options = {}) => errorOf(() => read(cells, v, options)).hint;

/** The settings that the first sentence of a hint gives to the column. */
function settingsIn(hint) {
  const [, words] = /give the column (.*?)\.(?: [A-Z]|$)/.exec(hint);
  const pairs = Array.from(words.matchAll(/(\w+) (\[.*?\]|".*?"|true)/g), ([, name, json]) => [name, JSON.parse(json)]);
  return Object.fromEntries(pairs);
}

test.each([
  [day, ["2031-04-09"], "04/23/2031", new Date("2031-04-23")],
  [{ type: "date" }, ["2031-04-09"], "04/23/2031", new Date("2031-04-23")],
  [day, ["2031-04-09"], "47947", new Date("2031-04-09")],
  [british, ["01/02/2031"], "2031-04-23", new Date("2031-04-23")],
  [
    { ...day, layout: ["dd/MM/yyyy", "yyyy-MM-dd"] },
    ["01/02/2031", "2031-04-09"],
    "23 Apr 2031",
    new Date("2031-04-23"),
  ],
  [{ type: "date", layout: "dd/MM/yyyy" }, ["01/02/2031"], "1609459260", new Date("2021-01-01T00:01Z")],
  [{ type: "float" }, ["1.5", "1.234"], "1,234", 1234],
  [{ type: "float", decimal: "," }, ["1,5"], "1 234", 1234],
  [{ type: "float", decimal: "," }, ["1,5"], "12 kg", 12],
  [{ type: "float", decimal: ",", thousands: "." }, ["1.234,5"], "€12", 12],
  [{ type: "float", unit: "$", thousands: "," }, ["$1,234.5"], "($4.10)", -4.1],
  [{ type: "int", thousands: "." }, ["1.234"], "1,5", 1.5],
])("the hint for %j keeps %j, and reads %s", (spec, good, bad, value) => {
  const changed = { ...spec, ...settingsIn(hintFor([...good, bad], spec)) };
  expect(read([...good, bad], changed)).toEqual([...read(good, spec), value]);
});

test.each([
  [{ type: "float" }, "12,5", "a decimal point", 12.5],
  [{ type: "int" }, "12,5", "a decimal point", 12.5],
  [{ type: "float", thousands: "," }, "1,23", 'a decimal point or "," between thousands', 1.23],
  [{ type: "float", decimal: "," }, "1,234.5", "a decimal comma", 1234.5],
  [{ type: "int", thousands: "," }, "1 234", '"," between thousands', 1234],
  [{ type: "bigint" }, "1.5", "more than 15 digits", 1.5],
])("the hint for %j and %s holds only if no cell has %s", (spec, bad, feature, value) => {
  const hint = hintFor(["7", bad], spec);
  expect(hint).toMatch(new RegExp(`^If no cell has ${feature}, give .* Otherwise mend the cell`));
  expect(read(["7", bad], { ...spec, ...settingsIn(hint) })).toEqual([7, value]);
});

test.each([
  ["day and month the other way round", british, "01/02/2031", "04/23/2031"],
  ["a time among ISO times", { type: "date" }, "2031-04-09T06:30Z", "04/23/2031 10:00"],
  ["a count from 1970 among days", day, "2031-04-09", "1609459260"],
])("no list of layouts is offered for %s", (_, spec, good, bad) => {
  const hint = hintFor([good, bad], spec);
  expect(hint).toContain("To read only this one, mend the cell, or give the column an alias for it.");
  expect(hint).not.toContain("[");
});

test("check offers to replace the layout only where most dates are bad", async () => {
  const messageOf = async (cells) => (await check(csvOf(cells), { columns: { v: day } })).problems[0].message;
  const listed =
    '"04/23/2031" in v is not an ISO 8601 date. To read it beside the other dates, give the column the layout ["yyyy-MM-dd", "MM/dd/yyyy"].';
  expect(await messageOf([...Array(49).fill("2031-04-09"), "04/23/2031"])).toBe(listed);
  expect(await messageOf(Array(50).fill("04/23/2031"))).toBe(
    `${listed} If all the dates are written like it, give the column the layout "MM/dd/yyyy".`,
  );
});

test("a second unit is not offered, as it would mix amounts", () => {
  expect(hintFor(["$4", "€5"], { type: "float", unit: "$" })).toBe(
    'Mend it, or give the column a fallback or the type "string".',
  );
});

test("a word is added to the booleans by an alias, which keeps the usual ones", () => {
  expect(hintFor(["yes", "oui"], "boolean")).toContain("To add a word, give the column an alias for it.");
  expect(read(["yes", "oui"], { type: "boolean", aliases: { oui: "true" } })).toEqual([true, true]);
});

test("a new null word is listed beside those that the column has from the options", () => {
  expect(hintFor(["-", "N/A"], { type: "int", nullable: true }, { nullValues: ["-"] })).toBe(
    'If it means no value, list it in nullValues, beside "-".',
  );
});

test("a separator that would split a member is not offered", () => {
  expect(hintFor(["Chad", "Chad,Peru"], defineEnum(["Chad", "Peru"]))).toContain('the separator ","');
  expect(hintFor(["Chad", "Chad,Peru"], defineEnum(["Chad", "Peru", "Korea, South"])) ?? "").not.toContain("separator");
});

import { inferSchema, stringify } from "enumcsv";
import { describe, expect, test } from "vitest";

const list = (text) => text.split(", ");

/** What a mapping makes of one value. */
async function offerFor(members, value, more = {}) {
  const file = stringify([{ k: "x", v: value }], { escapeFormulas: false });
  const target = { columns: { v: { type: "enum", members, ...more } } };
  const { unknown, suggestions = [] } = await inferSchema(file, { header: true, target });
  return { candidates: unknown[0].candidates, suggested: suggestions[0]?.member };
}

const COUNTRIES = list(
  "Congo, Democratic Republic of Congo, South Korea, North Korea, Palau, Romania, Sudan, Sudan (former), Micronesia (country)",
);
const COUNTRY_CODES = list("US, GB, DE, KR, CG, CD, Other");
const STATES = list("Washington, Texas, Ohio, Georgia, Ontario, Quebec, Alberta");
const CURRENCIES = list("AUD, CAD, USD, EUR, SEK, PLN");
const LANGUAGE_CODES = list("en, de, fr, pt, ja");
const MONTHS = list("Januar, Februar, März, April, Mai, Juni, Juli");
const MONTH_NUMBERS = Array.from({ length: 12 }, (_, at) => String(at + 1));
const WEEKDAYS = list("Mon, Tue, Wed, Thu, Fri, Sat, Sun");
const UNITS = list("m, km, min, m2, MB, Mb, teaspoon, tablespoon");

describe("among the members of a standard list", () => {
  test.each([
    ["Korea, Rep.", "South Korea", COUNTRIES],
    ["SDN", "Sudan", COUNTRIES],
    ["Германия", "DE", COUNTRY_CODES],
    ["WA", "Washington", STATES],
    ["QC", "Quebec", STATES],
    ["Swedish kronor", "SEK", CURRENCIES],
    ["Dollar (CAD)", "CAD", CURRENCIES],
    ["Canada dollar", "CAD", CURRENCIES],
    ["ger", "de", LANGUAGE_CODES],
    ["日本語", "ja", LANGUAGE_CODES],
    ["March", "März", MONTHS],
    ["stycznia", "Januar", MONTHS],
    ["Mittwoch", "Wed", WEEKDAYS],
    ["square metres", "m2", UNITS],
    ["megabits", "Mb", UNITS],
  ])("%s is suggested as %s", async (value, member, members) => {
    expect((await offerFor(members, value, { match: "exact" })).suggested).toBe(member);
  });

  test.each([
    ["Korea", "South Korea", COUNTRIES],
    ["Republic of Palau", "Palau", COUNTRIES],
    ["FSM", "Micronesia (country)", COUNTRIES],
    ["Congo", "CG", COUNTRY_CODES],
    ["276", "DE", COUNTRY_CODES],
    ["$", "USD", CURRENCIES],
    ["zł", "PLN", CURRENCIES],
    ["pt-BR", "pt", LANGUAGE_CODES],
    ["Swiss German", "de", LANGUAGE_CODES],
    ["3", "März", MONTHS],
    ["March", "3", MONTH_NUMBERS],
    ["1", "Mon", WEEKDAYS],
    ["T", "tablespoon", UNITS],
    ["TR", "Turkey", list("Turkey, Ham, Beef")],
  ])("%s has %s only as its first candidate", async (value, member, members) => {
    const { candidates, suggested } = await offerFor(members, value, { match: "exact" });
    expect([candidates[0], suggested]).toEqual([member, undefined]);
  });

  test.each([
    ["Oceania", COUNTRIES],
    ["Oregon", list("Ohio, Oklahoma, Georgia")],
    ["Mexican peso", list("Chilean Peso, Euro")],
    ["Slovenian", list("Slovak, Czech, Polish")],
    ["decimeter", list("centimeter, kilometer")],
    ["mi", list("min, km, kg")],
  ])("%s is known to be none of them", async (value, members) => {
    expect(await offerFor(members, value, { match: "exact" })).toEqual({ candidates: [], suggested: undefined });
  });

  test("a sender's own code does not make a member another country", async () => {
    const aliases = { SA: "South Africa" };
    expect((await offerFor(list("South Africa, Kenya"), "SAU", { aliases })).candidates).toEqual([]);
  });
});

test.each([
  ["May", list("1, 2, 3, 4, 5")],
  ["Croatia", list("IT, HR, PR, Sales")],
])("%s is offered nothing by %j, which is no standard list", async (value, members) => {
  expect((await offerFor(members, value)).candidates).toEqual([]);
});

describe("a denial", () => {
  test.each([
    ["inactive", "active"],
    ["Paid", "unpaid"],
    ["wasn't delivered", "delivered"],
    ["Not yet shipped", "shipped"],
    ["Delivery failed", "delivered"],
    ["binary", "non-binary"],
    ["!Delivered", "Delivered"],
    ["nicht zugestellt", "Zugestellt"],
    ["pas livré", "Livré"],
    ["Un-cancelled", "Cancelled"],
    ["Misplaced", "Placed"],
  ])("keeps %s from being offered %s", async (value, member) => {
    expect((await offerFor([member, "Zzyzx"], value)).candidates).toEqual([]);
  });

  test.each([
    ["Undelivered", "not delivered"],
    ["Delivered, not signed", "delivered"],
    ["rather not say", "prefer not to say"],
    ["Intransit hub", "in transit"],
  ])("does not keep %s from %s", async (value, member) => {
    expect((await offerFor([member, "Zzyzx"], value)).candidates).toEqual([member]);
  });
});

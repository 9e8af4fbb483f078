import { acceptSuggestions, check, defineEnum, inferSchema, loadSchema, parse, stringify } from "enumcsv";
import { describe, expect, test } from "vitest";
import { errorOf } from "../support/reading.ts";

const fileOf = (counts) =>
  stringify(
    Object.entries(counts).flatMap(([v, times]) => Array(times).fill({ k: "x", v })),
    { escapeFormulas: false },
  );
const columnFor = async (counts, options) => (await inferSchema(fileOf(counts), options)).columns.v;
const suggested = async (counts) =>
  ((await inferSchema(fileOf(counts))).suggestions ?? []).map(({ value, member }) => `${value} > ${member}`).sort();

/** Distinct names that are far from each other. */
const names = (count) =>
  Array.from({ length: count }, (_, at) =>
    [at % 16, (at >> 4) % 16, (at >> 8) % 16, (at * 7) % 13, (at * 5) % 11]
      .map((digit) => "bdfghjklmnprstvz"[digit] + "aeiou"[digit % 5])
      .join(""),
  );
const each = (texts, times) => Object.fromEntries(texts.map((text) => [text, times]));

describe("beside a common value, a rare one", () => {
  const SAME = [
    ["spelling", "Acme, Inc.", "ACME INC"],
    ["spelling", "R&D", "R and D"],
    ["spelling", "Women's shoes", "Womens shoes"],
    ["spelling", "10-20 km", "10 - 20 km"],
    ["spelling", "Köln", "Koeln"],
    ["spelling", "PhD", "PHD"],
    ["filler", "The Hague", "Hague"],
    ["filler", "Acme Inc.", "Acme"],
    ["plural", "Policy", "Policies"],
    ["plural", "Tax credit", "Taxes credit"],
    ["order", "Director of Marketing", "Marketing Director"],
    ["order", "Pit Bull Terrier", "Terrier (Pit Bull)"],
    ["typo", "Chicago", "Chicgao"],
    ["typo", "CHICAGO", "CCHICAGO"],
    ["typo", "Manager", "Manger"],
    ["typo", "United States", "Untied States"],
    ["typo", "In Progress", "INPROGRES"],
    ["typo", "Massachusetts", "Massachusets"],
    ["typo", "Maintenance", "Maintainance"],
    ["typo", "Отправлен", "Отправлн"],
    ["place", "Germany", "Deutschland"],
    ["place", "United States", "U.S.A."],
    ["place", "Russia", "Russian Federation"],
    ["place", "Netherlands", "NLD"],
    ["abbreviation", "Main Street", "Main St"],
    ["abbreviation", "Assistant Manager", "Asst. Mgr"],
    ["abbreviation", "New York City", "NYC"],
    ["abbreviation", "North Side", "N Side"],
    ["abbreviation", "January", "Jan"],
    ["abbreviation", "Yes", "Y"],
  ];
  const OTHER = [
    ["Contract", "Contact"],
    ["Employee", "Employer"],
    ["Tuesday", "Thursday"],
    ["June", "July"],
    ["Maximum", "Minimum"],
    ["Hypertension", "Hypotension"],
    ["Aerobic", "Anaerobic"],
    ["Does apply", "Doesn't apply"],
    ["Slovakia", "Slovenia"],
    ["Niger", "Nigeria"],
    ["Korea", "Korean"],
    ["Virginia", "West Virginia"],
    ["Mary", "Mark"],
    ["GOOG", "GOOL"],
    ["Henry VIII", "Henry XIII"],
    ["Plan Basic", "Plan B"],
    ["Cargo", "Car"],
    ["Analyst", "Analyst II"],
    ["BBB", "BBB-"],
    ["C", "C#"],
    ["A", "A*"],
    ["under $5", "under €5"],
    ["<5 km", ">5 km"],
    ["Zone 1.5", "Zone 1-5"],
    ["Level 5", "Level -5"],
    ["Black/White", "White/Black"],
    ["Oslo to Rome", "Rome to Oslo"],
    ["Oslo-Rome", "Rome-Oslo"],
    ["Acme Inc", "Acme GmbH"],
    ["Co", "CO"],
    ["mPa", "MPa"],
    ["第一中学校", "第二中学校"],
    ["Namibia", "NA"],
    ["South Africa", "SA"],
  ];
  const countsOf = (common, rare) => ({ [common]: 60, [rare]: 3, Zzyzx: 9 });

  test.each(SAME)("is suggested as a %s: %s, %s", async (reason, member, value) => {
    const schema = await inferSchema(fileOf(countsOf(member, value)));
    expect(schema.suggestions).toEqual([{ column: "v", value, member, count: 3, reason }]);
    expect(schema.columns.v.members).toEqual([member, value, "Zzyzx"]);
  });

  test.each(OTHER)("is another thing: %s, %s", async (common, rare) => {
    expect((await columnFor(countsOf(common, rare), { mergeSuggested: true })).members).toHaveLength(3);
  });

  test("gets the same answer from check", async () => {
    const answer = async (member, value) =>
      (await check(fileOf({ [value]: 1 }), { columns: { v: defineEnum([member], { match: "exact" }) } })).problems[0];
    for (const [, member, value] of SAME) {
      const { suggestion, message } = await answer(member, value);
      expect([value, suggestion]).toEqual([value, member]);
      expect(message).not.toContain("Its members are");
    }
    for (const [member, value] of OTHER)
      expect([value, (await answer(member, value)).suggestion]).toEqual([value, undefined]);
  });
});

test.each([
  ["ARKANSAS", "KANSAS"],
  ["Unemployed", "Employed"],
  ["Grade 11", "Grade 10"],
  ["A-", "A"],
])("a read does not take %s for %s", (value, member) => {
  expect(errorOf(() => defineEnum([member]).parse(value)).suggestion).toBeUndefined();
});

describe("the column is evidence", () => {
  test("a value as common as its neighbour is no typo", async () => {
    expect(await suggested({ Attorney: 60, Attornay: 30 })).toEqual([]);
  });

  test("a rare word is a typo in a rare value too, if the column knows the word", async () => {
    expect(await suggested({ "Software Tester": 50, "Software Architect": 2, "Sofware Architect": 1 })).toEqual([
      "Sofware Architect > Software Architect",
    ]);
  });

  test("among names that lie close together, a near one is no typo", async () => {
    const close = ["Kristina", "Kristine", "Kristyna", "Katerina", "Katarina", "Marianne", "Marianna", "Mariamne"];
    const rare = each(names(40), 1);
    expect(await suggested({ ...each(close, 50), ...rare, Katerine: 1 })).toEqual([]);
  });

  test("in a long list that nobody typed, a plural is another name", async () => {
    const families = { ...each(names(200), 12), Wood: 40, Woods: 11 };
    expect(await suggested(families)).toEqual([]);
    const shouted = each(
      names(10).map((name) => name.toUpperCase()),
      1,
    );
    expect(await suggested({ ...families, ...shouted })).toEqual(["Woods > Wood"]);
  });

  test("a code is a place only among places, and of the kind that they are", async () => {
    expect(await suggested({ IT: 50, HR: 40, Sales: 30, Italy: 2 })).toEqual([]);
    expect(await suggested({ CA: 50, TX: 40, NY: 30, California: 3, Canada: 2 })).toEqual(["California > CA"]);
    expect(await suggested({ CA: 50, FR: 40, JP: 30, California: 3, Canada: 2 })).toEqual(["Canada > CA"]);
  });

  test("places become codes where nearly all are codes", async () => {
    expect(await suggested({ TX: 90, NY: 80, VT: 2, Vermont: 5 })).toEqual(["Vermont > VT"]);
  });

  test("letters stand for words only if several do", async () => {
    expect(await suggested({ Male: 50, Female: 50, M: 5, F: 4, Man: 1 })).toEqual(["F > Female", "M > Male"]);
    expect(await suggested({ A: 50, B: 50, C: 20, Absent: 4 })).toEqual([]);
  });

  test("a short form with two meanings has none", async () => {
    expect(await suggested({ "Lab Technician": 30, "Lab Technique": 20, "Lab Tech": 4 })).toEqual([]);
  });

  test("every suggestion names a member that stays", async () => {
    expect(await suggested({ TX: 90, NY: 80, Texas: 20, Texsa: 1, "Tex.": 1 })).toEqual([
      "Tex. > TX",
      "Texas > TX",
      "Texsa > TX",
    ]);
  });
});

describe("a few odd cells do not decide a column", () => {
  const lists = { "Excel;SQL": 30, "SQL;Python": 30, "Python;Excel": 20, SQL: 20, Excel: 20 };

  test.each([
    ["a very long value", { Open: 50, Shut: 40, ["word ".repeat(2000).trim()]: 1 }, { type: "enum" }],
    ["a long answer that recurs", { Yes: 50, ["I would rather not say ".repeat(6).trim()]: 40 }, { type: "enum" }],
    ["a cell of separators", { ...lists, ";": 1 }, { separator: ";" }],
    ["a repeated item", { ...lists, "SQL;sql": 2 }, { separator: ";" }],
    ["a few numbers", { Open: 50, Shut: 40, 1: 1, 2: 1, 3: 1 }, { type: "enum" }],
    ["a common zero", { 0: 90, Low: 20, High: 10 }, { type: "enum" }],
  ])("%s", async (_, counts, column) => {
    const schema = await inferSchema(fileOf(counts), { header: true });
    expect(schema.columns.v).toMatchObject(column);
    expect((await check(fileOf(counts), loadSchema(schema))).badRows).toBe(0);
  });

  test("two cells that name two towns make no list", async () => {
    const towns = { Boston: 90, Denver: 80, "Boston, Denver": 1, "Denver, Boston": 1 };
    expect((await columnFor(towns)).separator).toBeUndefined();
  });

  test.each([
    ["nothing but NA", { NA: 50, "n/a": 3 }],
    ["mostly numbers", { 1: 50, 2: 40, 3: 30, unknown: 5 }],
    ["mostly dates", { "2031-04-09": 50, "2031-04-10": 40, soon: 5 }],
    [
      "long remarks",
      each(
        names(20).map((name) => `${name} `.repeat(12)),
        4,
      ),
    ],
    ["remarks beside a common word", { none: 500, None: 40, ...each(names(300), 1) }],
  ])("%s is no enum", async (_, counts) => {
    expect(await columnFor(counts)).toBe("string");
  });

  test("typed answers with a long tail are an enum, but a clean list that repeats as little is not", async () => {
    const [head, tail] = [names(400).slice(0, 20), names(400).slice(20)];
    const clean = { ...each(head, 20), ...each(tail, 1) };
    expect(await columnFor(clean)).toBe("string");
    expect(
      (
        await columnFor({
          ...clean,
          ...each(
            head.map((name) => name.toUpperCase()),
            2,
          ),
        })
      ).members,
    ).toHaveLength(400);
  });
});

describe("labels", () => {
  test.each([
    [{ "On Hold": 3, on_hold: 9, "In Progress": 30, Done: 20, DONE: 25 }, ["On Hold", "In Progress", "Done"]],
    [{ onHold: 5, OnHold: 4, outfordelivery: 6, OutForDelivery: 5, Paid: 9 }, ["OnHold", "OutForDelivery", "Paid"]],
    [{ USA: 50, Usa: 9, France: 40, Japan: 30 }, ["USA", "France", "Japan"]],
    [{ Midwest: 80, "Mid West": 2, "New England": 40 }, ["Midwest", "New England"]],
    [{ McDonald: 50, Mcdonald: 2, Smith: 60, Jones: 60 }, ["McDonald", "Smith", "Jones"]],
  ])("of %j are in one style", async (counts, members) => {
    expect((await columnFor(counts)).members).toEqual(members);
  });

  test("where a looser match would join two members, aliases make the sure merges", async () => {
    const counts = { "In Progress": 30, InProgress: 9, "A-": 20, A: 20 };
    const schema = await inferSchema(fileOf(counts));
    expect(schema.columns.v).toEqual({
      type: "enum",
      members: ["In Progress", "A-", "A"],
      aliases: { InProgress: "In Progress" },
    });
    expect(parse(fileOf(counts), loadSchema(schema)).columns.v.counts()).toEqual([39, 20, 20]);
  });
});

describe("acceptSuggestions", () => {
  const counts = { Shipped: 40, Shiped: 2, Pending: 30, Pendng: 1 };

  test("takes some, and leaves the others with their notes", async () => {
    const schema = await inferSchema(fileOf(counts));
    const [first, second] = schema.suggestions;
    expect(acceptSuggestions(schema, [first])).toEqual({
      version: 1,
      columns: {
        k: schema.columns.k,
        v: { type: "enum", members: ["Shipped", "Pending", "Pendng"], aliases: { Shiped: "Shipped" } },
      },
      notes: [expect.stringMatching(/merges "Shiped" \(2\) into "Shipped"/), expect.stringMatching(/"Pendng".*typo/)],
      generatedNotes: [expect.objectContaining({ column: "v" }), expect.objectContaining({ column: "v" })],
      suggestions: [second],
    });
    expect(schema.columns.v.members).toHaveLength(4);
  });

  test("follows a chain, moves aliases and the fallback along, and closes no circle", () => {
    const v = { type: "enum", members: { A: 1, B: 2, C: 3 }, aliases: { x: 1 }, fallback: 2 };
    const merges = ["AB", "BC", "CA"].map(([value, member]) => ({
      column: "v",
      value,
      member,
      count: 1,
      reason: "typo",
    }));
    expect(acceptSuggestions({ columns: { v } }, merges).columns.v).toEqual({
      type: "enum",
      members: { C: 3 },
      aliases: { x: 3, A: 3, B: 3 },
      fallback: 3,
    });
  });

  test("refuses what is no member", async () => {
    const schema = await inferSchema(fileOf(counts));
    const error = errorOf(() => acceptSuggestions(schema, [{ ...schema.suggestions[0], member: "Lost" }]));
    expect([error.code, error.message]).toEqual(["bad_option", '"Lost" is not a member of the column "v".']);
  });
});

test("check suggests among more members than are ever compared one by one", async () => {
  const members = names(4000).flatMap((name) => ["north", "south", "east"].map((side) => `${name} ${side}`));
  const meant = members.slice(-3000);
  const slips = meant.map((member) => member.slice(0, 3) + member[4] + member[3] + member.slice(5));
  const { problems } = await check(fileOf(each(slips, 1)), { columns: { v: defineEnum(members) } });
  // The dictionary takes a few made-up words for real ones.
  expect(problems.filter(({ suggestion }, at) => suggestion === meant[at]).length).toBeGreaterThan(2970);
  expect(errorOf(() => defineEnum(members).parse(slips[0])).suggestion).toBe(meant[0]);
});

test("a strict check objects to warnings, and to the columns that the schema lacks", async () => {
  const options = { columns: { v: "int" }, strict: true };
  expect((await check("v\n1\n", options)).objections).toEqual([]);
  expect((await check("Report\n\nv,w\n1,2\n3,4\n", { ...options, keepOtherColumns: true })).objections).toEqual([
    expect.stringContaining("Passed over 1 line"),
    'The schema lacks 1 column: "w".',
  ]);
  expect(await check("v,w\n1,2\n", { columns: { v: "int" } })).not.toHaveProperty("objections");
});

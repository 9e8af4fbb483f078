import { groupSpellings, inferSchema, loadSchema, parse, stringify } from "enumcsv";
import { describe, expect, test } from "vitest";

async function inferColumn(values, delimiter = ",") {
  const { columns, notes = [] } = await inferSchema(
    stringify(
      values.map((v, k) => ({ k, v })),
      { delimiter, escapeFormulas: false },
    ),
  );
  return [columns.v, notes.join("\n")];
}

test.each([
  [["1", "-2", ""], { type: "int", nullable: true }],
  [["1", "9007199254740993"], "bigint"],
  [["1", "2.5", "NA"], { type: "float", nullable: true, nullValues: ["NA"] }],
  [["1,5", "1.234,56"], { type: "float", decimal: ",", thousands: "." }],
  [["1,234,567", "12"], { type: "int", thousands: "," }],
  [["0", "1", "1"], "int"],
  [["Yes", "no", "YES"], "boolean"],
  [["NO", "NO", "NO"], { type: "enum", members: ["NO"] }],
  [["2031-04-09", "2031-04-09T06:30Z"], { type: "date", kind: "instant" }],
  [["01/02/2031", "13/2/2031"], { type: "date", kind: "day", layout: "dd/MM/yyyy" }],
  [["Jan 5, 2031", "March 15, 2031"], { type: "date", kind: "day", layout: "MMM d, yyyy" }],
  [
    ["in_progress", "InProgress", "InProgress", "None", "None", ""],
    { type: "enum", members: ["InProgress", "None"], nullable: true },
  ],
  [["On Hold", "on_hold", "On Hold"], { type: "enum", members: ["On Hold"], match: "loose" }],
  [["A", "A-", "A", "A-"], { type: "enum", members: ["A", "A-"] }],
  [["oak", "elm", "fir"], "string"],
])("%j is %j", async (values, column) => {
  expect((await inferColumn(values))[0]).toEqual(column);
});

test.each([
  [["007", "007", "12", "12"], /looks like a code/],
  [["+4930123456"], /looks like a code/],
  [["01/02/2031", "01/02/2031"], /day-first or month-first/],
  [["1", "2", "3", "4", "5", "Total"], /"Total" is not a number/],
  [["31/01/31"], /century.*1969 to 2068/],
  [["1.10", "1.1", "1.2"], /two codes/],
  [["2011-12", "2010-11"], /season/],
  [["2031-01-09T10:00+01:00", "2031-07-09T10:00+02:00"], /several offsets/],
  [["2031-04-09T06:30:00.000123"], /finer than/],
  [["1,234", "5"], /decimals or for thousands/],
  [["1.234", "5"], /decimals or for thousands/, ";"],
  [["123456789012345678901234"], /64 bits/],
  [[`1${"0".repeat(45)}`], /64 bits/],
  [["0.12345678901234567890123"], /would round/],
])("%j stays a string, with a note", async (values, note, delimiter) => {
  expect(await inferColumn(values, delimiter)).toEqual(["string", expect.stringMatching(note)]);
});

const repeated = (counts) => Object.entries(counts).flatMap(([text, times]) => Array(times).fill(text));
const numbered = (count, write) => Array.from({ length: count }, (_, at) => write(at));
const isoAt = (at) => new Date(1.9e12 + at * 3_599_000).toISOString();

test.each([
  ["places", ["10.50", "0.10", "7.00"], "float"],
  ["one place at least", ["1.0", "2.25", "3.5"], "float"],
  ["exponents", ["1e-7", "2.5", "1e+21"], "float"],
  ["many amounts", numbered(9000, (at) => (at / 4 - 900).toFixed(2)), "float"],
  ["many long ids", numbered(5000, (at) => String(9007199254736000n + BigInt(at))), "bigint"],
  ["days without zeros", ["4/9/2031", "12/25/2031"], "date"],
  ["a 12-hour clock", ["04/09/2031 01:05 PM", "12/25/2031 12:00 AM"], "date"],
  ["months in full", ["9 May 2031", "10 April 2031"], "date"],
  ["weekdays", ["Wed, 09 Apr 2031 10:00:00 GMT"], "date"],
  ["a warehouse's times", ["2031-04-09 10:00:00 UTC"], "date"],
  ["one offset", ["2031-04-09T00:30:00+05:30", "2031-04-09T23:00:00+05:30"], "date"],
  ["a zero offset", ["2031-04-09 00:30:00+00", "2031-04-09 23:00:00+00"], "date"],
  ["many local times", numbered(9000, (at) => isoAt(at).slice(0, 19)), "date"],
  ["many times with a late bad one", [...numbered(9000, isoAt), "2031-02-30T00:00:00.000Z"], "string"],
  ["many codes with a late leading zero", [...numbered(9000, (at) => String(at + 10_000)), "01234"], "string"],
  ["allele pairs", repeated({ AaBbCc: 5, AABBCC: 4, aabbcc: 4 }), "enum"],
  ["units", repeated({ mPa: 5, MPa: 4, Mbps: 4, MBps: 4 }), "enum"],
  ["digits in groups", repeated({ v1_23: 5, v12_3: 4 }), "enum"],
])("%s are written as they came, with no note of a change", async (_, values, type) => {
  const csv = stringify(values.map((v, k) => ({ k, v })));
  const schema = await inferSchema(csv);
  expect(schema.columns.v.type ?? schema.columns.v).toBe(type);
  expect(stringify(parse(csv, loadSchema(schema))) === csv).toBe(true);
  expect(String(schema.notes)).not.toMatch(/merges|convert/);
});

test("case that may carry meaning keeps only its own spellings apart", async () => {
  expect(await inferColumn(repeated({ AA: 4, Aa: 5, Unknown: 3, UNKNOWN: 2, "AA ": 1 }))).toEqual([
    { type: "enum", members: ["AA", "Aa", "Unknown"], match: "exact", aliases: { "AA ": "AA", UNKNOWN: "Unknown" } },
    expect.stringMatching(/keeps "AA", "Aa" apart.*\n.*merges "AA " \(1\) into "AA" \(4\).*\n.*merges "UNKNOWN" \(2\)/),
  ]);
});

test.each([
  [["10.50", "3.25", "7"], /"7" as "7.00"/],
  [["yes", "no"], /"yes" as "true", "no" as "false"/],
  [["1,234,567", "12"], /"1,234,567" as "1234567"/],
  [["2031-04-09 10:00:00", "2031-04-10"], /"2031-04-10" as "2031-04-10 00:00:00"/],
  [["oak", "oak", "NULL"], /takes "NULL" to mean no value, in 1 row/],
])("what convert would change in %j is in the notes", async (values, note) => {
  expect((await inferColumn(values))[1]).toMatch(note);
});

test("one bad cell gets a note with the spec to paste, and tolerance gives that spec", async () => {
  const csv = `n\n${numbered(5000, (at) => (at === 4000 ? "tbd" : `${at}.50`)).join("\n")}`;
  const spec = { type: "float", scale: 2 };
  expect(await inferSchema(csv)).toMatchObject({
    columns: { n: "string" },
    notes: [expect.stringContaining(JSON.stringify(spec))],
  });
  expect((await inferSchema(csv, { tolerance: 0.001 })).columns.n).toEqual(spec);
});

test.each([
  ["Cancelled", "Canceled", true],
  ["In Progress", "In Progerss", true],
  ["Separated", "Seperated", true],
  ["Ireland", "Iceland", false],
  ["Gambia", "Zambia", false],
  ["Austria", "Australia", false],
  ["Latino", "Latina", false],
  ["Vehicle", "Vehicles", false],
  ["typical", "atypical", false],
  ["Stage II", "Stage III", false],
])("beside %s, a rare %s is a typo: %s", (common, rare, isTypo) => {
  expect(
    groupSpellings([
      [common, 50],
      [rare, 1],
    ])[1].typoOf,
  ).toBe(isTypo ? common : undefined);
});

test("a rare member near a common one is pointed out, and stays a member", async () => {
  expect(await inferColumn([...Array(30).fill("Shipped"), "Shiped"])).toEqual([
    { type: "enum", members: ["Shipped", "Shiped"] },
    expect.stringMatching(/"Shiped" in 1 row.*"Shipped"/),
  ]);
});

test("groupSpellings merges under the commonest, and takes no other model for a typo", () => {
  expect(
    groupSpellings([
      ["elm", 1],
      ["Elm ", 40],
      ["", 3],
      ["Model300", 90],
      ["Model400", 1],
    ]),
  ).toEqual([
    {
      label: "Elm",
      count: 41,
      spellings: [
        ["Elm", 40],
        ["elm", 1],
      ],
    },
    { label: "Model300", count: 90, spellings: [["Model300", 90]] },
    { label: "Model400", count: 1, spellings: [["Model400", 1]] },
  ]);
});

test("the schema carries the options given, and owns up to a sample", async () => {
  expect(await inferSchema("1|x\n2|y\nz|z\n", { header: false, delimiter: "|", limit: 2 })).toEqual({
    version: 1,
    header: false,
    delimiter: "|",
    columns: { column1: { type: "int", from: 0 }, column2: { type: "string", from: 1 } },
    notes: [expect.stringContaining("first 2 rows")],
    generatedNotes: [{ id: expect.any(String), code: "sampled" }],
  });
});

describe("a column of very many names", () => {
  const nameOf = (number) => `x${number.toString(26).replace(/\d/g, (digit) => "qrstuvwxyz"[digit])}`;
  const fileOf = (names, repeats) =>
    `name\n${Array.from({ length: names * repeats }, (_, row) => nameOf(row % names)).join("\n")}\n`;
  const isOnSize = (note) => note.includes("more than 10,000 different values");

  test.each([10_500, 50_000])("%i that repeat are a string, with a note", async (names) => {
    const { columns, notes } = await inferSchema(fileOf(names, 12), { header: true });
    expect([columns.name, notes.filter(isOnSize).length]).toEqual(["string", 1]);
  });

  test("names that do not repeat get no such note", async () => {
    const { columns, notes = [] } = await inferSchema(fileOf(50_000, 1), { header: true });
    expect([columns.name, notes.filter(isOnSize)]).toEqual(["string", []]);
  });

  test("9,000 are still an enum", async () => {
    expect((await inferSchema(fileOf(9000, 12), { header: true })).columns.name.members).toHaveLength(9000);
  });
});

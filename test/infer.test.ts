import { groupSpellings, inferSchema, stringify } from "enumcsv";
import { expect, test } from "vitest";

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
  [["2031-04-09", "2031-04-09T06:30Z"], "date"],
  [["01/02/2031", "13/2/2031"], { type: "date", layout: "dd/MM/yyyy" }],
  [["Jan 5, 2031", "March 15, 2031"], { type: "date", layout: "MMM d, yyyy" }],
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
  [["31/01/31"], /century/],
  [["2031-04-09T06:30:00.000123"], /finer than/],
  [["1,234", "5"], /decimals or for thousands/],
  [["1.234", "5"], /decimals or for thousands/, ";"],
  [["123456789012345678901234"], /64 bits/],
  [[`1${"0".repeat(45)}`], /64 bits/],
  [["0.12345678901234567890123"], /would round/],
])("%j stays a string, with a note", async (values, note, delimiter) => {
  expect(await inferColumn(values, delimiter)).toEqual(["string", expect.stringMatching(note)]);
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
  });
});

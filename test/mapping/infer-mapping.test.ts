import { inferMapping, loadSchema, parse } from "enumcsv";
import { expect, test } from "vitest";

const rowsOf = (csv, options) => [...parse(csv, options)];
const day = (text) => new Date(`${text}T00:00:00Z`);

test("a column that the file does not have gives its fallback or null, also beside a header of its name", () => {
  const columns = {
    id: "int",
    currency: { type: "string", from: null, fallback: "EUR" },
    note: { type: "string", from: null, nullable: true },
  };
  expect(rowsOf("id,currency\n1,USD\n", { columns })).toEqual([{ id: 1, currency: "EUR", note: null }]);
});

test("a day is read from a timestamp only as time allows, and is the one that is written", () => {
  const read = (text, time) => rowsOf(`d\n${text}\n`, { columns: { d: { type: "date", kind: "day", time } } })[0].d;
  expect(read("2031-04-13T00:00:00", "midnight")).toEqual(day("2031-04-13"));
  expect(read("2031-04-13T23:30:00-05:00", "drop")).toEqual(day("2031-04-13"));
  expect(() => read("2031-04-13T23:30:00", "midnight")).toThrow(/2031-04-13T23:30:00/);
  expect(() => read("2031-04-13T00:00:00", undefined)).toThrow(/2031-04-13T00:00:00/);
});

test("a lone point before three digits is sure in a float, and only suggested in an exact decimal", async () => {
  const csv = "id,total\na,1.251\n";
  const questionsFor = async (total) => (await inferMapping(csv, { target: { columns: { total } } })).questions;
  expect(await questionsFor("float")).toEqual([]);
  expect(await questionsFor({ type: "decimal", scale: 3 })).toMatchObject([
    { id: "format:total", suggested: true, choices: [{ answer: "decimal-point" }, { answer: "decimal-comma" }] },
  ]);
});

test("acceptSuggested answers what is suggested, and the questions that this opens", async () => {
  const target = { columns: { size: { type: "enum", members: ["Small", "Medium", "Large"] } } };
  const csv = "id,Order Size\n1,SMALL\n2,Meduim\n3,Large (two boxes)\n";
  const { mapping, columns, questions } = await inferMapping(csv, { target, acceptSuggested: true });
  expect(columns).toEqual([{ column: "size", from: "Order Size" }]);
  expect(questions).toMatchObject([{ kind: "value", value: "Large (two boxes)", count: 1, suggested: false }]);
  expect(rowsOf(csv, { ...loadSchema(mapping), limit: 2 })).toEqual([{ size: "Small" }, { size: "Medium" }]);
});

test("an answer to no question, or one that names no column, is refused", async () => {
  const answer = (answers) => inferMapping("a,b\n1,2\n", { target: { columns: { total: "int" } }, answers });
  await expect(answer({ "column:totl": "a" })).rejects.toMatchObject({
    code: "bad_option",
    suggestion: "column:total",
  });
  await expect(answer({ "column:total": "c" })).rejects.toThrow(/no column "c"/);
});

const ledger = { columns: { date: { type: "date", kind: "day" }, text: "string", amount: "float" } };
const statement = (...rows) => ["Date;Text;Amount", ...rows, ""].join("\n");
const PAYMENTS = ["13/03/2031;Paper;10,50", "14/03/2031;Desk;1.280,25", "15/03/2031;Ink;4,00"];
const idsOf = async (csv, mapping) =>
  (await inferMapping(csv, { target: ledger, mapping })).questions.map(({ id }) => id);

test("a balance at either end is asked about, and a payment with such a word is not", async () => {
  for (const label of ["Closing balance", "Balance c/f", "Endsaldo", "Nouveau solde"])
    expect(await idsOf(statement(...PAYMENTS, `31/03/2031;${label};77,00`)), label).toEqual(["rows:end"]);
  expect(await idsOf(statement("01/03/2031;Opening balance;7,00", ...PAYMENTS))).toEqual(["rows:top"]);
  for (const label of ["Balance transfer", "New Balance"])
    expect(await idsOf(statement(...PAYMENTS, `31/03/2031;${label};77,00`)), label).toEqual([]);
});

test("a count of rows to skip costs the next file none of its own", async () => {
  const first = statement("01/03/2031;Start;7,00", ...PAYMENTS, "31/03/2031;Kept over;77,00");
  const { mapping } = await inferMapping(first, { target: ledger, skipRows: 1, skipFooter: 1 });
  for (const csv of [first, statement(...PAYMENTS)])
    expect(rowsOf(csv, loadSchema(mapping)).map(({ text }) => text)).toEqual(["Paper", "Desk", "Ink"]);
});

test("one odd file does not replace a stored format unasked", async () => {
  const { mapping } = await inferMapping(statement(...PAYMENTS), { target: ledger });
  expect(await idsOf(statement("13/04/2031;Pen;1280.25"), mapping)).toEqual(["format:amount"]);
  expect(await idsOf(statement("04/13/2031;Pen;2,50"), mapping)).toEqual(["format:date"]);
  expect(await idsOf(statement("02/05/2031;Pen;1.280"), mapping)).toEqual([]);
});

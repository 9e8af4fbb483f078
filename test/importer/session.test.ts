import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { inferMapping } from "../../dist/index.js";
import { restOf } from "../../src/importer/summary.ts";
import { opened } from "./driver.ts";

const MONEY = { type: "decimal", scale: 2 };
const DAY = { type: "date", kind: "day" };
const STATUS = { type: "enum", members: ["Open", "Shipped", "Closed"] };
const onto = (columns, csv, loaded) => opened(csv, { target: { columns }, loaded });
const lines = (...rows) => `${rows.join("\r\n")}\r\n`;
const repeated = (counts) =>
  `id,state\n${Object.entries(counts)
    .map(([text, times]) => `1,${text}\n`.repeat(times))
    .join("")}`;

describe("questions", () => {
  test.each([
    ["a column beside a likelier one", { amount: MONEY }, "Tax Amount,Total\n1.50,12.00\n", "column:amount"],
    ["a mark that may be for thousands", { total: MONEY }, "id;total\n1;3.125\n", "format:total"],
    ["a date with two readings", { due: DAY }, "due\n01/02/2031\n", "format:due"],
  ])("%s is asked as inferMapping asks it, and nothing comes out meanwhile", async (_, columns, csv, id) => {
    const importer = await onto(columns, csv);
    const { questions } = await inferMapping(csv, { target: { columns } });
    expect(questions.map((question) => question.id)).toEqual([id]);
    expect(importer.questions).toMatchObject(questions);
    expect(importer.summary).toMatch(/^1 question to answer.*The download waits/);
    await expect(importer.csv()).rejects.toThrow("not ready");
    await expect(importer.rows()).rejects.toThrow("not ready");
  });

  test("a date is shown read both ways, and its answer can be changed", async () => {
    const importer = await onto({ due: DAY }, "due\n01/02/2031\n");
    expect(importer.questions[0].choices.map(({ label }) => label).sort()).toEqual([
      "1 February 2031",
      "2 January 2031",
    ]);
    await importer.answer("format:due", "dd/MM/yyyy");
    expect(await importer.csv()).toBe(lines("due", "2031-02-01"));
    await importer.answer("format:due", "MM/dd/yyyy");
    expect(await importer.csv()).toBe(lines("due", "2031-01-02"));
  });

  test("a format that was sure can be set otherwise", async () => {
    const importer = await onto({ n: "float", at: "date" }, "n,at\n1.250,2031-01-01 12:00\n");
    await importer.edit({ kind: "settings", key: "n", settings: { decimal: "," } });
    await importer.edit({ kind: "settings", key: "at", settings: { timeZone: "Europe/Paris" } });
    expect(await importer.rows()).toEqual([{ n: 1250, at: new Date("2031-01-01T11:00Z") }]);
  });

  test("a row that may be a total waits for its answer", async () => {
    const csv = "item,total\nink,1.50\npen,2.25\ncap,4.00\nTotal,9.00\n";
    const importer = await onto({ item: "string", total: MONEY }, csv);
    expect(importer.questions.map(({ id }) => id)).toEqual(["rows:end"]);
    await importer.answer("rows:end", "skip");
    expect((await importer.rows()).map(({ item }) => item)).toEqual(["ink", "pen", "cap"]);
    await importer.answer("rows:end", "keep");
    expect(await importer.rows()).toHaveLength(4);
  });

  test("a loaded schema asks too, and the file may lack one of its columns", async () => {
    const importer = await opened("State,n\nopen,1\n", { loaded: { columns: { state: STATUS, owner: "string" } } });
    expect(importer.questions.map(({ id }) => id)).toEqual(["column:owner"]);
    await importer.source("owner", null);
    expect(await importer.csv()).toBe("State,n\nOpen,1\n");
  });

  test("an answer that the target does not allow is refused, and is no step", async () => {
    const importer = await onto({ n: "int", currency: STATUS }, "n\n1\n");
    expect(await importer.source("currency", { value: "Gone" })).toBe(false);
    expect([importer.session.failure, importer.session.step.edits]).toEqual([expect.stringContaining('"Gone"'), []]);
    await importer.source("currency", { value: "open" });
    expect(await importer.rows()).toEqual([{ n: 1, currency: "Open" }]);
  });
});

describe("a mended cell", () => {
  const columns = { id: "int", amount: MONEY, due: DAY };
  const APRIL = "id,amount,due\n1,,2031-04-01\n2,7.25,tbd\n3,,2031-04-03\n";

  test("belongs to its row, and the next file does not get it", async () => {
    const april = await onto(columns, APRIL);
    await april.mend("amount", "", "450", 2);
    await april.mend("amount", "", "12.5", 4);
    await april.mend("due", "tbd", "2031-05-05", 3);
    expect(await april.csv()).toBe(
      lines("id,amount,due", "1,450.00,2031-04-01", "2,7.25,2031-05-05", "3,12.50,2031-04-03"),
    );
    expect(JSON.stringify(april.mapping)).not.toMatch(/450|12\.5|2031-05-05|aliases/);
    expect((await onto(columns, APRIL, april.mapping)).summary).toBe("3 rows will be left out, of 3 rows.");
  });

  test("is not read with a decimal mark that the file has never shown", async () => {
    const importer = await onto({ id: "int", amount: "float" }, "id;amount\n1;12\n2;\n");
    await importer.mend("amount", "", "1.250", 3);
    expect(importer.session.failure).toContain("Write 1250 for the whole number, or 1.2500 for the fraction");
    await importer.mend("amount", "", "12,50", 3);
    expect(importer.session.failure).toContain("write that as 12.50");
    await importer.mend("amount", "", "12.50", 3);
    expect((await importer.rows()).map(({ amount }) => amount)).toEqual([12, 12.5]);
  });

  test("can stand for all cells with its text, and be taken back", async () => {
    const importer = await onto(columns, APRIL);
    await importer.mend("amount", "", "0");
    expect((await importer.rows()).map(({ amount }) => amount)).toEqual(["0.00", "0.00"]);
    await importer.edit({ kind: "unmend", at: importer.review.mends[0].at });
    expect([importer.review.mends, importer.findings.rowsLeftOut]).toEqual([[], 3]);
  });

  test("is in the cleaned file while another cell of its column stays bad", async () => {
    const fileWith = (cell) => `n,m\n${"5,1\n".repeat(30)}${cell},2\nsoon,3`;
    const importer = await opened(fileWith("6O"));
    await importer.mend("n", "6O", "60", 32);
    expect(await importer.csv()).toBe(fileWith("60"));
  });

  const TEXT = 'Export\r\n\r\nnote;amount;city\r\n"two\r\nlines";x;Köln\r\né;1,50;Graz\r\nlast;x;Wien';
  test.each([
    ["UTF-8", Buffer.from(TEXT)],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
    ["windows-1252", iconv.encode(TEXT, "windows-1252")],
    ["UTF-16", iconv.encode(TEXT, "utf16le", { addBOM: true })],
    ["gzip", gzipSync(TEXT)],
  ])("is found in %s, under a title and after a cell of two lines", async (_, bytes) => {
    const importer = await onto({ note: "string", amount: MONEY, city: "string" }, bytes);
    await importer.edit({ kind: "settings", key: "amount", settings: { decimal: "," } });
    const [{ lines: found }] = importer.findings.causes[0].values;
    expect(found).toEqual([5, 7]);
    await importer.mend("amount", "x", "2,25", 5);
    await importer.mend("amount", "x", "3,75", 7);
    expect(await importer.rows()).toEqual([
      { note: "two\r\nlines", amount: "2.25", city: "Köln" },
      { note: "é", amount: "1.50", city: "Graz" },
      { note: "last", amount: "3.75", city: "Wien" },
    ]);
  });

  test.each([
    [
      "a header that only the target's names show",
      "Summary,,Value\nOpening,,5\nClosing,,9\n\nDue,Text,Amount,Rest\n",
      7,
    ],
    ["no header", "", 2],
  ])("is found under %s", async (_, top, line) => {
    const csv = `${top}2031-04-01,ink,1.50,5\n2031-04-02,pen,tbd,6\n2031-04-03,cap,3.50,7\n`;
    const importer = await onto({ due: DAY, amount: MONEY }, csv);
    for (const [key, field] of [
      ["due", 0],
      ["amount", 2],
    ])
      await importer.source(key, importer.review.matching.headers[field]);
    await importer.mend("amount", "tbd", "2.50", line);
    expect((await importer.rows()).map(({ amount }) => amount)).toEqual(["1.50", "2.50", "3.50"]);
    expect(importer.review.preview.width).toBe(4);
  });

  test("is found far into a file", async () => {
    const rows = Array.from({ length: 200_000 }, (_, at) => `${at},${at % 70_000 === 69_999 ? "?" : at}`);
    const importer = await onto({ id: "int", n: "int" }, lines("id,n", rows.join("\r\n")));
    await importer.mend("n", "?", "139999", 140_001);
    await importer.mend("n", "?", "69999", 70_001);
    expect((await importer.csv()) === lines("id,n", rows.map((_, at) => `${at},${at}`).join("\r\n"))).toBe(true);
  });

  test("gets the quotes or the delimiters that it needs", async () => {
    const target = z.object({ name: z.string().min(2), a: z.number(), b: z.number() });
    const importer = await opened("name,a,b\nx,1,2\nyy\nzz,3,4\nww,5,6\n", { target });
    await importer.edit({ kind: "read", change: { ragged: "pad" } });
    await importer.mend("name", "x", 'Oak, "red"', 2);
    await importer.mend("b", "", "8", 3);
    await importer.mend("a", "", "7", 3);
    expect((await importer.rows()).slice(0, 2)).toEqual([
      { name: 'Oak, "red"', a: 1, b: 2 },
      { name: "yy", a: 7, b: 8 },
    ]);
  });

  test("that is emptied does not take its row along", async () => {
    const importer = await onto({ n: { type: "int", nullable: true } }, "n\n1\nsoon\n2\n");
    await importer.mend("n", "soon", "", 3);
    expect(await importer.rows()).toEqual([{ n: 1 }, { n: null }, { n: 2 }]);
  });
});

describe("a saved mapping", () => {
  const columns = { id: "int", state: { ...STATUS, nullable: true } };
  const CSV = "id,state\n1,shut\n2,test order\n3,dunno\n4,Open\n";

  test("keeps the decisions on values, lists them, and lets each be removed", async () => {
    const first = await onto(columns, CSV);
    await first.assign("state", ["shut"], "Closed");
    await first.assign("state", ["test order"], undefined);
    await first.assign("state", ["dunno"], null);
    const next = await onto(columns, CSV.replace("test order", "Test order"), first.mapping);
    expect([next.summary, await next.csv()]).toEqual(["1 row will be left out, of 4 rows.", await first.csv()]);
    expect(next.review.matching.replacements.map(({ text, member }) => [text, member])).toEqual([
      ["shut", "Closed"],
      ["dunno", null],
      ["test order", undefined],
    ]);
    await next.edit(...["shut", "dunno", "test order"].map((text) => ({ kind: "forget", key: "state", text })));
    expect([next.review.matching.replacements, restOf(next.column("state")).length]).toEqual([[], 3]);
    expect(await next.rows()).toEqual([{ id: 4, state: "Open" }]);
  });

  test.each([
    ["mapping", { columns: { id: "int", amount: MONEY } }],
    ["schema", undefined],
  ])("says so where it fills cells, loaded as a %s", async (_, target) => {
    const loaded = { columns: { id: "int", amount: { ...MONEY, aliases: { "": "450" } } } };
    const importer = await opened("id,amount\n1,\n2,3.50\n", { target, loaded });
    expect((await importer.rows())[0].amount).toBe("450.00");
    expect(importer.summary).toContain("The saved mapping replaces the empty cells in amount.");
    await importer.edit({ kind: "forget", key: "amount", text: "" });
    expect(await importer.rows()).toEqual([{ id: 2, amount: "3.50" }]);
  });
});

describe("values", () => {
  const countsIn = async (importer) =>
    (await importer.csv())
      .trim()
      .split("\n")
      .slice(1)
      .reduce((counts, line) => Object.assign(counts, { [line.slice(2)]: (counts[line.slice(2)] ?? 0) + 1 }), {});
  const assignRest = (importer, member) =>
    importer.assign(
      "state",
      restOf(importer.column("state")).map(({ text }) => text),
      member,
    );

  test("a member that was named is no part of the rest, and is spelled as it was typed", async () => {
    const importer = await opened(repeated({ closed: 10, shut: 5, open: 9, new: 6 }));
    await importer.assign("state", ["shut"], "Closed");
    await assignRest(importer, "Open");
    expect(await countsIn(importer)).toEqual({ Closed: 15, Open: 15 });
  });

  test("the rest leaves a value that has a suggestion", async () => {
    const importer = await onto({ id: "int", state: STATUS }, repeated({ Shipped: 20, Shiped: 1, other: 2 }));
    await assignRest(importer, "Open");
    expect(importer.summary).toContain('left out: "Shiped" in state.');
    expect((await importer.rows()).filter(({ state }) => state === "Open")).toHaveLength(2);
  });

  test("what counts as no value is emptied, and no other word for that", async () => {
    const fileWith = (state, pets) =>
      `n,state,pets\n${"1,Oak,Cat;Dog\n2,Elm,Dog\nNA,Oak,Dog;Cat\n4,Elm,Cat\n".repeat(10)}${`3,${state},${pets}\n`.repeat(2)}`;
    const importer = await opened(fileWith("dunno", "Cat;Ghost"));
    await importer.assign("state", ["dunno"], null);
    await importer.assign("pets", ["Ghost"], null);
    expect(await importer.csv()).toBe(fileWith("", "Cat"));
  });

  test("under a loaded schema, a new value can be kept as it is", async () => {
    const importer = await opened(repeated({ Open: 2, Waiting: 1 }), { loaded: { columns: { state: STATUS } } });
    await importer.assign("state", ["Waiting"], "Waiting");
    expect(await countsIn(importer)).toEqual({ Open: 2, Waiting: 1 });
    expect(importer.mapping.columns.state.members).toEqual([...STATUS.members, "Waiting"]);
  });

  test("a renamed member keeps its number", async () => {
    const state = { type: "enum", members: { Low: 1, High: 9 }, aliases: { hi: 9 } };
    const importer = await opened(repeated({ Low: 1, High: 1, hi: 1 }), { loaded: { columns: { state } } });
    await importer.assign("state", ["High"], "Top");
    expect([importer.mapping.columns.state.members, await countsIn(importer)]).toEqual([
      { Low: 1, Top: 9 },
      { Low: 1, Top: 2 },
    ]);
  });
});

describe("a change that is changed back", () => {
  test("of a source keeps the decisions, and the columns passed over keep their match", async () => {
    const csv = "id,state,due,other\n1,shut,01/02/2031,shut\n2,Open,03/04/2031,Open\n";
    const importer = await onto({ id: "int", state: STATUS, due: DAY }, csv);
    await importer.source("state", "state");
    await importer.answer("format:due", "dd/MM/yyyy");
    await importer.assign("state", ["shut"], "Closed");
    const before = await importer.csv();
    for (const header of ["id", "due", "other"]) {
      await importer.source("state", header);
      expect(importer.review.matching.matches.map(({ source }) => source)).toEqual(["id", header, "due"]);
    }
    expect(importer.summary).toContain('left out: "shut" in state');
    for (const header of ["other", "due"]) await importer.source("due", header);
    await importer.source("state", "state");
    expect([before, await importer.csv()]).toEqual(
      Array(2).fill(lines("id,state,due", "1,Closed,2031-02-01", "2,Open,2031-04-03")),
    );
  });

  test.each([
    ["a type", { kind: "type", key: "state", type: "string" }, { kind: "type", key: "state", type: "enum" }],
    [
      "an encoding",
      { kind: "read", change: { encoding: "koi8-r" } },
      { kind: "read", change: { encoding: undefined } },
    ],
    ["a delimiter", { kind: "read", change: { delimiter: ";" } }, { kind: "read", change: { delimiter: undefined } }],
  ])("of %s keeps the decisions", async (_, there, back) => {
    const importer = await opened(repeated({ Geöffnet: 10, öffen: 5, zu: 9 }));
    await importer.assign("state", ["öffen"], "Geöffnet");
    await importer.edit(there);
    expect(await importer.csv()).not.toBe(repeated({ Geöffnet: 15, zu: 9 }));
    await importer.edit(back);
    expect(await importer.csv()).toBe(repeated({ Geöffnet: 15, zu: 9 }));
  });
});

test.each(["string", "enum", "list", "category", "int", "bigint", "float", "decimal", "boolean", "date"])(
  "a column of any type can be given the type %s",
  async (type) => {
    const importer = await opened(`a,b,c,d\n${"1.50,Oak,7,2031-04-01\n2.25,Elm,8,2031-04-02\n".repeat(9)}`);
    for (const key of "abcd")
      expect([await importer.edit({ kind: "type", key, type }), importer.session.failure]).toEqual([true, ""]);
    expect(importer.review.columns.map(({ spec }) => (spec.separator ? "list" : spec.type))).toEqual(
      Array(4).fill(type),
    );
  },
);

describe("the check", () => {
  test.each([
    ["", "This file is empty."],
    ["\n \n", "This file is empty."],
    ["id,n\n", "This file has no rows."],
  ])("of %j lets nothing out", async (csv, words) => {
    for (const setup of [{}, { target: { columns: { id: "int" } } }]) {
      const { session, summary } = await opened(csv, setup);
      expect([session.failure + summary, session.outcome]).toEqual([words, undefined]);
    }
  });

  test("counts the rows that cannot be read, and shows the field that is too many", async () => {
    const row = (width) => Array.from({ length: width }, (_, at) => `c${at}`).join();
    const importer = await opened(
      lines(row(30), ...Array(5).fill(row(30).replace(/c/g, "")), `${row(30).replace(/c/g, "")},extra`),
    );
    const { cells, blamed } = importer.findings.causes[0].row;
    expect([importer.findings.rows, cells[blamed]]).toEqual([6, "extra"]);
  });

  test("speaks to the person with the file", async () => {
    const importer = await onto({ n: "int", due: DAY }, "n,due\n1,2031-04-01\nTBD,TBD\n");
    expect(importer.findings.causes.map(({ problem }) => problem)).toEqual([
      '"TBD" in n cannot be read as a whole number.',
      '"TBD" in due cannot be read as a date.',
    ]);
  });

  test("has the rules of a validator, and the rows that it refuses can be saved", async () => {
    const target = z
      .object({ email: z.email().min(6), age: z.int().min(18) })
      .transform(({ email, age }) => `${email} ${age}`);
    const csv = "Report\n\nemail,age\na@example.com,30\nnone,40\nb@example.com,x\nc@example.com,7\n";
    const importer = await opened(csv, { target, writesCsv: false });
    expect([importer.summary, await importer.rows()]).toEqual([
      "3 rows will be left out, of 4 rows.",
      ["a@example.com 30"],
    ]);
    expect(importer.findings.causes.map(({ count }) => count)).toEqual([1, 1, 1]);
    expect(await importer.rejects()).toBe(csv.replace("a@example.com,30\n", ""));
  });

  test("holds for the import: a row that the validator refuses only then is an error", async () => {
    let isStrict = false;
    const target = z.object({ n: z.number().refine(() => !isStrict) });
    const importer = await opened("n\n1\n", { target, writesCsv: false });
    isStrict = true;
    await expect(importer.rows()).rejects.toThrow("is refused");
  });
});

test("the next file does not cut an import short", async () => {
  const { session } = await opened("n\n1\n2\n", { target: { columns: { n: "int" } } });
  const rows = await session.withOutcome("Importing", async (outcome, hooks) => {
    const taken = [];
    for await (const { n } of await session.rowsOf(outcome, hooks)) {
      void session.open(new File(["n\n3\n"], "next.csv"), outcome.step.setup);
      taken.push(n);
    }
    return taken;
  });
  await session.settled();
  expect([rows, session.step.file.name, session.step.findings.rows]).toEqual([[1, 2], "next.csv", 1]);
});

test("an edit during a download waits for it, and a cancelled download says so", async () => {
  const importer = await opened(repeated({ Oak: 9, Elm: 9 }));
  const [csv] = await Promise.all([importer.csv(), importer.assign("state", ["Elm"], "Oak")]);
  expect([csv, await importer.csv()]).toEqual([repeated({ Oak: 9, Elm: 9 }), repeated({ Oak: 18 })]);
  const { session } = importer;
  const writing = session.withOutcome("Writing", (outcome, hooks) => {
    session.cancel();
    return session.write(outcome, hooks, {});
  });
  expect([await writing, session.status]).toEqual([undefined, "Cancelled."]);
});

test("a short row and a long row are two things to mend", async () => {
  const { findings } = await onto({ a: "int", b: "int" }, `a,b\n${"1,2\n".repeat(5)}3\n4,5,6\n7,8\n`);
  expect(findings.causes.map(({ problem, count }) => [problem, count])).toEqual([
    ["The row has 1 field, but the header has 2.", 1],
    ["The row has 3 fields, but the header has 2.", 1],
  ]);
});

// Where a value could be lost or misplaced with no word. `fixtures/faults.ts` has one case of each kind as a command.
import { check, defineEnum, inferSchema, loadSchema, parse, readTable, stringify } from "enumcsv";
import { describe, expect, test } from "vitest";
import { counted } from "../support/cases.ts";
import { cleaned, errorOf } from "../support/reading.ts";

describe("the option header", () => {
  const columns = { id: "int", name: { type: "string", from: "Full Name" } };
  const row = { id: 1, name: "Elm" };
  test.each([
    [["name", "id"], "Elm,1"],
    [["Name", "ID"], "Elm,1"],
    [["name", "Number"], "Elm,1"],
    [["Number", "Tree"], "1,Elm"],
  ])("%j puts each value under its own name", (header, line) => {
    const table = parse("id,name\n1,Elm", { columns: { id: "int", name: "string" } });
    const texts = [stringify([row], { header }), stringify(table, { header })];
    for (const rows of [[row], [[1, "Elm"]], table]) texts.push(stringify(rows, { columns, header }));
    expect(new Set(texts)).toEqual(new Set([`${header}\r\n${line}\r\n`]));
  });

  test("knows a column by its from too", () => {
    expect(stringify([row], { columns, header: ["Full Name", "Number"] })).toBe("Full Name,Number\r\nElm,1\r\n");
  });
});

test("the writer warns of a column that no row has, unless it is optional", () => {
  const warnings = [];
  const columns = { a: "int", b: "int", c: { type: "int", optional: true }, d: "int" };
  stringify([{ a: 1 }, new Map([["b", 2]])], { columns, onWarning: (text) => warnings.push(text) });
  expect(warnings).toEqual([expect.stringContaining('the key "d"')]);
});

test.each([
  [{ make: "Oak" }, /JSON.stringify/],
  [["a"], /separator/],
  [new Date(Number.NaN), /null/],
])("%o cannot be written, and gets a hint", (v, hint) => {
  expect(errorOf(() => stringify([{ v }])).hint).toMatch(hint);
});

describe("an optional column that the file lacks", () => {
  const warningsFor = (key, header) =>
    parse(`sku,${header}\nA1,2\n`, { columns: { sku: "string", [key]: { type: "string", optional: true } } }).warnings;

  test.each([
    ["currency", "Curency"],
    ["quantity", "Qty"],
    ["phone", "Phone Number"],
    ["description", "Desc."],
    ["unitPrice", "Price"],
    ["zipcode", "Zip Cod"],
  ])("%s is warned of beside %s", (key, header) => {
    expect(warningsFor(key, header)).toEqual([expect.stringMatching(`"${key}".*"${header}"`)]);
  });

  test.each([
    ["date", "rate"],
    ["count", "country"],
    ["address2", "address1"],
    ["end_date", "start_date"],
    ["sku_note", "colour"],
    ["lat", "lon"],
  ])("%s is not beside %s", (key, header) => expect(warningsFor(key, header)).toEqual([]));
});

describe("a header that is repeated or empty", () => {
  const april = "Key,Label,Label,\nP-1,ui,bug,odd\n";

  test("is found by name and occurrence, also in what was written", async () => {
    const options = loadSchema(await inferSchema(april));
    const table = parse("New,Label,,Key,Label\nx,ui,odd,P-1,bug\n", options);
    expect([...table]).toEqual([{ Key: "P-1", Label: "ui", Label_2: "bug", column4: "odd" }]);
    expect([...parse(stringify(table), options)]).toEqual([...table]);
  });

  test("fails the check where it comes oftener or less often", async () => {
    const options = { ...loadSchema(await inferSchema(april)), strict: true };
    expect((await check("Key,Label,Label,Label,\nP-1,a,b,c,d\n", options)).objections).toHaveLength(1);
    await expect(check("Key,Label,Note,\nP-1,a,b,c\n", options)).rejects.toMatchObject({ column: "Label_2" });
  });
});

describe("a number with zeros after its point", () => {
  test.each(["exact", "style", "loose"])("is its member under the match %s", (match) => {
    const type = defineEnum({ Poor: 1, Best: 10, Refused: -7 }, { accept: "value", match });
    const v = { type, nullable: true, nullValues: ["99"] };
    expect(parse("v\n1.0\n10.00\n-7.0\n99.0\n10\n", { columns: { v } }).columns.v.slice()).toEqual([
      1,
      10,
      -7,
      null,
      10,
    ]);
  });

  test("stays another member where the enum tells them apart", () => {
    const type = defineEnum({ "1.0": 5, Old: 1 }, { accept: "value" });
    expect([type.parse("1.0"), type.parse("1"), defineEnum(["1"]).tryParse("1.0")]).toEqual([5, 1, undefined]);
  });

  test("is the null value that it equals", () => {
    const v = { type: "float", decimal: ",", nullable: true, nullValues: ["-99", "9,90"] };
    const { columns } = parse("k;v\nx;-99,00\nx;9,9\nx;-990\nx;-99,01\n", { columns: { v } });
    expect(columns.v.slice()).toEqual([null, null, -990, -99.01]);
  });
});

describe("infer", () => {
  test.each([[{ K: 9, 1: 9, 2: 9 }], [{ 1: 30, 2: 30, 3: 30, Crew: 8 }]])("takes %j for an enum", async (counts) => {
    const { columns, notes } = await inferSchema(counted(counts));
    expect([columns.v.type, notes.join().includes("no value")]).toEqual(["enum", false]);
  });

  test("finds NULL in free text of any length, and leaves the name Null", async () => {
    const texts = Array.from({ length: 40_000 }, (_, at) => ["NULL", "Null"][at] ?? `text ${at.toString(36)}`);
    expect((await inferSchema(`v\n${texts.join("\n")}`)).columns.v).toEqual({
      type: "string",
      nullable: true,
      nullValues: ["NULL"],
    });
  });
});

test.each([
  ["\n\n<!-- login -->\n<HTML lang=en>\n<body>a,b</body>\n", "HTML"],
  ['<?xml version="1.0"?>\n<Error/>\n', "XML"],
  ['{"error": "not found"}', "JSON"],
])("%j is named for what it is", async (text, name) => {
  expect(errorOf(() => parse(text)).problem).toContain(name);
  expect(parse(text, { delimiter: "\t", quote: null }).headers).toHaveLength(1);
});

test("lines without their ends are named in the error for a column too", async () => {
  await expect(readTable(["id,state", "1,open"], { columns: { state: "string" } })).rejects.toThrow("line break");
  expect((await readTable(["id,st", "ate\n1,open"])).warnings).toEqual([]);
});

describe("clean", () => {
  const tree = defineEnum(["Oak", "Elm", "+"]);

  test("stops where a respelled row would be taken for the header", async () => {
    const options = { header: true, repeatedHeaders: "skip", columns: { Oak: tree, Elm: tree } };
    const text = `Oak,Elm\n${"Elm,Oak\n".repeat(20_000)}OAK,ELM\n`;
    await expect(cleaned(text, options)).rejects.toThrow("20000 rows, not 20001");
  });

  test("goes on after a broken quote in a skipped row, as long as no row is lost", async () => {
    const { report } = await cleaned('size,tree\n"in,name\n1,OAK\n', { skipRows: 1, columns: { tree } });
    expect(report.rows).toBe(1);
  });

  test("writes a guarded label, and a list that starts with its separator, so that they read back", async () => {
    const columns = { tree, all: { type: defineEnum(["Oak"]), separator: "+" } };
    const { bytes } = await cleaned("tree,all\n+,+oak\n", { columns });
    expect([String(bytes), ...parse(bytes, { columns })]).toEqual(["tree,all\n'+,Oak\n", { tree: "+", all: ["Oak"] }]);
  });
});

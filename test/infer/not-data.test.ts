import { check, inferSchema, loadSchema, parse } from "enumcsv";
import { describe, expect, test } from "vitest";
import { cleaned, errorOf } from "../support/reading.ts";

const BODY = Array.from({ length: 12 }, (_, at) => `${at + 1},${["oak", "elm"][at % 2]},${at + 3}.5\n`).join("");
const HEADER = "id,tree,height\n";

describe("infer", () => {
  test.each([
    ["a units row", `${HEADER},,m\n${BODY}`, { skipRows: 1 }],
    [
      "a survey's three header rows",
      `${HEADER}Number,Which tree is it?,How tall is it?\n"{""ImportId"":""a""}","{""ImportId"":""b""}","{""ImportId"":""c""}"\n${BODY}`,
      { skipRows: 2 },
    ],
    ["a totals row", `${HEADER}${BODY}Total,,108\n`, { skipFooter: 1 }],
    ["a footer", `${HEADER}${BODY}\nSource: the forest office\nPrinted on Tuesday\n`, { skipFooter: 2 }],
    ["a repeated header", HEADER + BODY.replace("7,oak", `${HEADER}7,oak`), { repeatedHeaders: "skip" }],
    ["no header", BODY, { header: false }],
  ])("finds %s", async (_, csv, options) => {
    const schema = await inferSchema(csv);
    expect(schema).toMatchObject(options);
    expect(Object.values(schema.columns).map((spec) => spec.type ?? spec)).toEqual(["int", "enum", "float"]);
    expect(parse(csv, loadSchema(schema)).length).toBe(12);
    expect(schema.notes.length).toBeGreaterThan(0);
  });

  test("leaves a plain file alone", async () => {
    expect(Object.keys(await inferSchema(HEADER + BODY)).sort()).toEqual(["columns", "version"]);
  });
});

test("a first table is never passed over as titles", async () => {
  const csv = "tree,count\noak,1\nelm,2\nash,3\n\nid,plot,soil,slope\n1,a,clay,3\n2,b,sand,4\n3,c,clay,5\n4,d,loam,6\n";
  expect(errorOf(() => parse(csv))).toMatchObject({ code: "field_count", line: 6 });
});

test("check lists the rows with a delimiter too many", async () => {
  const { problems } = await check("id,name,note\n1,oak,\n2,red, oak,\n3,elm,\n", {});
  expect(problems).toMatchObject([{ code: "field_count", count: 1, lines: [3] }]);
});

test("clean keeps the rows that are no data, and so do its rejects", async () => {
  const csv = `${HEADER},,m\n1,OAK,2\n2,ash,3\n${HEADER}3,oak,4\nTotal,,9\n`;
  const options = loadSchema({
    skipRows: 1,
    skipFooter: 1,
    repeatedHeaders: "skip",
    onInvalid: "skip",
    columns: { tree: { type: "enum", members: ["Oak"] } },
  });
  const rejects = [];
  const { bytes } = await cleaned(csv, { ...options, onRejects: (part) => rejects.push(Buffer.from(part)) });
  expect(String(bytes)).toBe(`${HEADER},,m\n1,Oak,2\n${HEADER}3,Oak,4\nTotal,,9\n`);
  expect([...parse(String(Buffer.concat(rejects)).replace("ash", "oak"), options)]).toEqual([{ tree: "Oak" }]);
});

describe("messages", () => {
  test("keep the cause apart from the advice", () => {
    const { problem, hint, reason } = errorOf(() => parse(`${HEADER}${BODY}Printed on Tuesday\n`));
    expect(problem).toBe("The row has 1 field, but the header has 3.");
    expect(hint).toMatch(/skipFooter.*"pad"/);
    expect(reason).toBe(`${problem} ${hint}`);
  });

  test("do not advise what is set", () => {
    const [error] = parse(`${HEADER}1,oak\n`, { onInvalid: "skip", delimiter: "," }).errors;
    expect(error.hint).not.toMatch(/onInvalid|set delimiter/);
  });

  test("give the header beside the key, and show what cannot be seen", () => {
    const { problem } = errorOf(() => parse("Tree height\n1\u200b\n", { columns: { h: { type: "int", from: 0 } } }));
    expect(problem).toBe('"1\\u200b" in h (the column "Tree height") is not a whole number.');
  });
});

test.each([
  ["a row just above has the same words", "name,note\nAl,x\nJean de la Fontaine,\nBo,x\nJean de la Fontaine,\n"],
  ["no row has a second cell", "name,note\nAl,\nBo,\nCy,\nJean de la Fontaine,\n"],
  [
    "an earlier row has the same words",
    `name,note\nJean de la Fontaine,\n${"Al,x\n".repeat(40)}Jean de la Fontaine,\n`,
  ],
])("a last row of words alone is data where %s", async (_, text) => {
  expect((await inferSchema(text)).skipFooter).toBeUndefined();
});

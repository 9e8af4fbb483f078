import { inspect } from "node:util";
import { defineEnum, parse, readBatches, readTable } from "enumcsv";
import { expect, test } from "vitest";
import { collect, cut, errorOf } from "../support/reading.ts";

const tree = defineEnum(["Oak", "Elm"]);

test("columns give values, nulls, counts and the uses of a fallback", () => {
  const { columns } = parse('t,n,s\nelm,1,a\n,,""\nash,x,\nELM,4,é🌲\noak,5,b', {
    columns: {
      t: { type: tree, nullable: true, fallback: "Oak" },
      n: { type: "int", fallback: null },
      s: { type: "string", nullable: true },
    },
  });
  expect([...columns.t.ordinals]).toEqual([1, 255, 0, 1, 0]);
  expect([columns.t.counts(), columns.t.fallbackCount, columns.n.fallbackCount]).toEqual([[2, 2], 1, 2]);
  expect([columns.n.slice(), [...columns.n.values], columns.n.isNull(1)]).toEqual([
    [1, null, null, 4, 5],
    [1, 0, 0, 4, 5],
    true,
  ]);
  expect([3, 0, 2, 1].map((row) => columns.s.get(row))).toEqual(["é🌲", "a", null, ""]);
  expect(columns.s.slice(-2, 9)).toEqual(["é🌲", "b"]);
  for (const column of Object.values(columns))
    for (const row of [-1, 5, 0.5]) expect(() => column.get(row)).toThrow(RangeError);
});

test("category ordinals are stable across batches, and nulls survive their widening", async () => {
  const labels = Array.from({ length: 600 }, (_, at) => (at % 7 === 0 ? null : `c${at}`));
  const chunks = cut(`k,v\n${labels.map((label) => `1,${label ?? ""}\n`).join("")}`, [500]);
  const options = { columns: { v: { type: "category", nullable: true } } };
  const batches = await collect(readBatches(chunks, options));
  const { v } = (await readTable(chunks, options)).columns;
  expect([batches[0].columns.v.ordinals.BYTES_PER_ELEMENT, v.ordinals.BYTES_PER_ELEMENT]).toEqual([1, 2]);
  expect(batches.flatMap((batch) => batch.columns.v.slice())).toEqual(labels);
  expect(v.slice()).toEqual(labels);
  expect(batches[0].columns.v.labels).toEqual(batches[0].columns.v.slice().filter(Boolean));
});

test("a skipped row leaves no category behind", () => {
  const { c } = parse("c,n\nRED,x\nblue,1\nRed,2\n", {
    columns: { c: "category", n: "int" },
    onInvalid: "skip",
  }).columns;
  expect([c.labels, c.counts()]).toEqual([
    ["blue", "Red"],
    [1, 1],
  ]);
});

test("batches stay valid when the kernel's memory grows, and two readers can take turns", async () => {
  const csv = `t,s\n${"elm,a\n".repeat(100)}oak,${"x".repeat(12e6)}\n`;
  const [one, other] = [
    readBatches(cut(csv, [1e5]), { columns: { t: tree, s: "string" } }),
    readBatches(cut(`s\n${"b\n".repeat(200)}`, [150])),
  ];
  const [first, otherFirst] = [(await one.next()).value, (await other.next()).value];
  const [last] = await collect(one);
  expect([first.columns.t.counts(), first.columns.s.get(99), last.columns.s.get(0).length]).toEqual([
    [0, 100],
    "a",
    12e6,
  ]);
  expect([otherFirst, ...(await collect(other))].flatMap((batch) => batch.columns.s.slice())).toEqual(
    Array(200).fill("b"),
  );
});

test("rows of a large table have their keys as plain text, whatever those are", () => {
  const keys = ["__proto__", '"}); throw 1; ({"', "a\u2028b", "constructor", "7"];
  const header = keys.map((key) => `"${key.replaceAll('"', '""')}"`).join();
  const rows = [...parse(`${header}\n${"a,b,c,d,e\n".repeat(2000)}`)];
  expect(keys.map((key) => Object.getOwnPropertyDescriptor(rows[1999], key).value)).toEqual(["a", "b", "c", "d", "e"]);
  expect(Object.getPrototypeOf(rows[0])).toBe(Object.prototype);
});

test("repeated and empty header names lose no data", () => {
  expect([...parse(" a ,a,,a_2,column3\n1,2,3,4,5\n")]).toEqual([
    { a: "1", a_3: "2", column3_2: "3", a_2: "4", column3: "5" },
  ]);
});

test("from takes a name, an index or a pattern, and an exact name beats a loose one", () => {
  const columns = { a: { type: "int", from: "A b" }, b: { type: "int", from: /^tot/gi }, c: { type: "int", from: -3 } };
  expect([...parse("a_b,A b,Total\n1,2,3\n", { columns })]).toEqual([{ a: 2, b: 3, c: 1 }]);
  expect(errorOf(() => parse("a_b,A b\n1,2\n", { columns: { ab: "int" } })).code).toBe("ambiguous_column");
  expect(errorOf(() => parse("status\n", { columns: { stats: "int" } }))).toMatchObject({
    code: "missing_column",
    suggestion: "status",
  });
});

test("header false gives arrays, and a list names the columns", () => {
  expect([...parse("1,2\n3,4", { header: false })]).toEqual([
    ["1", "2"],
    ["3", "4"],
  ]);
  expect([...parse("1,2\n", { header: ["a", "b"], columns: { b: "int" } })]).toEqual([{ b: 2 }]);
});

test("keepOtherColumns adds the rest as untouched text, in the file's order", () => {
  const [row] = parse("x,Tree,t\nNA,ELM,007\n", {
    columns: { t: { type: tree, from: "Tree" } },
    keepOtherColumns: true,
    nullValues: ["NA"],
  });
  expect(Object.entries(row)).toEqual([
    ["x", "NA"],
    ["t", "Elm"],
    ["t_2", "007"],
  ]);
});

test("an empty file is an empty table, unless columns were asked for", async () => {
  expect(parse("")).toMatchObject({ length: 0, headers: [] });
  expect(await collect(readBatches("a,b\n"))).toMatchObject([{ length: 0, headers: ["a", "b"] }]);
  expect(errorOf(() => parse("\ufeff\n\n", { columns: { a: "int" } }))).toMatchObject({
    code: "missing_column",
    message: expect.stringContaining("empty"),
  });
});

test("a row may leave out the last columns only if they have no name", () => {
  expect([...parse('a,"",\n1\n')]).toEqual([{ a: "1", column2: "", column3: "" }]);
  expect(errorOf(() => parse('a, "b\n1\n', { skipInitialSpace: false })).code).toBe("field_count");
});

test("console.log shows the first rows of a table or a column", () => {
  const table = parse(`t\n${"ELM\n".repeat(12)}ash\n`, { columns: { t: tree }, onInvalid: "skip" });
  const shown = (value) => inspect(value).replace(/\s+/g, " ");
  expect(shown(table)).toBe(`Table(12) [ ${Array(10).fill("{ t: 'Elm' }").join(", ")} ] and 2 more skipped: 1 bad row`);
  expect(shown(parse("n\n1\n", { columns: { n: "int" } }).columns)).toBe("{ n: Column<int>(1) [ 1 ] }");
});

import { defineEnum, parse, readBatches, readTable } from "enumcsv";
import { expect, test } from "vitest";
import { runInNode } from "../support/node.ts";
import { cut, errorOf } from "../support/reading.ts";

test.each([
  ["an unclosed quote", `'k,v\\n1,"'`, `"a,b\\n".repeat(1e4)`, "{}", /never closed.*maxRecordBytes/],
  [
    "an unclosed quote, with bad rows skipped",
    `'k,v\\n1,"'`,
    `"a,b\\n".repeat(1e4)`,
    `{ onInvalid: "skip" }`,
    /maxRecordBytes/,
  ],
  ["a record", `"k,v\\n1,"`, `"x".repeat(1e4)`, "{}", /maxRecordBytes/],
  ["columns in the header", `"k"`, `",c".repeat(1e4)`, "{}", /maxRecordBytes/],
  ["columns in a row", `"k,v\\n" + "1,2\\n".repeat(99)`, `",".repeat(1e4)`, "{}", /maxRecordBytes/],
  [
    "categories",
    `"v\\n"`,
    `Array.from({ length: 1e3 }, () => "c" + count++ + "\\n").join("")`,
    `{ columns: { v: "category" } }`,
    /maxCategories/,
  ],
  [
    "long categories",
    `"v\\n"`,
    `"é".repeat(2e3) + count++ + "\\n"`,
    `{ columns: { v: { type: "category", match: "exact" } } }`,
    /maxCategories/,
  ],
])("%s without end: refused in a small heap", (_, head, chunk, options, reason) => {
  const source = `let count = 0; function* chunks() { yield ${head}; for (;;) yield ${chunk}; }
    try { for await (const batch of enumcsv.readBatches(chunks(), ${options})); } catch (error) { print({ ...error }); }`;
  expect(runInNode(source, ["--max-old-space-size=256"])).toMatchObject({
    code: "limit_exceeded",
    reason: expect.stringMatching(reason),
  });
});

test("each limit allows exactly its number", () => {
  const limits = [
    ["maxRecordBytes", 5],
    ["maxColumns", 2],
    ["maxCategories", 3],
  ];
  const read = (name, value) => parse("k,v\r\n1,a\r\n2,bcd\r\n3,e\r\n", { columns: { v: "category" }, [name]: value });
  expect(limits.map(([name, value]) => read(name, value).length)).toEqual([3, 3, 3]);
  expect(
    limits.map(([name, value]) => errorOf(() => read(name, value - 1))).map(({ code, line }) => `${code} ${line}`),
  ).toEqual(["limit_exceeded 3", "limit_exceeded 1", "limit_exceeded 4"]);
});

test("a field of 15 MB arrives whole in chunks of 1 KB", async () => {
  const table = await readTable(cut(`k,v\n1,"${'a""\n'.repeat(3.75e6)}"\n2,b,c\n`, [1024]), { onInvalid: "skip" });
  expect(table.columns.v.get(0) === 'a"\n'.repeat(3.75e6)).toBe(true);
  expect(table.errors).toMatchObject([{ line: 3.75e6 + 3 }]);
});

test.each(["1\n", "x,y\n", '"a"b,1\n', '1,"a\n'])("a file of nothing but the bad row %j is counted exactly", (row) => {
  expect(parse(`a,b\n${row.repeat(300_000)}`, { columns: { a: "int" }, onInvalid: "skip" })).toMatchObject({
    length: 0,
    errorCount: 300_000,
  });
});

test("20,000 columns are read, by name and from short rows", () => {
  const names = Array.from({ length: 20_000 }, (_, at) => `col_${at}`);
  const columns = Object.fromEntries(
    names.map((_, at) => [`Col${at}`, { type: at % 2 ? "int" : "category", nullable: true }]),
  );
  const table = parse(`${names}\n${`${[...names.keys()]}\n`.repeat(5)}${"7\n".repeat(50)}`, { columns, ragged: "pad" });
  expect([table.length, table.columns.Col19999.slice(4, 6), table.columns.Col0.counts()]).toEqual([
    55,
    [19999, null],
    [5, 50],
  ]);
});

test("thousands of columns can share one large enum", () => {
  const type = defineEnum(Array.from({ length: 50_000 }, (_, at) => `Member${at}`));
  const columns = Object.fromEntries(Array.from({ length: 2000 }, (_, from) => [from, { type, from }]));
  expect(parse(Array(2000).fill("member_7").join(), { columns, header: false }).columns[1999].get(0)).toBe("Member7");
});

test("lines and offsets are right past 4 GB", async () => {
  const chunk = Buffer.from(`1,${"x".repeat(1021)}\n`.repeat(1024));
  const batches = readBatches(["k,v\n", ...Array(4100).fill(chunk), "bad\n"], { columns: {}, onInvalid: "skip" });
  const errors = [];
  for await (const batch of batches) errors.push(...batch.errors);
  expect(errors).toMatchObject([{ line: 4100 * 1024 + 2, offset: 4100 * 2 ** 20 + 4 }]);
});

test("a kept string does not keep its batch", () => {
  const source = `const kept = [];
    const chunk = Array.from({ length: 5000 }, (_, at) => at + "x".repeat(100)).join("\\n") + "\\n";
    for await (const batch of enumcsv.readBatches(Array(200).fill(chunk), { header: false })) kept.push([...batch][0][0]);
    gc(); print([kept.length, process.memoryUsage().heapUsed]);`;
  const [kept, heapUsed] = runInNode(source, ["--expose-gc"]);
  expect(kept).toBeGreaterThanOrEqual(200);
  expect(heapUsed).toBeLessThan(25e6);
});

test("rows and lines are counted right where windows have grown, and rows then get short or hold line breaks", () => {
  const parts = [
    [`1,${"x".repeat(90)}\n`, 80_000, 1],
    ["1,\n", 700_000, 1],
    [`1,"${"x".repeat(40)}\r\n\r${"x".repeat(40)}"\r\n`, 80_000, 3],
    [`1,"${"x".repeat(400)}\n"\n`, 10_000, 2],
  ];
  const text = `k,v\n${parts.map(([row, count]) => `${row.repeat(count)}bad,\n`).join("")}`;
  let line = 1;
  const lines = parts.map(([, count, linesEach]) => {
    line += count * linesEach + 1;
    return line;
  });
  const table = parse(text, { columns: { k: "int" }, onInvalid: "skip" });
  expect([table.length, table.errors.map((error) => error.line)]).toEqual([870_000, lines]);
});

test("a broken quote that shows only beyond the limit is blamed alike in any chunks, though its row may be a footer", async () => {
  const bytes = Buffer.from(`a\n"b\n${"c".repeat(70)}\nd"e\n`);
  for (const source of [bytes, cut(bytes, [1])])
    await expect(readTable(source, { header: false, skipFooter: 3, maxRecordBytes: 60 })).rejects.toMatchObject({
      code: "limit_exceeded",
      line: 2,
    });
});

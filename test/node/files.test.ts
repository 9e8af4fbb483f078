import { readdirSync } from "node:fs";
import { check, count, defineEnum, inferSchema, loadSchema, readBatches, readTable } from "enumcsv";
import { fromFiles } from "enumcsv/node";
import { expect, test } from "vitest";
import { cleaned, collect } from "../support/reading.ts";
import { scratchFolder } from "../support/scratch.ts";

const scratch = scratchFolder();
let written = 0;
const filesOf = (...texts) => fromFiles(texts.map((text) => scratch.write(`f${written++}.csv`, text)));
const tree = defineEnum(["Oak", "Elm"]);

test("columns are matched by name, and category ordinals run on", async () => {
  const source = filesOf("id,kind\n1,Ash\n2,yew\n", "KIND;Id\nYEW;3\n;4\nfir;5\n");
  const table = await readTable(source, { columns: { id: "int", kind: { type: "category", nullable: true } } });
  expect([table.columns.id.slice(), table.columns.kind.labels, [...table.columns.kind.ordinals]]).toEqual([
    [1, 2, 3, 4, 5],
    ["Ash", "yew", "fir"],
    [0, 1, 1, 255, 2],
  ]);
});

test("a column that only some files have is kept, with a warning", async () => {
  const table = await readTable(filesOf("a,b\n1,2\n", "", "c,A\nx,3\n"));
  expect([...table]).toEqual([
    { a: "1", b: "2", c: null },
    { a: "3", b: null, c: "x" },
  ]);
  expect(table.warnings).toEqual([
    expect.stringContaining("The file is empty"),
    expect.stringContaining('"b" is missing from 1 file'),
    expect.stringContaining('"c"'),
  ]);
});

test("errors name their file", async () => {
  const source = filesOf("k,tree\n1,ash\n", "tree,k\noak,1\nash,2\n");
  const [first, second] = [written - 2, written - 1].map((number) => scratch.path(`f${number}.csv`));
  expect((await readTable(source, { columns: { tree }, onInvalid: "skip" })).errors).toMatchObject([
    { file: first, line: 2 },
    { file: second, line: 3 },
  ]);
  expect((await check(source, { columns: { tree } })).problems).toMatchObject([
    { lines: [2, 3], files: [first, second] },
  ]);
  await expect(readTable(source, { columns: { girth: "int" } })).rejects.toMatchObject({
    code: "missing_column",
    file: first,
  });
  await expect(cleaned(source, {})).rejects.toMatchObject({ code: "bad_option" });
});

test("limit, batchSize and progress span the files, of which one is open", async () => {
  const source = filesOf(...Array.from({ length: 300 }, (_, at) => `n,k\n${at},x\n`));
  const open = [];
  let progress: unknown;
  const onProgress = (latest) => {
    progress = latest;
    if (process.platform === "linux") open.push(readdirSync("/proc/self/fd").length);
  };
  const batches = await collect(readBatches(source, { columns: { n: "int" }, limit: 250, batchSize: 100, onProgress }));
  expect([batches.map(({ length }) => length), batches[2].columns.n.get(49)]).toEqual([[100, 100, 50], 249]);
  expect(progress).toMatchObject({ rows: 250, totalBytes: 2890 });
  expect(Math.max(...open) - Math.min(...open)).toBeLessThan(3);
});

test("infer and count see all the files", async () => {
  const source = filesOf("n,tree\n1,Oak\n2,Oak\n", "Tree;n;note\nOAK;2.5;a\nElm;3;b\nElm;4;c\n");
  const schema = await inferSchema(source);
  expect(schema.columns).toMatchObject({ n: "float", tree: { members: ["Oak", "Elm"] }, note: { optional: true } });
  expect((await readTable(source, loadSchema(schema))).length).toBe(5);
  expect((await count(source)).columns.tree.counts).toEqual({ Oak: 3, Elm: 2 });
});

test("infer does not let one file's footer cost the others a row", async () => {
  const rows = "n,x\n1,2\n2,3\n3,4\n4,5\n5,6\n";
  const source = filesOf(`${rows}Total,20\n`, rows);
  expect((await readTable(source, loadSchema(await inferSchema(source)))).length).toBe(10);
  expect((await inferSchema(filesOf(`${rows}Total,20\n`, `${rows}Total,20\n`))).skipFooter).toBe(1);
});

import { chmodSync, chownSync, readdirSync, readFileSync, statSync } from "node:fs";
import { tableFromIPC } from "@uwdata/flechette";
import { loadSchema, parse, readBatches, stringify, summarise } from "enumcsv";
import { writeParquet } from "enumcsv/parquet";
import { parquetMetadata, parquetReadObjects } from "hyparquet";
import { describe, expect, test } from "vitest";
import { collect } from "../support/reading.ts";
import { scratchFolder } from "../support/scratch.ts";
import { runShell } from "../support/shell.ts";

const scratch = scratchFolder();
const shell = (line) => runShell(line, scratch.folder);
const bytesOf = (name) => new Uint8Array(readFileSync(scratch.path(name)));

const specs = {
  tree: { type: "enum", members: ["Oak", "Élm"] },
  plot: { type: "category" },
  tags: { type: "category", separator: "|" },
  note: { type: "string" },
  n: { type: "int" },
  big: { type: "bigint" },
  x: { type: "float" },
  price: { type: "decimal", scale: 2 },
  ok: { type: "boolean" },
  at: { type: "date" },
};
const schema = {
  columns: Object.fromEntries(Object.entries(specs).map(([key, spec]) => [key, { ...spec, nullable: true }])),
};
const rows = Array.from({ length: 120_000 }, (_, row) => {
  const values = [
    ["Oak", "Élm"][row % 2],
    row > 100_000 ? `p${row >> 4}` : null,
    [`t${row >> 8}`, "z"],
    `n${row}`,
    -row - 1,
    2n ** 62n + BigInt(row),
    row % 2 ? -0 : row / 8,
    `-${row}.25`,
    row % 3 === 0,
    new Date(row * 1e7 + 1),
  ];
  return Object.fromEntries(Object.keys(specs).map((key, at) => [key, row % 13 === at ? null : values[at]]));
});
scratch.write("all.csv", stringify(rows, loadSchema(schema)));
scratch.write("all.json", JSON.stringify(schema));
scratch.write("small.csv", "k,v\n1,elm\n2,oak\n");

/** Both readers give numbers for decimals. */
const someOf = (list) =>
  list
    .filter((_, row) => row % 97 === 0)
    .map((row) => ({
      ...row,
      tags: row.tags ? [...row.tags] : null,
      n: row.n && Number(row.n),
      price: row.price && Number(row.price).toFixed(2),
    }));

describe("every type, with nulls and growing categories, is read by an independent reader", () => {
  test("Parquet", async () => {
    expect(shell("enumcsv convert all.csv -s all.json -o all.parquet").status).toBe(0);
    const file = bytesOf("all.parquet").buffer;
    expect(someOf(await parquetReadObjects({ file }))).toEqual(someOf(rows));
    const groups = parquetMetadata(file).row_groups;
    expect([groups.length, groups[0].columns[0].meta_data.encodings]).toEqual([
      2,
      expect.arrayContaining(["RLE_DICTIONARY"]),
    ]);
  });

  test("Arrow, as a file and as the stream inside it", () => {
    expect(shell("enumcsv convert all.csv -s all.json -o all.ipc").status).toBe(0);
    for (const bytes of [bytesOf("all.ipc"), bytesOf("all.ipc").slice(8)])
      expect(someOf(tableFromIPC(bytes, { useBigInt: true, useDate: true }).toArray())).toEqual(someOf(rows));
    expect(readdirSync(scratch.folder).filter((name) => name.endsWith(".tmp"))).toEqual([]);
  });
});

test("a file with no rows is still a whole file", async () => {
  shell("for to in json parquet arrow; do enumcsv convert all.csv -s all.json --limit 0 -o none.$to; done");
  const read = [
    JSON.parse(readFileSync(scratch.path("none.json"))),
    await parquetReadObjects({ file: bytesOf("none.parquet").buffer }),
    tableFromIPC(bytesOf("none.arrow")).toArray(),
  ];
  expect(read).toEqual([[], [], []]);
});

test("convert leaves a column that is named by a number in its place, in one file and in several", () => {
  scratch.write("years.csv", "land,2000,1999\nChad,1.5,2.5\n");
  const convert = "enumcsv convert -s years.json --only-schema years.csv";
  const { stdout } = shell(
    `enumcsv infer years.csv -o years.json; ${convert} --to jsonl; ${convert} years.csv --newline lf`,
  );
  expect(stdout).toBe('{"land":"Chad","2000":1.5,"1999":2.5}\nland,2000,1999\nChad,1.5,2.5\nChad,1.5,2.5\n');
});

describe("-o", () => {
  test("refuses a read-only file, and keeps the mode and owner of another", () => {
    const path = scratch.write("kept.csv", "old");
    chmodSync(path, 0o444);
    expect([shell("enumcsv convert small.csv -o kept.csv").stderr, readFileSync(path, "utf8")]).toEqual([
      expect.stringContaining("read-only"),
      "old",
    ]);
    chmodSync(path, 0o640);
    if (process.getuid() === 0) chownSync(path, 1234, 4321);
    const { mode, uid, gid } = statSync(path);
    expect([shell("enumcsv convert small.csv -o kept.csv").status, statSync(path)]).toMatchObject([
      0,
      { mode, uid, gid },
    ]);
  });

  test("has the same bytes when other threads write it, and is dropped when they find no room", () => {
    const lines = Array.from({ length: 2_000_000 }, (_, row) => `${row},oak,in the wood`).join("\n");
    // The late byte puts a byte-order mark in front of all that was written.
    scratch.write("long.csv", Buffer.from(`n,tree,note\n${lines}\n0,oak,caf\xe9\n`, "latin1"));
    scratch.write("long.json", JSON.stringify({ columns: { tree: { type: "enum", members: ["Oak"] } } }));
    const clean = "enumcsv clean long.csv -s long.json";
    expect(shell(`${clean} --threads 1 -o one.csv; ${clean} --threads 2 -o two.csv; cmp one.csv two.csv`).status).toBe(
      0,
    );
    expect(shell(`ulimit -f 30000; ${clean} --threads 2 -o two.csv`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("Cannot write two.csv"),
    });
    expect(shell("cmp one.csv two.csv; head -c 4 two.csv").stdout).toBe("\ufeffn");
  });

  test.each(["full.csv", "full.csv.gz"])("leaves the old %s whole when there is no room", (name) => {
    scratch.write(name, "old");
    expect(shell(`ulimit -f 8; enumcsv convert all.csv -o ${name}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`Cannot write ${name}`),
    });
    expect(readFileSync(scratch.path(name), "utf8")).toBe("old");
  });
});

test("two columns print as a cross-table, with no schema too", () => {
  scratch.write(
    "sales.csv",
    "tree,plot,Price\nOak,north,$1.10\nOAK,south,$2.20\nElm,south,$1000.00\nOak,south,$0.10\n",
  );
  expect(shell("enumcsv count sales.csv --by tree,plot --sum price").stdout.split("\n\n")[1].split("\n")).toEqual([
    "sum of price",
    "  tree \\ plot  north     south",
    "  Oak           1.10      2.30",
    "  Elm              ·  1,000.00",
  ]);
  expect(Object.keys(JSON.parse(shell("enumcsv count sales.csv --column plot --json").stdout).columns)).toEqual([
    "plot",
  ]);
});

test("summarise joins the categories of different reads, and says what it cannot do", async () => {
  const tables = ["v,x\na,0.1\nb,1\n", "v,x\nb,2\na,0.2\n"].map((csv) =>
    parse(csv, { columns: { v: "category", x: "float" } }),
  );
  expect((await summarise(tables, { by: "v", sum: "x" })).map(({ key, count }) => [key, count])).toEqual([
    [["a"], 2],
    [["b"], 2],
  ]);
  await expect(summarise(tables, { sum: "v" })).rejects.toMatchObject({ code: "bad_option", column: "v" });
  await expect(summarise(tables, { sum: "y" })).rejects.toMatchObject({ code: "missing_column" });
});

test("summarise keeps thousands of groups apart", async () => {
  const pairs = Array.from({ length: 9000 }, (_, row) => [`a${row % 1000}`, `b${row % 3}`]);
  const groups = await summarise(
    parse(stringify([["a", "b"], ...pairs]), { columns: { a: "category", b: "category" } }),
    { by: ["a", "b"] },
  );
  expect([groups.length, new Set(groups.map(({ count }) => count)), groups[4].key]).toEqual([
    3000,
    new Set([3]),
    ["a1", "b1"],
  ]);
});

test("summarise is exact over a long table whose groups outgrow each of its caches", async () => {
  const rows = Array.from({ length: 40_000 }, (_, row) => ({
    a: `a${row < 20_000 ? row % 7 : row % 1500}`,
    b: row % 3 === 0,
    n: (2n ** 63n - 1n - BigInt(row)) * (row % 5 ? 1n : -1n),
    yes: row % 4 === 0,
  }));
  const expected = new Map();
  for (const { a, b, n, yes } of rows) {
    const { count, sums } = expected.get(`${a},${b}`) ?? { count: 0, sums: { n: 0n, yes: 0 } };
    expected.set(`${a},${b}`, { count: count + 1, sums: { n: sums.n + n, yes: sums.yes + Number(yes) } });
  }
  const table = parse(stringify(rows), { columns: { a: "category", b: "boolean", n: "bigint", yes: "boolean" } });
  const groups = await summarise(table, { by: ["a", "b"], sum: ["n", "yes"] });
  expect(new Map(groups.map(({ key, ...rest }) => [key.join(), rest]))).toEqual(expected);
});

test("a kept batch's nulls stay null when later batches have brought more categories than its ordinals hold", async () => {
  const chunks = ["k,v\n1,a\n2,\n", Array.from({ length: 300 }, (_, at) => `3,c${at}\n`).join("")];
  const plainly = { delimiter: ",", skipLines: 0, skipInitialSpace: false };
  const [first] = await collect(
    readBatches(chunks, { ...plainly, columns: { k: "int", v: { type: "category", nullable: true } } }),
  );
  const { buffer } = new Uint8Array(Buffer.concat(await collect(writeParquet(first))));
  expect([first.length, stringify(first), (await parquetReadObjects({ file: buffer }))[1].v]).toEqual([
    2,
    "k,v\r\n1,a\r\n2,\r\n",
    null,
  ]);
  expect(first.slice().columns.v.counts().filter(Boolean)).toEqual([1]);
});

test("map keeps the rejects, and says why nothing is written, where every row is bad", () => {
  scratch.write("all-bad.csv", "n\n1\n2\n");
  scratch.write("letters.json", JSON.stringify({ columns: { n: { type: "enum", members: ["a"] } } }));
  const { status, stderr } = shell("enumcsv map all-bad.csv --target letters.json --rejects all-left.csv -o none.csv");
  expect([status, readFileSync(scratch.path("all-left.csv"), "utf8")]).toEqual([1, "n\n1\n2\n"]);
  expect(stderr).toMatch(/2 bad rows.*Every row is bad/s);
  expect(readdirSync(scratch.folder).filter((name) => name.includes("none.csv"))).toEqual([]);
});

// Output that is far larger than its input.
import { clean, defineEnum, parse, readBatches, stringify, writeRows } from "enumcsv";
import { fromFile } from "enumcsv/node";
import { describe, expect, test } from "vitest";
import { cleaned, cut, errorOf } from "../support/reading.ts";
import { scratchFolder } from "../support/scratch.ts";
import { runShell } from "../support/shell.ts";

const scratch = scratchFolder();
const LONG = "x".repeat(5000);
const aliased = (label) => defineEnum([label, "b"], { aliases: { a: label } });
const names = Array.from({ length: 200 }, (_, at) => `c${at}`);

async function sizesOf(chunks) {
  const sizes = { total: 0, largest: 0 };
  for await (const { length } of chunks) {
    sizes.total += length;
    sizes.largest = Math.max(sizes.largest, length);
  }
  return sizes;
}

/** Each has 20,000 cells or items that are written as 5,000 bytes and a separator. */
describe.each([
  ["aliases", `v\n${"a\n".repeat(20_000)}`, { v: aliased(LONG) }],
  ["lists", `v\n${`${"a/".repeat(99)}a\n`.repeat(200)}`, { v: { type: aliased(LONG), separator: "/" } }],
  [
    "many columns",
    `${names}\n${`${names.map(() => "a")}\n`.repeat(100)}`,
    Object.fromEntries(names.map((name) => [name, aliased(LONG)])),
  ],
  ["a category's first spelling", `v\n${"a".padEnd(5000, "_")}\n${"a\n".repeat(19_999)}`, { v: "category" }],
  ["a fallback", `v\n${"-\n".repeat(20_000)}`, { v: { type: "string", nullValues: ["-"], fallback: LONG } }],
])("with %s", (_, text, columns) => {
  const options = { columns, delimiter: "," };
  const total = text.indexOf("\n") + 1 + 20_000 * 5001;

  test.each([
    ["the writer", () => writeRows(readBatches(text, options), { newline: "\n" })],
    ["clean", () => clean(text, options)],
  ])("%s gives all of its output in small blocks", async (_, run) => {
    const sizes = await sizesOf(run());
    expect(sizes.total).toBe(total);
    expect(sizes.largest).toBeLessThan(2 ** 25);
  });
});

test.runIf(process.platform === "linux").each(["convert", "convert --to jsonl", "clean"])(
  "%s makes 500 MB of a 200 KB file in under 250 MB of memory",
  (command) => {
    const v = { type: "enum", members: [LONG], aliases: { a: LONG }, separator: "|" };
    scratch.write("s.json", JSON.stringify({ columns: { k: { ...v, separator: undefined }, v } }));
    scratch.write("in.csv", `k,v\n${"a,a|a|a\n".repeat(25_000)}`);
    scratch.write(
      "peak.cjs",
      'process.on("exit", () => require("fs").writeFileSync("peak", String(process.resourceUsage().maxRSS)))',
    );
    const { stdout } = runShell(
      `"$NODE" -r ./peak.cjs "$CLI" ${command} in.csv -s s.json | wc -c; cat peak`,
      scratch.folder,
    );
    const [bytes, peakKilobytes] = stdout.split("\n").map(Number);
    expect(bytes).toBeGreaterThan(500e6);
    expect(peakKilobytes).toBeLessThan(250_000);
  },
);

test("where blocks are cut, clean counts and keeps what it does in small chunks", async () => {
  const label = `=${LONG}`;
  const rows = Array.from(
    { length: 9000 },
    (_, row) => `${row % 7 ? row : "bad"},a,C${row % 900}\n${row % 50 ? "" : "\n"}`,
  );
  const options = { columns: { n: "int", v: aliased(label), c: "category" }, onInvalid: "skip" };
  const text = `n,v,c\n${rows.join("")}`;
  const [whole, inChunks] = [await cleaned(text, options), await cleaned(cut(text, [500]), options)];
  expect(whole.report).toEqual(inChunks.report);
  expect([whole.bytes.equals(inChunks.bytes), whole.report.guarded]).toEqual([true, 7714]);
});

test("where blocks are cut, convert counts each guarded cell once", () => {
  scratch.write(
    "g.json",
    JSON.stringify({ columns: { v: { type: "enum", members: [`=${LONG}`], aliases: { a: `=${LONG}` } } } }),
  );
  scratch.write("g.csv", `k,v\n${"=1,a\n".repeat(3000)}`);
  expect(runShell("enumcsv convert g.csv -s g.json -o /dev/null", scratch.folder).stderr).toContain("6,000 cells");
});

test("a worker gives up a range that grows too large, and no row is lost", async () => {
  const label = "x".repeat(60);
  const file = fromFile(scratch.write("large.csv", `v\n${"a\n".repeat(8e6)}`));
  const { total } = await sizesOf(clean(file, { columns: { v: aliased(label) }, threads: 2 }));
  expect(total).toBe(2 + 8e6 * 61);
});

test("clean says that it is too late for a byte-order mark once it has held much output", async () => {
  const bytes = Buffer.from(`k,v\n${"1,a\n".repeat(8000)}\xe9,b\n`, "latin1");
  const { bytes: output, report } = await cleaned(bytes, { columns: { v: aliased(LONG) } });
  expect([String(output.subarray(0, 3)), report.lacksByteOrderMark]).toEqual(["k,v", true]);
});

describe("a size beyond 32 bits is an error", () => {
  test("in a cell that is written", () => {
    const columns = { v: { type: aliased("x".repeat(1023)), separator: ";" } };
    const table = parse(`k,v\n1,${"a;".repeat(2 ** 22)}a\n`, { columns, keepOtherColumns: true, delimiter: "," });
    expect(errorOf(() => stringify(table)).code).toBe("limit_exceeded");
  });

  test("in the rows that are taken from a table", () => {
    const table = parse(`v\n${"x".repeat(2 ** 20)}\n`);
    expect(errorOf(() => table.take(Array(4097).fill(0))).code).toBe("limit_exceeded");
  });
});

test("thousands of columns that read one short field are decoded a few rows at a time", async () => {
  const columns = Object.fromEntries(Array.from({ length: 8200 }, (_, at) => [`c${at}`, { type: "int", from: 0 }]));
  const batches = readBatches("7\n".repeat(65_536), { columns, header: false });
  const { value: batch } = await batches.next();
  await batches.return();
  expect(batch.columns.c8199.values.buffer.byteLength).toBeLessThan(2 ** 26);
  expect(new Set(batch.columns.c8199.values)).toEqual(new Set([7]));
});

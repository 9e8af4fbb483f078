import { check, clean, inferSchema, loadSchema, parse, readBatches, readRows, readTable } from "enumcsv";
import { fromFile, fromFiles } from "enumcsv/node";
import { describe, expect, test } from "vitest";
import { fileSource } from "../../src/node/file-source.ts";
import { collect, cut, errorOf } from "../support/reading.ts";
import { scratchFolder } from "../support/scratch.ts";

const scratch = scratchFolder();
const columns = { id: "int" };
const rowsFrom = (first, count) =>
  Array.from({ length: count }, (_, at) => `${first + at},note é ${at % 7}\n`).join("");
const idsIn = async (source, options) => (await collect(readRows(source, { columns, ...options }))).map(({ id }) => id);

async function positionAfter(source, rows, options) {
  for await (const table of readBatches(source, { columns, ...options, batchSize: rows })) return table.position;
}

describe("resume", () => {
  test.each([
    ["utf8", "\ufeff"],
    ["utf16le", "\ufeff"],
    ["latin1", ""],
  ])("a large file or blob in %s is entered at the position", async (encoding, mark) => {
    const bytes = Buffer.from(`${mark}id,note\n${rowsFrom(0, 900_000)}`, encoding);
    const resume = await positionAfter(bytes, 899_990);
    // Nothing in the middle matters unless it is parsed.
    const spoilt = Buffer.from(bytes).fill('"', 3e6, bytes.length - 6e6);
    let delivered = 0;
    class Counting extends Blob {
      slice(start) {
        delivered = this.size - start;
        return super.slice(start);
      }
    }
    const last = Array.from({ length: 10 }, (_, at) => 899_990 + at);
    for (const source of [fromFile(scratch.write("large.csv", spoilt)), new Counting(cut(spoilt, [65_536])), spoilt])
      expect(await idsIn(source, { resume })).toEqual(last);
    expect(parse(spoilt, { columns, resume }).columns.id.slice()).toEqual(last);
    expect(delivered).toBeGreaterThan(0);
    expect(delivered).toBeLessThan(6e6);
  });

  test("a text is resumed, also as bytes, and an encoding that keeps a state", async () => {
    const text = `id,note\n${rowsFrom(0, 100_000)}`;
    const resume = await positionAfter(text, 99_999);
    expect([await idsIn(text, { resume }), await idsIn(Buffer.from(text), { resume })]).toEqual([[99_999], [99_999]]);
    const jis = Buffer.from(`id,note\n${"1,\x1b(JA\n".repeat(2000)}2,\\\n`, "latin1");
    const options = { encoding: "iso-2022-jp" };
    const rest = await readTable(cut(jis, [500]), {
      ...options,
      resume: await positionAfter(cut(jis, [500]), 2000, options),
    });
    expect([...rest]).toEqual([{ id: "2", note: "¥" }]);
  });

  test("a file that proves to be windows-1252 after workers have read much of it is resumed", async () => {
    const bytes = Buffer.from(`id,note\n${"1,plain\n".repeat(2000)}${rowsFrom(2, 500)}`, "latin1");
    const source = fileSource(scratch.write("late.csv", bytes), {
      rangeBytes: 200,
      autoBytes: 0,
      waitsForWorkers: true,
    });
    const resume = await positionAfter(source, 2499, { threads: 2 });
    expect(await idsIn(bytes, { resume })).toEqual([501]);
  });

  test("after an error the last position leads to that row, which may then be mended", async () => {
    const tables = [];
    const reading = async () => {
      for await (const table of readBatches("id\n1\n2\nx\n4\n", { columns })) tables.push(table);
    };
    await expect(reading()).rejects.toMatchObject({ line: 4 });
    expect(await idsIn("id\n1\n2\n3\n4\n", { resume: tables.at(-1).position })).toEqual([3, 4]);
  });

  test("a file that has grown gives its new rows, and limit counts from the position", async () => {
    const { position: resume } = parse("id,note\n1,a\n2,b", { columns });
    const grown = "id,note\n1,a\n2,b\n3,c\n4,d\n5,e\n";
    const page = parse(grown, { columns, resume, limit: 2 });
    const end = parse(grown, { columns, resume: page.position });
    const beyond = parse(grown, { columns, resume: end.position });
    expect([page, end, beyond].map((table) => table.columns.id.slice())).toEqual([[3, 4], [5], []]);
    expect(beyond.position).toEqual(end.position);
  });

  test.each([1, 2000])("a file of %i rows that ends in Ctrl-Z is resumed at its end", async (rows) => {
    const bytes = Buffer.from(`id,note\n${rowsFrom(0, rows).trimEnd()}\x1a`);
    const options = { delimiter: ",", skipLines: 0, skipInitialSpace: false };
    expect(await idsIn(cut(bytes, [100]), { ...options, resume: parse(bytes, options).position })).toEqual([]);
  });

  test("several files are resumed in the right one", async () => {
    const paths = [0, 1, 2].map((at) => scratch.write(`part${at}.csv`, `id,note\n${rowsFrom(at * 3, 3)}`));
    const resume = await positionAfter(fromFiles(paths), 4);
    expect(await idsIn(fromFiles(paths), { resume })).toEqual([4, 5, 6, 7, 8]);
    for (const source of [fromFiles(paths.slice(1)), fromFile(paths[1])])
      await expect(idsIn(source, { resume })).rejects.toThrow("does not fit");
  });

  const large = `id,note\n${rowsFrom(0, 2000)}`;
  test.each([
    ["another header", large.replace("note", "text"), {}, "header"],
    ["another dialect", large, { quote: null }, "dialect"],
    ["other first rows", large.replace("5,note", "5,nope"), {}, "first rows"],
    ["a row less before it", large.replace("1400,note é 0\n", ""), {}, "has changed"],
    ["a shorter file", large.slice(0, 9000), {}, "ends before"],
    ["another encoding", Buffer.from(large), { encoding: "windows-1252" }, "utf-8"],
  ])("%s is refused", async (_, source, options, reason) => {
    const resume = await positionAfter(large, 1500);
    await expect(idsIn(source, { ...options, resume })).rejects.toMatchObject({
      code: "bad_option",
      message: expect.stringMatching(`does not fit the source: .*${reason}`),
    });
  });

  test("what is no position is refused, and so is a position given to a job or a schema", async () => {
    const { position } = parse("id\n1\n");
    for (const resume of [7, JSON.stringify(position), { ...position, version: 3 }, { ...position, line: "1" }])
      expect(errorOf(() => parse("id\n1\n", { resume })).message).toContain("must be the position of a table");
    await expect(check("id\n1\n", { resume: position })).rejects.toThrow("only a read");
    expect(errorOf(() => loadSchema({ resume: position })).message).toContain("only a read");
  });
});

describe("transformHeader", () => {
  const transformHeader = (name, index) => (index === 2 ? "third" : name.toLowerCase().replace("order ", ""));
  const text = "Order ID, NOTE ,\n1,a,x\nOrder ID, NOTE ,\n2,b,y\n";

  test("renames before columns are matched, and a repeated header is still known", () => {
    const table = parse(text, { transformHeader, columns, keepOtherColumns: true, repeatedHeaders: "skip" });
    expect([table.headers, [...table][1]]).toEqual([["id", "note", "third"], { id: 2, note: "b", third: "y" }]);
  });

  test("holds with threads and in the jobs", async () => {
    const path = scratch.write("renamed.csv", `Order ID,NOTE\n${rowsFrom(0, 600_000)}`);
    expect((await readTable(fromFile(path), { transformHeader, columns, threads: 2 })).length).toBe(600_000);
    const schema = await inferSchema(text, { transformHeader });
    expect([Object.keys(schema.columns), schema.transformHeader]).toEqual([["id", "note", "third"], undefined]);
    expect(Buffer.concat(await collect(clean("Order ID\n1\n", { transformHeader, columns }))).toString()).toBe(
      "Order ID\n1\n",
    );
  });

  test("must return a string", () => {
    expect(errorOf(() => parse(text, { transformHeader() {} })).message).toBe(
      'transformHeader must return a string, but gave undefined for "Order ID".',
    );
  });
});

test("a row that was the footer is given once the file has grown", () => {
  const options = { columns, skipFooter: 1 };
  const { position: resume } = parse("id\n1\n2\n", options);
  expect(parse("id\n1\n2\n3\n", { ...options, resume }).columns.id.slice()).toEqual([2]);
});

test("rows have the position that they were given until they have one of their own", async () => {
  const { position } = parse("id\n1\n");
  expect([readRows("id\n1\n").position, readRows("id\n1\n", { resume: position }).position]).toEqual([null, position]);
});

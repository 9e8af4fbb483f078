import { readFileSync } from "node:fs";
import { check, count, inferSchema, loadSchema, parse, readTable } from "enumcsv";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { cleaned, everyCut } from "../support/reading.ts";
import { ROOT } from "../support/scratch.ts";

const APRIL = "k,site,v\na,N,11\nb,S,23\nc,N,35\nd,S,47\n";
const MAY = "k,site,v\ne,N,5\nf,S,8\n";
const keysIn = (csv, schema) => parse(csv, loadSchema({ ...schema, columns: { k: "string" } })).columns.k.slice();

describe("a row that a schema skips", () => {
  test.each([
    ["Total,,116", "Total,,13"],
    ["Total,,116", "TOTAL:,,13"],
    ["Total,,116", "Grand total,,13"],
    ["Total for April,,116", "Total for May,,13"],
    ["Yhteensä,,116", "Yhteensä,,13"],
    [",,116", ",,13"],
    ["Total,,116\nPrinted on 2031-05-01 by Oak", "Total,,13\nPrinted on 2031-06-01 by Elm"],
    ["Total,,116\nSource: the office", "Total,,13"],
  ])("%j is skipped again as %j, and costs no row when it is gone", async (seen, again) => {
    const schema = await inferSchema(`${APRIL}${seen}\n`);
    expect([keysIn(`${MAY}${again}\n`, schema), keysIn(MAY, schema)]).toEqual([
      ["e", "f"],
      ["e", "f"],
    ]);
  });

  test.each([
    ["Total,,116", "Total,N,13"],
    ["Total,,116", "Total Wine,,13"],
    ["Total North,,116", "Total Wine,,13"],
    ["Total,,116", "g,,13"],
    ["All trees,,116", "Old trees,,13"],
    [",,116", "g,,13"],
  ])("%j does not cost the row %j", async (seen, real) => {
    const schema = await inferSchema(`${APRIL}${seen}\n`);
    expect([schema.skipFooter, keysIn(`${MAY}${real}\n`, schema)]).toEqual([1, ["e", "f", real.split(",")[0]]]);
  });

  test.each([
    ["under another label", "Our total,,13\n", /^"Our total, , 13" may be a total/],
    ["above a new line", "Total,,13\nChecked,,\n", /^"Total, , 13" may be a total.*"Checked" below it/],
    ["in a name", "g,Total Care,13\n", /^$/],
  ])("a total %s stays, with a warning if it has the form of one", async (_, end, warning) => {
    const options = { ...loadSchema(await inferSchema(`${APRIL}Total,,116\n`)), columns: undefined };
    const { length, warnings } = parse(MAY + end, options);
    expect([length, warnings.join()]).toEqual([1 + end.split("\n").length, expect.stringMatching(warning)]);
  });

  test("on top is skipped only when it is there, however the file is cut", async () => {
    const options = loadSchema(await inferSchema(APRIL.replace("\n", "\n,,kg\nAll,,116\n")));
    for (const top of ["", ",,kg\n", ",,kg\nAll,,13\n"])
      for (const chunks of everyCut(Buffer.from(MAY.replace("\n", `\n${top}`))))
        expect((await readTable(chunks, options)).columns.v.slice()).toEqual([5, 8]);
  });

  test("is shown by every job, and is no warning", async () => {
    const heard = [];
    const options = { columns: { site: "category" }, skipRows: 1, skipFooter: 1, onWarning: expect.unreachable };
    const notes = [
      'skipRows passes over 1 row at the top: "a, N, 11".',
      'skipFooter passes over 1 row at the end: "d, S, 47".',
    ];
    for (const job of [parse, check, count, cleaned])
      await job(APRIL, { ...options, onNote: (note) => heard.push(note) });
    expect(heard).toEqual([notes, notes, notes, notes].flat());
  });
});

test.each([
  [
    "with a date",
    "k,qty,day\nBuy,2.531,2031-04-13\nBuy,3.25,2031-05-13\nBuy,4.125,2031-06-13\nSell,9.906,2031-07-13\n",
  ],
  ["with a price", "k,qty,price\nBuy,2.531,10.4\nBuy,3.25,12.15\nBuy,4.125,8.7\nSell,9.906,11.2\n"],
  ["with names", "fund,clerk,k,qty\nOak,Al,Buy,2.531\nOak,Bo,Add,3.25\nOak,Al,Get,4.125\nOak,Bo,Sell,9.906\n"],
])("the sale of a whole holding is a row, %s", async (_, csv) => {
  expect(keysIn(csv, await inferSchema(csv)).at(-1)).toBe("Sell");
});

describe("a strict check", () => {
  const objections = async (source, schema) =>
    (await check(source, { ...loadSchema(schema), strict: true })).objections;

  test.each([
    ["titles", `Orders of April\nby site\n\n${APRIL}`],
    ["windows-1252", Buffer.from(APRIL.replace("a,", "é,"), "latin1")],
    ["spaces after commas", APRIL.replaceAll(",", ", ")],
    ["a header one name short", APRIL.replace("k,", "")],
    ["a total", `${APRIL}Total,,116\n`],
  ])("passes the file with %s that its schema came from", async (_, source) => {
    expect(await objections(source, await inferSchema(source))).toEqual([]);
  });

  test("passes a later file with another title or none, but not with more lines above its header", async () => {
    const schema = await inferSchema(`Orders of April\n\n${APRIL}`);
    const tops = ["Orders of May\n\n", "", "Orders of May\nx,N,4\n\n"];
    const found = await Promise.all(tops.map((top) => objections(top + MAY, schema)));
    expect(found.map(({ length }) => length)).toEqual([0, 0, 1]);
  });
});

describe("a stated encoding", () => {
  const warningsOf = async (bytes, encoding) => {
    const all = [];
    for (const chunks of everyCut(bytes, 30)) all.push((await readTable(chunks, { encoding })).warnings);
    expect(new Set(all.map(String)).size).toBe(1);
    return all[0].filter((warning) => warning.includes("bytes look like"));
  };

  test.each([
    ["windows-1252", "René", "utf8", "UTF-8"],
    ["windows-1251", "Привет ".repeat(60), "utf8", "UTF-8"],
    ["shift_jis", "あああああああああ".slice(1), "utf8", "UTF-8"],
    ["iso-8859-2", "Oak", "utf16le", "UTF-16LE"],
  ])("%s gets a warning for %s in %s", async (encoding, name, real, shown) => {
    expect(await warningsOf(Buffer.from(`name\n${name}`, real), encoding)).toEqual([expect.stringContaining(shown)]);
  });

  test.each([
    ["windows-1252", "René"],
    ["windows-1252", "CAFÉ» and Müller"],
    ["windows-1252", "Oak"],
    ["gbk", "联通"],
    ["utf-16le", "René"],
  ])("%s gets none for %s in that encoding", async (encoding, name) => {
    expect(await warningsOf(iconv.encode(`name\n${name}\n`, encoding), encoding)).toEqual([]);
  });
});

describe("an update", () => {
  const own = ['The column "site" belongs to the finance team.', 'The column "site" is read by the auditors.'];

  test("keeps a person's notes, whatever their first words, and replaces its own", async () => {
    const first = await inferSchema(`${APRIL}e,n,5\n`);
    const mine = [...own, 'The column "site" merges "N" and "S" next year.', `${first.notes[0]} Ask Oak.`];
    let schema = { ...first, notes: [...mine, ...first.notes] };
    for (const _ of [1, 2]) schema = await inferSchema(MAY, { schema });
    expect(schema.notes).toEqual([...mine, "In the latest update: Nothing was new in 2 rows."]);
  });

  test("tells them apart in a schema of an earlier release too", async () => {
    const old = JSON.parse(readFileSync(`${ROOT}/test/released/2b98134/mapping.json`, "utf8"));
    const next = readFileSync(`${ROOT}/test/released/2b98134/next.csv`);
    const { notes } = await inferSchema(next, { schema: { ...old, notes: [...own, ...old.notes] } });
    expect(notes.filter((note) => !/^In the latest update|"Clerk" is new/.test(note))).toEqual([
      ...own,
      ...old.notes.slice(0, 2),
    ]);
  });
});

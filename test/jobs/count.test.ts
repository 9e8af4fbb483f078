import { check, count, defineEnum, inferSchema, parse, summarise } from "enumcsv";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../support/scratch.ts";
import { runShell } from "../support/shell.ts";

const scratch = scratchFolder();

function countOf(files, flags, command = `enumcsv count ${Object.keys(files).join(" ")}`) {
  for (const [name, content] of Object.entries(files)) scratch.write(name, content);
  const { status, stdout, stderr } = runShell(`${command} --json ${flags}`, scratch.folder);
  const groups = status === 0 && JSON.parse(stdout).groups.map(({ key, count, sums }) => [...key, sums.v ?? count]);
  return { status, groups, stderr };
}

describe("count with no schema", () => {
  test.each([
    ["spellings and nulls", "On Hold,x\nON_HOLD,\nNULL,y\n,x\nDone,y\nDone,x\n"],
    ["padding", "On Hold ,x\n On Hold,y\nDone, \nDone,x\n"],
    ["lists", "a;b,x\nb;a,y\na,x\nb,y\n"],
    ["a row of the wrong width", "a,x\nb,y\na,x,\n"],
  ])("counts %s as it does for a stream, which is read twice", async (_, rows) => {
    const text = `k,v\n${rows.repeat(30)}`;
    const outcome = async (source) => {
      const warnings = [];
      const report = await count(source, { spellings: true, onWarning: (warning) => warnings.push(warning) }).catch(
        String,
      );
      return JSON.stringify([report, warnings]);
    };
    expect(await outcome(text)).toBe(await outcome(new Blob([text]).stream()));
  });

  test("goes through a plain file once", async () => {
    const text = `k\n${"On Hold\nON_HOLD\nDone\n".repeat(200_000)}`;
    const readings = (options) => {
      let bytes = 0;
      const blob = new Blob([text]);
      blob.stream = () =>
        new Blob([text]).stream().pipeThrough(
          new TransformStream({
            transform(chunk, out) {
              for (let at = 0; at < chunk.length; at += 65_536) out.enqueue(chunk.slice(at, at + 65_536));
            },
            flush: () => void bytes++,
          }),
        );
      return count(blob, options).then(({ columns }) => [columns.k.counts.Done, bytes]);
    };
    const [[done, once], [, twice]] = [await readings({}), await readings({ limit: 1e9 })];
    expect([done, twice - once]).toEqual([200_000, 1]);
  });

  test("shows what --by merged", () => {
    const { groups, stderr } = countOf(
      { "in.csv": "k,v\nON_HOLD,1\nOn Hold,2\nOn Hold,4\nNULL,8\n" },
      "--by k --sum v",
    );
    expect(groups).toEqual([
      ["On Hold", 7],
      [null, 8],
    ]);
    expect(stderr).toMatch(/takes "NULL" to mean no value.*merges "ON_HOLD" \(1\) into "On Hold" \(2\)/s);
  });

  test("groups numbers and booleans by their values, under their first texts", () => {
    expect(countOf({ "in.csv": "y,b\n2031,yes\n2031 ,Y\n2031,no\n" }, "--by y,b").groups).toEqual([
      ["2031", "yes", 2],
      ["2031", "no", 1],
    ]);
  });

  test.each([
    ["a1B2", "a1b2"],
    ["mW", "MW"],
  ])("keeps %s and %s apart, however often they come", (one, other) => {
    expect(countOf({ "in.csv": `k,n\n${`${one},1\n${other},1\n`.repeat(9)}` }, "--by k").groups).toHaveLength(2);
  });

  test("reads each of several files in its own way", () => {
    const files = { "a.csv": "k;v\n;kg\na;11\nb;23\nc;35\nSumme;69\n", "b.csv": "v,k\n1,a\n", "c.csv": "" };
    const { groups, stderr } = countOf(files, "--sum v");
    expect(groups).toEqual([[70]]);
    expect(stderr).toMatch(/a.csv: skipRows.*a.csv: skipFooter.*c.csv: The file is empty/s);
  });

  test("lets no file settle the doubt of one with another delimiter", () => {
    expect(countOf({ "a.csv": "k;v\na;1.200\nb;750\n", "b.csv": "k,v\na,1.5\n" }, "--sum v")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/a.csv.*thousands/),
    });
  });

  const long = `k,v\n${Array.from({ length: 900_000 }, (_, at) => `oak,${at + 1}\n`).join("")}`;

  test("judges all of a long pipe, and finds its total", () => {
    const { groups } = countOf({ "in.csv": `${long}Razem:,405000450000\n` }, "--sum v", "cat in.csv | enumcsv count -");
    expect(groups).toEqual([[405000450000]]);
  });

  test("refuses a doubt that comes late", () => {
    expect(countOf({ "in.csv": `${long}oak,1.200\n` }, "--sum v").stderr).toContain("thousands");
  });

  test("stops at a cell that is no number, or skips it if asked", () => {
    const files = { "in.csv": 'k,v\na,"1,5"\nb,tbd\nc,"2,5"\n' };
    expect(countOf(files, "--sum v").stderr).toContain('in.csv:3: "tbd"');
    expect(countOf(files, "--sum v --skip-invalid").groups).toEqual([[4]]);
  });
});

test("summarise groups by any column: numbers and dates by size, and lists by each item once", async () => {
  const tags = { type: defineEnum(["Cat", "Dog"]), separator: ";" };
  const columns = { n: { type: "bigint", nullable: true }, d: "date", s: "string", t: tags, u: tags, v: "int" };
  const table = parse(
    "n,d,s,t,u,v\n10,2031-04-09,x,dog;cat;DOG,cat;dog,1\n,2031-04-01,X,,cat,2\n9,2031-04-09,x,dog,dog,4\n",
    {
      columns,
    },
  );
  const by = async (...keys) =>
    (await summarise([table, table], { by: keys, sum: "v" })).map(
      ({ key, sums }) => `${key.map(String)} ${sums.v / 2}`,
    );
  expect(await by("n")).toEqual(["9 4", "10 1", "null 2"]);
  expect(await by("d", "s")).toEqual(["2031-04-01T00:00:00.000Z,X 2", "2031-04-09T00:00:00.000Z,x 5"]);
  expect(await by("t", "u")).toEqual(["Cat,Cat 1", "Cat,Dog 1", "Dog,Cat 1", "Dog,Dog 5", "null,Cat 2"]);
});

test("summarise spreads lists over more rows than the kernel takes at a time", async () => {
  const table = parse(`t,v\n${"a;b;c,1\nb,2\n".repeat(9000)}`, {
    columns: { t: { type: "category", separator: ";" }, v: "int" },
  });
  expect((await summarise(table, { by: "t", sum: "v" })).map(({ sums }) => sums.v)).toEqual([9000, 27_000, 9000]);
});

const fileOf = (values) => `k,v\n${values.map((value) => `x,"${value}"\n`).join("")}`;

test.each([
  [["1", "2", "tbd"], /"tbd" is not a number.*"nullValues":\["tbd"\]/],
  [["007", "008", "none yet"], /"none yet" is not a number.*looks like a code/],
  [["$1.50", "€2.50", "£3.50"], /most of its values are numbers/],
  [["$-", "$-", "$-", "$2.00"], /most of its values are numbers.*"\$-"/],
  [["2031-04-09", "13/04/2031", "April 14, 2031"], /most of its values are dates.*layouts/],
  [["1.200", "750"], /thousands/],
  [["12.345 €", "1.251 €"], /thousands/],
  [["1.200 kg", "750 kg"], /thousands/],
])("%j stays text, with a note", async (values, note) => {
  const { columns, notes } = await inferSchema(fileOf(values));
  expect([columns.v.type ?? columns.v, notes.join()]).toEqual([
    expect.stringMatching(/string|enum/),
    expect.stringMatching(note),
  ]);
});

test.each([[["$3.459", "$3.510"]], [["1.125", "750"]], [["1.200", "0"]], [["1,5", "3", "2,5"]]])(
  "%j are still numbers, and no list",
  async (values) => {
    const { columns, notes = [] } = await inferSchema(fileOf(values));
    expect([columns.v.type ?? columns.v, /list/.test(notes)]).toEqual(["float", false]);
  },
);

test.each(["4.00 DR", "<0.23", "~5", "5k", "1.2M", "(3)", "12 pcs"])("no hint makes a number of %s", async (value) => {
  const { problems } = await check(fileOf([value]), { columns: { v: "float" } });
  expect(problems[0].message).toMatch(/is not a number. Mend it/);
});

test("a hint and infer offer the same cure for numbers in brackets", async () => {
  const csv = "v\n(41.20)\n3.50\n7.25\n";
  expect((await inferSchema(csv)).notes[0]).toContain('"accounting":true');
  expect((await check(csv, { columns: { v: "float" } })).problems[0].message).toContain("accounting true");
});

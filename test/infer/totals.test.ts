import { Readable } from "node:stream";
import { count, inferSchema, loadSchema, parse } from "enumcsv";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { forAll } from "../support/property.ts";

const ROWS = "a,11\nb,23\nc,35\nd,47\n";
const lines = (length, write) => Array.from({ length }, (_, at) => `${write(at)}\n`).join("");
const cents = (at) => ((at * 7919) % 100_003) + 1;
const money = (amount) => (amount / 100).toFixed(2);
const MANY = lines(9000, (at) => `item${at % 7},${money(cents(at))}`);
const MANY_TOTAL = money(Array.from({ length: 9000 }, (_, at) => cents(at)).reduce((sum, one) => sum + one));

async function judged(source) {
  const doubts = [];
  const { skipRows = 0, skipFooter = 0 } = await inferSchema(source, { onWarning: (doubt) => doubts.push(doubt) });
  return { skipped: [skipRows, skipFooter], doubts };
}

describe("a total is passed over", () => {
  test.each([
    ["in Finnish", `k,v\n${ROWS}Yhteensä,116\n`, 0, 1],
    ["in Arabic, on top", `k,v\nالمجموع,116\n${ROWS}`, 1, 0],
    ["on top and below", `k,v\nTotal,116\n${ROWS}Total,116\n`, 1, 1],
    ["under a row of units", "k,v\n,kg\nAll,116\na,11\nb,23\nc,35\nd,47\n", 2, 0],
    ["with no label", `k,v\n${ROWS},116\n`, 0, 1],
    ["with its label in the second column", "r,k,v\nN,a,11\nN,b,23\nN,c,35\nN,d,47\nN,Kopā,116\n", 0, 1],
    ["of two small numbers, if it says so", "k,v\na,1\nb,2\nTotal,3\n", 0, 1],
    ["of one row, if it says so", "k,v\na,5\nTotal,5\n", 0, 1],
    ["that is off by its rounding", "k,v\na,11.1\nb,23.3\nc,35.5\nTotal,70.0\n", 0, 1],
    ["beside an average", "k,v,mean\na,1100,2.5\nb,2301,3.5\nc,3500,4.5\nAlle,6901,3.5\n", 0, 1],
    ["of both signs", "k,v\na,120.50\nb,-33.17\nc,9.99\nNetto,97.32\n", 0, 1],
    ["of money, in another format", 'k,v\na,$611.00\nb,$723.50\nc,$35.00\nIn all,"$1,369.50"\n', 0, 1],
    ["with an average under it", `k,v\n${ROWS}Total,116\nAverage,29\n`, 0, 2],
    ["with a source under it", `k,v\n${ROWS}Celkem,116\nSource: the office,\n`, 0, 2],
    ["that does not add up, but stands under dates", "d,v\n2031-04-01,1\n2031-04-02,2\n2031-04-03,4\nTotal,90\n", 0, 1],
    ["of more numbers than the census keeps", `k,v\n${MANY}Toplam,${MANY_TOTAL}\n`, 0, 1],
    ["of as many, on top", `k,v\nToplam,${MANY_TOTAL}\n${MANY}`, 1, 0],
    ["of as many, above a short row", `k,v\n${MANY}Toplam,${MANY_TOTAL}\nDevir\n`, 0, 2],
  ])("%s", async (_, csv, top, bottom) => {
    expect(await judged(csv)).toEqual({ skipped: [top, bottom], doubts: [] });
  });

  test("by its word and its size, in a stream that cannot be read again", async () => {
    expect((await judged(Readable.from([`k,v\n${MANY}Total,${MANY_TOTAL}\n`]))).skipped).toEqual([0, 1]);
  });

  test("and leaves no trace in the columns", async () => {
    const csv = "id,tree,n\nAll,,161\n1,oak,11\n2,oak,23\n3,elm,35\n4,elm,92\n";
    expect((await inferSchema(csv)).columns).toEqual({
      id: "int",
      tree: { type: "enum", members: ["oak", "elm"] },
      n: "int",
    });
  });

  test("by count too, which says so", async () => {
    expect(await count("k,v\nx,11\nx,23\ny,35\ny,47\nSumma,116\n")).toEqual({
      rows: 4,
      columns: { k: { counts: { x: 2, y: 2 }, nulls: 0 } },
      notes: [expect.stringContaining("Summa")],
    });
  });
});

test.each([
  ["a firm named Total", `k,v\n${ROWS}Total,19\n`],
  ["the same on top", `k,v\nTotal,19\n${ROWS}`],
  ["the same with a country missing", "k,c,v\nShell,NL,11\nBP,UK,23\nEni,IT,35\nTotal,,19\n"],
  ["the same beside a column of zeros", "k,z,v\nShell,0,11\nBP,0,23\nEni,0,35\nTotal,0,19\n"],
  ["the same among many", `k,v\n${MANY}Total,19.00\n`],
  ["tens", "k,v\na,10\nb,20\nc,30\n"],
  ["columns that are multiples of each other", "k,v,w,x\na,1,10,0.5\nb,2,20,1.0\nc,3,30,1.5\n"],
  ["a charge that was refunded", "k,v\na,120.50\nb,-120.50\nc,99.99\nd,99.99\n"],
  ["a label that others have", `k,v\n${ROWS}a,116\n`],
  ["a giant at the end", `k,v\n${MANY}giant,4400000.00\n`],
])("%s is data, with no warning", async (_, csv) => {
  expect(await judged(csv)).toEqual({ skipped: [0, 0], doubts: [] });
});

test.each([
  ["subtotals in any language", "k,v\na,11\nb,23\nÉszak,34\nc,35\nd,47\nDél,82\n", "Észak"],
  ["subtotals above their groups", "k,v\nNorth,34\na,11\nb,23\nSouth,82\nc,35\nd,47\n", "North"],
  ["one label for all subtotals", "r,k,v\nN,a,1\nN,b,2\nN,Total,3\nS,a,3\nS,b,4\nS,Total,7\n", "Total"],
  ["a total with a row added under it", `k,v\n${ROWS}Total,116\ne,5\n`, "Total"],
  ["a total that does not add up", `k,v\n${ROWS}Total,200\n`, "Total"],
  ["subtotals of long groups", `k,v\n${MANY}East,${MANY_TOTAL}\n${MANY}West total,${MANY_TOTAL}\n`, "West total"],
])("%s: a warning, and no row is lost", async (_, csv, label) => {
  expect(await judged(csv)).toEqual({ skipped: [0, 0], doubts: [expect.stringContaining(label)] });
});

test("a table keeps all its rows, and loses just the total that is put above or below it", () =>
  forAll(
    {
      amounts: fc.uniqueArray(fc.integer({ min: 1000, max: 2000 }), { minLength: 4, maxLength: 90 }),
      label: fc.constantFrom("Összesen", "All trees", "รวม", "Total"),
      place: fc.constantFrom("none", "top", "bottom"),
    },
    60,
    async ({ amounts, label, place }) => {
      // With one odd number, no step but a cent fits them all.
      const all = [...amounts.map((amount) => amount * 2), 3001];
      const total = `${label},${money(all.reduce((sum, one) => sum + one))}\n`;
      const body = lines(all.length, (at) => `tree ${at},${money(all[at])}`);
      const csv = `k,v\n${place === "top" ? total : ""}${body}${place === "bottom" ? total : ""}`;
      const { columns } = parse(csv, loadSchema(await inferSchema(csv)));
      expect([...columns.v.values]).toEqual(all.map((amount) => amount / 100));
    },
  ));

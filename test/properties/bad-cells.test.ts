import { check, defineEnum, readTable } from "enumcsv";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { fileSource } from "../../src/node/file-source.ts";
import { PoolWorker } from "../../src/node/threads/pool-worker.ts";
import { forAll } from "../support/property.ts";
import { scratchFolder } from "../support/scratch.ts";

const scratch = scratchFolder();

const LONG = "a text that is longer than two vectors, and ends in ";
const TEXTS = ["Oak", "elm", "Yew", "yew", "Ash", "7", "1.5", "", `${LONG}1`, `${LONG}2`, "Åsk"];
const columns = { tree: defineEnum(["Oak", "Elm"]), age: "int" };
const isGood = { tree: (text) => /^(?:oak|elm)$/i.test(text), age: (text) => text === "7" };
const cell = fc.record({ text: fc.constantFrom(...TEXTS), isQuoted: fc.boolean() });
const row = fc.record({ cells: fc.tuple(cell, cell), hasLookalikes: fc.boolean() });
const pattern = fc.array(row, { minLength: 1, maxLength: 40 });

/** A worker that starts inside this cell finds bad cells where there are none. */
const LOOKALIKES = `"${"\nYew,1.5,x\nAsh,7,x".repeat(7)}"`;

function fileOf(rows) {
  const expected = {};
  let [line, badRows] = [2, 0];
  const lines = rows.map(({ cells, hasLookalikes }) => {
    const bad = ["tree", "age"].flatMap((column, at) =>
      isGood[column](cells[at].text) ? [] : `${column} ${cells[at].text}`,
    );
    for (const key of bad) {
      expected[key] ??= { count: 0, lines: [] };
      if (++expected[key].count <= 5) expected[key].lines.push(line);
    }
    badRows += Number(bad.length > 0);
    line += hasLookalikes ? 15 : 1;
    const texts = cells.map(({ text, isQuoted }) => (isQuoted || text.includes(",") ? `"${text}"` : text));
    return [...texts, hasLookalikes ? LOOKALIKES : "x"].join();
  });
  return { text: ["tree,age,note", ...lines].join("\n"), expected, badRows };
}

async function expectTrueReport(rows, toSource, options) {
  const { text, expected, badRows } = fileOf(rows);
  const report = await check(toSource(text), { columns, delimiter: ",", ...options });
  expect(report).toMatchObject({ rows: rows.length, badRows, unlisted: 0 });
  const found = report.problems.map(({ column, value, count, lines }) => [`${column} ${value}`, { count, lines }]);
  expect(Object.fromEntries(found)).toEqual(expected);
}

test("check gives the true count and the first lines of each bad value, however often it repeats", () =>
  forAll({ pattern, copies: fc.constantFrom(1, 3, 9, 800) }, 40, ({ pattern, copies }) =>
    expectTrueReport(Array(copies).fill(pattern).flat(), (text) => text),
  ));

test("and so it does with threads, although some of their ranges start inside a cell", async () => {
  const startTallyAgain = vi.spyOn(PoolWorker.prototype, "startTallyAgain");
  const late = { cells: [{ text: "Yew" }, { text: "1.5" }] };
  await forAll({ pattern, rangeBytes: fc.integer({ min: 60, max: 600 }) }, 10, ({ pattern, rangeBytes }) => {
    const rows = [
      ...Array(30).fill({ cells: [{ text: "Oak" }, { text: "7" }], hasLookalikes: true }),
      ...Array(8)
        .fill([...pattern, late])
        .flat(),
    ];
    const split = { rangeBytes, autoBytes: 0, waitsForWorkers: true };
    return expectTrueReport(rows, (text) => fileSource(scratch.write("bad.csv", text), split), { threads: 2 });
  });
  expect(startTallyAgain).toHaveBeenCalled();
});

test("unknown values that come again are skipped or get the fallback, whatever the width of the ordinals", () =>
  forAll(
    {
      size: fc.constantFrom(2, 252, 253, 254, 255, 256, 257),
      picks: fc.array(fc.integer({ min: -4, max: 3 }), { minLength: 1, maxLength: 150 }),
      fallback: fc.constantFrom(undefined, null, "m0"),
      nullable: fc.boolean(),
    },
    80,
    async ({ size, picks, fallback, nullable }) => {
      const members = Array.from({ length: size }, (_, at) => `m${at}`);
      // The last members have the ordinals that are nearest to the marks of a miss.
      const texts = picks.map((pick) => (pick < 0 ? (members.at(pick) ?? "m1") : ["", "x", "X", "yew"][pick]));
      const expected = texts.flatMap((text, id) => {
        const kind = members.includes(text) ? text : text === "" && nullable ? null : fallback;
        return kind === undefined ? [] : { id, kind };
      });
      const table = await readTable(["id,kind", ...texts.map((text, id) => `${id},${text}`)].join("\n"), {
        columns: { id: "int", kind: { type: defineEnum(members), fallback, nullable } },
        onInvalid: "skip",
      });
      expect([...table]).toEqual(expected);
    },
  ));

test("a skipped row does not lift a limit on categories that the other rows pass", async () => {
  const options = { columns: { id: "int", name: "category" }, maxCategories: 2, onInvalid: "skip" };
  await expect(readTable("id,name\nx,a\n1,b\n2,c\n3,d\n", options)).rejects.toMatchObject({
    code: "limit_exceeded",
    line: 5,
  });
});

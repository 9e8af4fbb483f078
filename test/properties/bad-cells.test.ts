import { check, defineEnum } from "enumcsv";
import fc from "fast-check";
import { expect, test } from "vitest";
import { forAll } from "../support/property.ts";

const LONG = "a text that is longer than two vectors, and ends in ";
const TEXTS = ["Oak", "elm", "Yew", "yew", "Ash", "7", "1.5", `${LONG}1`, `${LONG}2`, "Åsk"];
const columns = { tree: defineEnum(["Oak", "Elm"]), age: "int" };
const isGood = { tree: (text) => /^(?:oak|elm)$/i.test(text), age: (text) => text === "7" };
const cell = fc.record({ text: fc.constantFrom(...TEXTS), isQuoted: fc.boolean() });

test("check gives the true count and the first lines of each bad value, however often it repeats", () =>
  forAll(
    { pattern: fc.array(fc.tuple(cell, cell), { minLength: 1, maxLength: 40 }), copies: fc.constantFrom(1, 3, 9, 800) },
    40,
    async ({ pattern, copies }) => {
      const rows = Array.from({ length: copies }, () => pattern).flat();
      const lines = rows.map((cells) =>
        cells.map(({ text, isQuoted }) => (isQuoted || text.includes(",") ? `"${text}"` : text)).join(),
      );
      const expected = {};
      const badLines = new Set();
      for (const [row, cells] of rows.entries())
        for (const [at, column] of ["tree", "age"].entries()) {
          if (isGood[column](cells[at].text)) continue;
          const key = `${column} ${cells[at].text}`;
          expected[key] ??= { count: 0, lines: [] };
          if (++expected[key].count <= 5) expected[key].lines.push(row + 2);
          badLines.add(row);
        }
      const report = await check(["tree,age", ...lines].join("\n"), { columns, delimiter: "," });
      expect(report).toMatchObject({ rows: rows.length, badRows: badLines.size, unlisted: 0 });
      const found = report.problems.map(({ column, value, count, lines }) => [`${column} ${value}`, { count, lines }]);
      expect(Object.fromEntries(found)).toEqual(expected);
    },
  ));

import fc from "fast-check";
import iconv from "iconv-lite";
import Papa from "papaparse";
import { expect, test } from "vitest";
import * as any from "../support/arbitraries.ts";
import { forAll } from "../support/property.ts";
import { cut, outcomeOf } from "../support/reading.ts";

const HEADER = ["id", "name", "price"];
const asObjects = (rows) => rows.map((cells) => Object.fromEntries(HEADER.map((name, at) => [name, cells[at]])));
const rowsOf = (text) =>
  fc.array(fc.tuple(fc.nat().map(String), text, fc.constantFrom("1,5", "2.25", "1.234,5", "")), {
    minLength: 1,
    maxLength: 90,
    size: "max",
  });

test("the delimiter and the lines above the header are found", () => {
  const titles = fc.subarray([["Monthly report"], ["Exported:", "2031-04-09"], []]);
  const file = {
    rows: rowsOf(any.hardText),
    delimiter: fc.constantFrom(",", ";", "\t", "|"),
    newline: fc.constantFrom("\n", "\r\n", "\r"),
    titles,
    isPadded: fc.boolean(),
  };
  return forAll(
    { ...file, sizes: any.chunkSizes },
    300,
    async ({ rows, delimiter, newline, titles, isPadded, sizes }) => {
      const above = titles
        .map((cells) => (isPadded ? [...cells, "", "", ""].slice(0, 3) : cells).join(delimiter) + newline)
        .join("");
      const outcome = await outcomeOf(cut(above + Papa.unparse([HEADER, ...rows], { delimiter, newline }), sizes));
      expect(outcome).toMatchObject({ rows: asObjects(rows), dialect: { delimiter, skipLines: titles.length } });
      // A quoted cell of tabs and line breaks can look just like rows that a stray quote swallowed.
      expect(outcome.warnings.filter((warning) => !warning.includes("quotes join lines")).length).toBe(
        titles.flat().length > 0 ? 1 : 0,
      );
    },
  );
});

test("every encoding gives the text back, however it is cut", () => {
  const unicode = ["é", "表", "🌲", "\ufffd", "\u0a0d"];
  const encodings = fc.constantFrom(
    { name: "utf-8", characters: unicode },
    { name: "utf-8", characters: unicode, addBOM: true },
    { name: "utf-16le", characters: unicode },
    { name: "utf-16le", characters: unicode, addBOM: true },
    { name: "utf-16be", characters: unicode },
    { name: "utf-16be", characters: unicode, addBOM: true },
    { name: "windows-1252", characters: ["€", "“", "é ", "ü"] },
    // The second bytes of these are | and \.
    { name: "shift_jis", characters: ["ポ", "表", "ソ", "ｱ"], isGiven: true },
    { name: "gbk", characters: ["億", "乗", "中"], isGiven: true },
    { name: "gb18030", characters: ["億", "🌲"], isGiven: true },
    { name: "big5", characters: ["會", "功"], isGiven: true },
    { name: "koi8-r", characters: ["ж", "Я"], isGiven: true },
  );
  const files = encodings.chain((encoding) =>
    fc.tuple(
      fc.constant(encoding),
      rowsOf(any.joined(fc.constantFrom("a", "bc", "\n", "|", ...encoding.characters), 4)),
    ),
  );
  return forAll(
    { file: files, sizes: any.chunkSizes },
    300,
    async ({ file: [{ name, addBOM, isGiven }, rows], sizes }) => {
      const bytes = iconv.encode(Papa.unparse([HEADER, ...rows], { delimiter: "|" }), name, { addBOM });
      const outcome = await outcomeOf(cut(bytes, sizes), { escape: "\\", encoding: isGiven ? name : undefined });
      expect(outcome).toMatchObject({ rows: asObjects(rows) });
      expect(outcome.warnings.length).toBe(name === "windows-1252" && bytes.some((byte) => byte > 127) ? 1 : 0);
    },
  );
});

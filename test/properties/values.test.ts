import { defineEnum, parse, stringify } from "enumcsv";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as any from "../support/arbitraries.ts";
import { forAll } from "../support/property.ts";
import { PARSERS, referenceKey } from "../support/reference-cells.ts";

/** Reads texts as one column, with null for those that it refuses. */
function readColumn(texts, spec, isQuoted = true) {
  const csv = texts.map((text) => `x|${isQuoted ? `"${text.replaceAll('"', '""')}"` : text}\n`).join("");
  return parse(csv, {
    delimiter: "|",
    header: false,
    columns: { v: { ...spec, from: 1, fallback: null } },
  }).columns.v.slice();
}

const many = (arbitrary) => fc.array(arbitrary, { minLength: 1, maxLength: 40, size: "max" });
const digits = (most) => any.joined(fc.constantFrom(..."01234567890009"), most);

const numberText = fc.oneof(
  fc.double().map(String),
  fc.bigInt({ min: -(2n ** 64n), max: 2n ** 64n }).map(String),
  fc
    .tuple(
      fc.constantFrom(2n ** 53n, 2n ** 63n, -(2n ** 53n), -(2n ** 63n)),
      fc.bigInt({ min: -2n, max: 2n }),
      any.maybe(".0", "0e-1", ".000000000000001"),
    )
    .map(([edge, step, tail = ""]) => `${edge + step}${tail}`),
  fc
    .tuple(
      any.maybe("-", "+"),
      digits(24),
      any.maybe(".", ","),
      digits(24),
      any.maybe(undefined, "e5", "E-7", "e+22", "e-320", "e400"),
    )
    .map((parts) => parts.join("")),
  fc.tuple(any.maybe("-"), digits(8), any.maybe(".", ","), digits(8)).map((parts) => parts.join("")),
  fc
    .tuple(fc.double({ min: -1e12, max: 1e12 }), fc.constantFrom("en-US", "de-DE", "en-IN"))
    .map(([value, locale]) => value.toLocaleString(locale)),
  any.joined(fc.constantFrom(..."0129.,-+e'x/:", "000"), 8),
);

test("numbers are read exactly, or refused", () => {
  const format = fc.constantFrom(
    {},
    {},
    { decimal: "." },
    { decimal: "," },
    { thousands: "," },
    { thousands: "." },
    { decimal: ",", thousands: "'" },
  );
  return forAll(
    { texts: many(numberText), type: fc.constantFrom("int", "bigint", "float"), format, isQuoted: fc.boolean() },
    700,
    ({ texts, type, format, isQuoted }) => {
      expect(readColumn(texts, { type, ...format }, isQuoted)).toEqual(
        texts.map((text) => PARSERS[type](text, format) ?? null),
      );
    },
  );
});

test("ISO dates are read exactly, or refused", () => {
  const iso = fc
    .date({ noInvalidDate: true, min: new Date("-010000-01-01"), max: new Date("+020000-01-01") })
    .map((date) => date.toISOString());
  const varied = fc
    .tuple(iso, fc.constantFrom(0, 1, 5, 8, 14), any.maybe("+02:00", "-0930", " +05", "z", "+24:00"))
    .map(([text, dropped, zone = ""]) => text.slice(0, text.length - dropped) + zone);
  const mistyped = fc
    .tuple(varied, fc.nat(23), fc.constantFrom(..."01239 -:"))
    .map(([text, at, character]) => text.slice(0, at) + character + text.slice(at + 1));
  const monthEnds = fc
    .tuple(fc.constantFrom(1900, 2000, 2023, 2024), fc.nat(13), fc.integer({ min: 28, max: 32 }))
    .map(([year, month, day]) => `${year}-${String(month).padStart(2, "0")}-${day}`);
  return forAll({ texts: many(fc.oneof(varied, mistyped, monthEnds)) }, 300, ({ texts }) => {
    expect(readColumn(texts, { type: "date" })).toEqual(texts.map((text) => PARSERS.date(text.trim()) ?? null));
  });
});

test("dates as Intl writes them are read by their layouts, and written the same", () => {
  const two = "2-digit";
  const styles = fc.constantFrom(
    ["dd/MM/yyyy, HH:mm:ss", "en-GB", { day: two, month: two, year: "numeric", hour: two, minute: two, second: two }],
    ["M/d/yyyy, h:mm:ss a", "en-US", {}],
    ["MMM d, yyyy, h:mm:ss a", "en-US", { dateStyle: "medium", timeStyle: "medium" }],
    ["MMMM d, yyyy 'at' h:mm:ss a", "en-US", { dateStyle: "long", timeStyle: "medium" }],
    ["dd.MM.yy, HH:mm:ss", "de-DE", { dateStyle: "short", timeStyle: "medium" }],
  );
  const seconds = fc.integer({ min: -3e7, max: 3.1e9 }).map((count) => new Date(count * 1000));
  return forAll(
    { dates: fc.array(seconds, { minLength: 1, maxLength: 8 }), style: styles },
    150,
    ({ dates, style: [layout, locale, options] }) => {
      const texts = dates.map((date) =>
        date.toLocaleString(locale, { ...options, timeZone: "UTC" }).replaceAll("\u202f", " "),
      );
      expect(readColumn(texts, { type: "date", layout })).toEqual(dates);
      const written = stringify(
        dates.map((date) => [date]),
        { columns: { v: { type: "date", layout } }, header: false },
      );
      expect(written).toBe(texts.map((text) => `"${text}"\r\n`).join(""));
    },
  );
});

test("a column and a single value match as the reference's keys say", () => {
  const word = any.joined(
    fc.constantFrom(
      ..."abzAZ@[`{_ -.\t09",
      "ß",
      "SS",
      "é",
      "Σ",
      "ς",
      "ı",
      "I",
      "\u00a0",
      "\u212a",
      "k",
      "abcdefghijklmno",
    ),
    6,
  );
  const words = many(word.chain((text) => fc.tuple(fc.constant(text), any.spellingOf(text))));
  return forAll({ words, match: fc.constantFrom(...any.MATCHES) }, 250, ({ words, match }) => {
    const members = new Map([["seed", "seed"], ...words.slice(1).map(([text]) => [referenceKey(text, match), text])]);
    const type = defineEnum([...members.values()], { match });
    const texts = [...words.flat(), ...words.flat()];
    const expected = texts.map((text) => members.get(referenceKey(text, match)));
    expect(texts.map(type.tryParse)).toEqual(expected);
    expect(readColumn(texts, { type })).toEqual(expected.map((member) => member ?? null));
  });
});

test("amounts with a unit, brackets and thousands marks read as the reference reads them", () => {
  const digits = any.joined(fc.constantFrom("0", "1", "23", "456", ",789", ",000", ",", ".", ".5"), 5);
  const text = fc.tuple(
    fc.constantFrom("", "", "-", "(", "$", "-$", "($", "$-"),
    digits,
    fc.constantFrom("", "", "", ")", "$", " $", "$)", "-"),
  );
  const spec = fc.record({
    unit: any.maybe("$", "$"),
    accounting: any.maybe(true),
    thousands: any.maybe(",", ",", "."),
  });
  const type = fc.constantFrom({ type: "float" }, { type: "int" }, { type: "bigint" }, { type: "decimal", scale: 2 });
  return forAll(
    {
      texts: fc.array(
        text.map((parts) => parts.join("")),
        { minLength: 40, maxLength: 40 },
      ),
      spec,
      type,
    },
    600,
    ({ texts, spec, type }) => {
      const v = { ...spec, ...type, fallback: null };
      const table = parse(texts.map((cell, at) => (at % 2 ? `1;"${cell}"\n` : `1;${cell}\n`)).join(""), {
        header: ["k", "v"],
        delimiter: ";",
        columns: { v },
      });
      expect(table.columns.v.slice()).toEqual(texts.map((cell) => PARSERS[v.type](cell.trim(), v) ?? null));
    },
  );
});

import { parse, stringify } from "enumcsv";
import fc from "fast-check";
import { expect, test } from "vitest";
import { forAll } from "../support/property.ts";

const fromBits = (bits) => new Float64Array(BigUint64Array.of(bits).buffer)[0];
const EDGES = [0n, 1n, 2n, 2n ** 51n, 2n ** 52n - 1n];

/** Every exponent, the neighbours of powers of two and of ten, and what arithmetic on data gives. */
const double = fc
  .oneof(
    fc.bigInt({ min: 0n, max: 2n ** 64n - 1n }).map(fromBits),
    fc
      .tuple(fc.bigInt({ min: 0n, max: 2046n }), fc.constantFrom(...EDGES))
      .map(([exponent, fraction]) => fromBits((exponent << 52n) | fraction)),
    fc
      .tuple(fc.integer({ min: -323, max: 308 }), fc.integer({ min: -2, max: 2 }))
      .map(([power, steps]) => Number(`1e${power}`) * (1 + steps * 2 ** -52)),
    fc.tuple(fc.integer(), fc.integer({ min: 1, max: 1e6 })).map(([left, right]) => left / right),
    fc.tuple(fc.integer(), fc.integer({ min: 0, max: 9 })).map(([units, places]) => units / 10 ** places),
  )
  .filter((value) => Number.isFinite(value) && value !== 0);

/** A whole number that lies half way between two doubles, or next to that, with a point put into it. */
const nearTie = fc
  .tuple(
    fc.bigInt({ min: 2n ** 52n, max: 2n ** 53n }),
    fc.bigInt({ min: 0n, max: 9n }),
    fc.bigInt({ min: -1n, max: 1n }),
    fc.nat(3),
  )
  .map(([significand, shift, step, places]) => {
    const digits = String(((significand * 2n + 1n) << shift) * 10n ** BigInt(places) + step);
    return places > 0 ? `${digits.slice(0, -places)}.${digits.slice(-places)}` : digits;
  });

const text = fc
  .oneof(
    double.map(String),
    fc.tuple(double, fc.integer({ min: 14, max: 21 })).map(([value, digits]) => value.toPrecision(digits)),
    nearTie,
  )
  .filter((digits) => Number.isFinite(Number(digits)));

/** Enough for the fast paths to take over. */
const column = (arbitrary) => fc.array(arbitrary, { minLength: 100, maxLength: 400 });
const read = (texts) => parse(`v\n${texts.join("\n")}\n`, { delimiter: ";", columns: { v: "float" } });

test("floats are read bit for bit as Number() reads them", () =>
  forAll({ texts: column(text) }, 100, ({ texts }) => {
    expect([...read(texts).columns.v.values]).toEqual(texts.map(Number));
  }));

test("floats are written digit for digit as String() writes them", () =>
  forAll({ values: column(double) }, 100, ({ values }) => {
    const texts = values.map(String);
    expect(stringify(read(texts), { newline: "\n" }).trimEnd().split("\n").slice(1)).toEqual(texts);
  }));

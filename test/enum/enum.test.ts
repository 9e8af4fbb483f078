import { defineEnum, parse } from "enumcsv";
import { expect, test } from "vitest";
import { errorOf } from "../support/reading.ts";

// As TypeScript compiles `enum Status { Done = 9, Lost = -1, InProgress = 5 }`.
const Status = { Done: 9, 9: "Done", Lost: -1, "-1": "Lost", InProgress: 5, 5: "InProgress" };

test("a numeric enum keeps its declaration order, and is labelled by its names", () => {
  const status = defineEnum(Status, { aliases: { wip: 5 } });
  expect([status.labels, status.values]).toEqual([
    ["Done", "Lost", "InProgress"],
    [9, -1, 5],
  ]);
  expect(["IN_PROGRESS", "W_I_P", " lost\u00a0", "5"].map(status.tryParse)).toEqual([5, 5, -1, undefined]);
});

test("accept lets names and values match", () => {
  const colours = { Red: "#f00", Blue: "#00f" };
  expect(["#F00", "red"].map(defineEnum(colours).tryParse)).toEqual(["#f00", undefined]);
  expect(defineEnum(colours, { accept: ["name"] }).parse("red")).toBe("#f00");
  expect(defineEnum(Status, { accept: "value" }).parse("-1")).toBe(-1);
});

test.each([
  ["exact", [true, false, false, false, false, false]],
  ["case", [true, true, true, false, false, false]],
  ["ident", [true, true, false, true, false, false]],
  ["style", [true, true, true, true, true, false]],
  ["loose", [true, true, true, true, true, true]],
])("match %s ignores what it says", (match, expected) => {
  const { tryParse } = defineEnum(["RedOak"], { match });
  expect(
    ["RedOak", " REDOAK ", "redoak", "Red_oak", "red_oak", "red. -oak"].map((text) => tryParse(text) === "RedOak"),
  ).toEqual(expected);
});

test("case folds beyond ASCII, but the Turkish dotless i stays a letter of its own", () => {
  const { tryParse } = defineEnum(["Straße", "Οδός", "ılık", "ilik"]);
  expect(["STRASSE", "ΟΔΌΣ", "ılık", "ILIK"].map(tryParse)).toEqual(["Straße", "Οδός", "ılık", "ilik"]);
});

test("parse throws with a suggestion, unless it is given a fallback", () => {
  const { parse: parseStatus } = defineEnum(Status);
  expect(errorOf(() => parseStatus("InPorgress"))).toMatchObject({
    code: "unknown_member",
    value: "InPorgress",
    suggestion: "InProgress",
  });
  expect(errorOf(() => parseStatus("Ｌｏｓｔ")).suggestion).toBe("Lost");
  expect(errorOf(() => parseStatus("")).code).toBe("missing_value");
  expect([parseStatus("?", 9), parseStatus("?", undefined), parseStatus("?", null)]).toEqual([9, undefined, null]);
  expect(errorOf(() => ["?"].map(parseStatus)).code).toBe("unknown_member");
});

test.each([
  [["a_b", "AB"], {}, /"a_b" and "AB"/],
  [["a", "b"], { aliases: { A: "b" } }, /"a" and "A" \(for "b"\)/],
  [{ One: 2, 2: 3 }, { accept: ["value"] }, /"2" and "2" \(for "One"\)/],
  [["a"], { aliases: { x: "z" } }, /"z", which is not a member/],
  [[], {}, /at least one/],
  [[1], {}, /holds strings/],
  [["a"], { match: "lose" }, /Did you mean "loose"/],
])("%j with %j is refused", (members, options, message) => {
  expect(errorOf(() => defineEnum(members, options))).toMatchObject({
    code: "bad_schema",
    message: expect.stringMatching(message),
  });
});

test.each([
  [256, false, Uint8Array],
  [256, true, Uint16Array],
  [65536, false, Uint16Array],
  [100_000, false, Uint32Array],
])("%i members (nullable: %s) get the narrowest ordinals, and all match", (count, nullable, Ordinals) => {
  const members = Array.from({ length: count }, (_, at) => `Member${at}`);
  const csv = `v\n${members.map((_, at) => `MEMBER_${at}`).join("\n")}`;
  const { v } = parse(csv, { columns: { v: { type: defineEnum(members), nullable } } }).columns;
  expect(v.ordinals).toBeInstanceOf(Ordinals);
  expect(v.ordinals.every((ordinal, row) => ordinal === row)).toBe(true);
  expect(v.counts().join()).toBe(members.map(() => 1).join());
});

test("an enum still matches after many others have pushed it out of the kernel's memory", () => {
  const first = defineEnum(["Oak", "Elm"]);
  expect(first.parse("OAK")).toBe("Oak");
  const long = "x".repeat(2 ** 21);
  for (let count = 0; count < 20; count++) expect(defineEnum([long + count]).tryParse("y")).toBeUndefined();
  expect(first.parse("e_lm")).toBe("Elm");
});

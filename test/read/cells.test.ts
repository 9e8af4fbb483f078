import { check, count, defineEnum, inferSchema, loadSchema, parse, readTable, stringify } from "enumcsv";
import { toArrow } from "enumcsv/arrow";
import { toTypeScript } from "enumcsv/typescript";
import { describe, expect, test } from "vitest";
import { cleaned, cut, errorOf } from "../support/reading.ts";

const pets = { type: defineEnum(["Cat", "Dog", "Other"]), separator: ";" };
const columnOf = (texts) =>
  stringify(
    texts.map((text) => ["x", text]),
    { header: ["k", "v"], escapeFormulas: false },
  );
const inferred = async (...texts) => (await inferSchema(columnOf(Array(4).fill(texts).flat()))).columns.v;

describe("lists", () => {
  const csv = "k,v\n1,dog; CAT\n2,\n3,Dog\n";

  test("have offsets, ordinals and counts", () => {
    const { v } = parse(csv, { columns: { v: pets } }).columns;
    expect([[...v.offsets], [...v.ordinals], v.counts()]).toEqual([
      [0, 2, 2, 3],
      [1, 0, 1],
      [1, 2, 0],
    ]);
  });

  test("of many rows and growing categories are joined across batches", async () => {
    const lists = Array.from({ length: 4000 }, (_, row) =>
      Array.from({ length: row % 4 }, (_, at) => `t${(row >> 3) + at}`),
    );
    const table = await readTable(cut(columnOf(lists.map((items) => items.join("|"))), [9000]), {
      columns: { v: { type: "category", separator: "|" } },
    });
    expect(table.columns.v.slice()).toEqual(lists);
  });

  test("are counted, checked and cleaned item by item", async () => {
    const { columns } = await count(csv, { columns: { v: { ...pets, nullable: true } }, spellings: true });
    expect(columns.v).toEqual({
      counts: { Cat: 1, Dog: 2, Other: 0 },
      nulls: 1,
      spellings: { Cat: { CAT: 1 }, Dog: { dog: 1 } },
    });
    const { problems } = await check("v\neel;cat;Dgo\neel\n", { columns: { v: pets }, delimiter: "," });
    expect(problems.map(({ value, count }) => [value, count])).toEqual([
      ["eel", 2],
      ["Dgo", 1],
    ]);
    const { bytes, report } = await cleaned('k,v\n1," cat ;; eel"\n2,Dog\n', {
      columns: { v: { ...pets, fallback: "Other" } },
    });
    expect([String(bytes), report.columns.v]).toEqual([
      'k,v\n1," Cat ;; Other"\n2,Dog\n',
      { respelled: 1, fallbacks: 1 },
    ]);
  });

  test("are not written if they would read back as others", () => {
    const columns = { v: { type: "category", separator: ";" } };
    expect(errorOf(() => stringify([{ v: ["a;b"] }], { columns })).code).toBe("invalid_value");
  });
});

test("the header is found by its required names, whatever optional ones it lacks", () => {
  const columns = { k: "int", v: "string", w: { type: "int", optional: true } };
  expect([...parse("Made by,the office\nk,v\n1,a\n", { columns })]).toEqual([{ k: 1, v: "a", w: null }]);
});

test("among runs of spaces, a cell that clean has to quote is still read", async () => {
  const columns = { v: defineEnum(["Red Oak"], { match: "loose" }) };
  const options = { delimiter: " ", skipInitialSpace: true, columns };
  expect([...parse((await cleaned("k v\n1 redoak\t \n", options)).bytes, options)]).toEqual([{ v: "Red Oak" }]);
});

test.each([
  [{ trim: true }, "x;=1"],
  [{ trim: true, columns: { k: "int" } }, "x;=1"],
  [{ columns: { v: { type: "string", trim: true, fallback: "none" } } }, "x;=1"],
  [{}, "x;=1\t"],
])("with %j, the quotes that the guard adds to a padded cell leave its value", async (options, value) => {
  expect(String((await cleaned("k,v\n1,x;=1\t\n", options)).bytes)).toBe(`k,v\n1,"${value}"\n`);
});

test("the guard leaves a blank line of tabs blank", async () => {
  const text = "k,v\n1,a\n\t\n\t, \n2,b\n\t\n";
  expect(String((await cleaned(text)).bytes)).toBe(text);
});

test("long labels are told apart by their last byte", () => {
  const labels = [40, 64, 65, 128, 129].flatMap((length) =>
    ["a", "b"].map((last) => "ж".repeat((length - 1) >> 1) + last.padStart(2 - (length % 2), "x")),
  );
  const cells = Array.from({ length: 6000 }, (_, row) => labels[(row * 7) % labels.length]);
  const table = parse(columnOf(cells), { columns: { v: defineEnum(labels), text: { type: "string", from: "v" } } });
  expect([table.columns.v.slice(), table.columns.text.slice()]).toEqual([cells, cells]);
});

test("lenient keeps the marks that make other letters in other scripts", () => {
  const kana = defineEnum(["ガス", "カス", "Łódź", "m²", "m2"], { match: "lenient" });
  expect(["ｶﾞｽ", "カス", "LODZ", "m2"].map(kana.parse)).toEqual(["ガス", "カス", "Łódź", "m2"]);
});

test("lists and decimals reach Arrow and TypeScript", () => {
  const schema = {
    columns: {
      v: { type: "enum", members: ["Cat", "Dog"], separator: ";", from: ["pets", "v"] },
      d: { type: "decimal", scale: 2 },
    },
  };
  const arrow = toArrow(parse("v,d\ndog;cat,-1.5\n", loadSchema(schema)));
  expect([[...arrow.getChild("v").get(0)], String(arrow.getChild("d").get(0)), arrow.getChild("d").type.scale]).toEqual(
    [["Dog", "Cat"], "-150", 2],
  );
  expect(toTypeScript(schema)).toContain('from: ["pets", "v"], separator: ";"');
});

test.each([
  ["float", "$1,200.50", 'unit "$" and thousands ","'],
  [{ type: "float", unit: "$" }, "($4.10)", "give the column accounting true."],
  ["int", "12 kg", 'unit "kg"'],
  ["boolean", "oui", "trueValues"],
  [pets.type, "cat|dog", 'separator "|"'],
  [defineEnum(["São Tomé"]), "Sao Tome", 'match "lenient"'],
])("the error of %j for %s names its cure", (v, text, cure) => {
  expect(errorOf(() => parse(columnOf([text]), { columns: { v } })).hint).toContain(cure);
});

test.each([
  { type: "decimal" },
  { type: "decimal", scale: 1, fallback: "0.25" },
  { type: "boolean", trueValues: ["no"] },
  { type: "int", unit: "1" },
  { type: "int", from: [] },
])("%j is refused", (v) => {
  expect(errorOf(() => parse("v\n", { columns: { v } })).code).toBe("bad_schema");
});

describe("infer", () => {
  test("proposes what the data proves", async () => {
    expect(await inferred("$5.00", "($41.20)", "-$2.40")).toEqual({
      type: "float",
      scale: 2,
      unit: "$",
      accounting: true,
    });
    expect(await inferred("3,50 €", "-1.200,00 €")).toMatchObject({ unit: "€", decimal: ",", thousands: "." });
    expect(await inferred("Cat, Dog", "Dog", "Cat", "Dog, Eel", "Eel")).toMatchObject({
      separator: ", ",
      members: ["Cat", "Dog", "Eel"],
    });
    expect(await inferred("São Tomé", "Sao Tome", "Chad")).toMatchObject({ match: "lenient" });
    expect(await inferred("t", "f")).toBe("boolean");
  });

  test.each([
    ["places", ["Portland, OR", "Portland, ME", "Salem, OR", "Salem, MA", "Portland"]],
    ["answers with commas", ["Yes, often", "Yes, seldom", "No, never", "Yes", "No"]],
    ["short words with accents", ["si", "sí"]],
    ["three answers", ["Y", "N", "T"]],
    ["a code", ["INF"]],
  ])("leaves %s as they are", async (_, texts) => {
    expect(await inferred(...texts)).toEqual({ type: "enum", members: texts });
  });

  test.each([
    ["two currencies", ["$5.00", "€4.00"]],
    ["shares beside per cent", ["0.5", "50%"]],
  ])("leaves %s as text", async (_, texts) => {
    expect(await inferred(...texts)).toBe("string");
  });
});

describe("lists that are remembered whole", () => {
  const read = (cells) =>
    parse(`k,v\n${[...cells, ...cells].map((cell) => `1,${cell}\n`).join("")}`, {
      columns: { v: { type: "category", separator: ";", match: "exact" } },
    }).columns.v.slice();
  const twice = (cells) => [...cells, ...cells].map((cell) => cell.split(";"));

  test.each([1, 7, 8, 9, 63, 64, 65, 127, 128, 200])("differ by any one byte of %i", (length) => {
    const plain = "a".repeat(length);
    for (let at = 0; at < length; at++) {
      const cells = [plain, `${plain.slice(0, at)}b${plain.slice(at + 1)}`];
      expect(read(cells)).toEqual(twice(cells));
    }
  });

  test.each([32, 33, 300])("may have %i items, or bring wider ordinals", (count) => {
    const cells = ["x;y", Array.from({ length: count }, (_, at) => `c${at}`).join(";"), "x;y", "y"];
    expect(read(cells)).toEqual(twice(cells));
    const singles = ["x;y", ...cells[1].split(";")];
    expect(read(singles)).toEqual(twice(singles));
  });

  test("are forgotten with the categories of a row that is dropped", () => {
    const columns = { k: "int", v: { type: "category", separator: ";" } };
    const { v } = parse("k,v\nbad,elm;oak\n1,fir\n2,elm;oak\n", { columns, onInvalid: "skip" }).columns;
    expect([v.labels, v.slice()]).toEqual([
      ["fir", "elm", "oak"],
      [["fir"], ["elm", "oak"]],
    ]);
  });
});

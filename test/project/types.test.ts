import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { inferSchema, loadSchema, parse, stringify, summarise } from "enumcsv";
import { toTypeScript } from "enumcsv/typescript";
import { transformSync } from "esbuild";
import ts from "typescript";
import { expect, test } from "vitest";
import { installBuilt } from "../support/linked.ts";
import { ROOT, scratchFolder } from "../support/scratch.ts";
import { compile, typeErrorsOf } from "../support/typescript.ts";

const scratch = scratchFolder();
installBuilt(scratch.folder);

test("row types are inferred from the columns", () => {
  expect(typeErrorsOf([join(ROOT, "test/fixtures/types.mts")])).toBe("");
});

test("row types are inferred from a validator", () => {
  expect(typeErrorsOf([join(ROOT, "test/fixtures/validated-types.mts")])).toBe("");
});

test("the groups of summarise are typed by the columns", () => {
  expect(typeErrorsOf([join(ROOT, "test/fixtures/summarised-types.mts")], { exactOptionalPropertyTypes: true })).toBe(
    "",
  );
});

test("groups can be exported with declarations, and a misspelled column is named", () => {
  const source = (by) => `import { parse, summarise } from "enumcsv";
    export const groups = await summarise(parse("", { columns: { region: "category", n: "int" } }), { by: "${by}", sum: "n" });`;
  const program = compile([scratch.write("groups.mts", source("region"))], { declaration: true, noEmit: false });
  const written = {};
  program.emit(undefined, (path, text) => Object.assign(written, { [path]: text }));
  expect(written[scratch.path("groups.d.mts")]).toContain("readonly key: [string];");
  expect(typeErrorsOf([scratch.write("typo.mts", source("regoin"))])).toContain(`Did you mean '"region"'?`);
});

test("the declarations need no DOM library, and take undefined for an option", () => {
  const options = { lib: ["lib.es2022.d.ts"], types: ["node"], exactOptionalPropertyTypes: true };
  scratch.write("type-of.d.mts", readFileSync(join(ROOT, "test/fixtures/type-of.d.mts")));
  const file = scratch.write(
    "plain.mts",
    readFileSync(join(ROOT, "test/fixtures/types.mts"), "utf8").replace(/.*toArrow.*/g, ""),
  );
  expect(typeErrorsOf([file], { ...options, skipLibCheck: false })).toBe("");
});

test("a row is shown as its plain shape", () => {
  const source =
    'import { parse } from "enumcsv"; export const [row] = parse("", { columns: { id: "int", at: "date" } });';
  const program = compile([scratch.write("hover.mts", source)]);
  const checker = program.getTypeChecker();
  const [row] = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(scratch.path("hover.mts"))),
  );
  const shown = checker.typeToString(
    checker.getTypeOfSymbol(row),
    undefined,
    ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope,
  );
  expect(shown).toBe("{ id: number; at: Date; }");
});

test("generated names keep their own script, and the as const form has nothing that type stripping refuses", () => {
  const schema = { columns: { статус: { type: "enum", members: ["в пути", "配送済み", "Été", "1"] } } };
  expect(toTypeScript(schema)).toMatch(/enum Статус \{\s+ВПути = .*\s+配送済み = .*\s+Ete = .*\s+Value1 = /);
  const files = [true, false].map((asConst) => scratch.write(`${asConst}.mts`, toTypeScript(schema, { asConst })));
  expect(files.map((file) => typeErrorsOf([file], { erasableSyntaxOnly: true }) === "")).toEqual([true, false]);
});

test("generated source compiles and reads like its schema, whatever the members' text", async () => {
  const texts = [
    '"; process.exit(1); "',
    "*/",
    "a\u2028b",
    "`$" + "{x}`",
    "1st",
    "2",
    "__proto__",
    "class",
    "NaN",
    "日本",
    "中国",
    "a-b",
    "a+b",
    "\\",
    "x\ny",
  ];
  const keys = ["__proto__", "Row", "row", "class", "1\n2", "Date", "*/"];
  const hostile = stringify(
    [...texts, ...texts, ...texts].map((text) => [...keys.map(() => text), "007\u2028"]),
    { header: [...keys, "n\u2028"], escapeFormulas: false },
  );
  const stored = JSON.parse(readFileSync(join(ROOT, "test/fixtures/schema-1.json"), "utf8"));
  const cases = [
    [{ ...(await inferSchema(hostile)), notes: texts }, hostile],
    [stored, "title\nState;Level;Sum;Day;big;ok;tag;note\nwip;2;1,5;?;?;?;a;b\n"],
  ];
  const sources = cases.map(([schema]) => toTypeScript(schema));
  expect(typeErrorsOf(sources.map((source, at) => scratch.write(`schema${at}.mts`, source)))).toBe("");
  for (const [at, [schema, csv]] of cases.entries()) {
    const { options } = await import(
      pathToFileURL(scratch.write(`schema${at}.mjs`, transformSync(sources[at], { loader: "ts" }).code)).href
    );
    expect(Array.from(parse(csv, options), Object.entries)).toEqual(
      Array.from(parse(csv, loadSchema(schema)), Object.entries),
    );
  }
});

test("the groups of summarise hold what their types say", async () => {
  const columns = {
    day: { type: "date", kind: "day" },
    tags: { type: "category", separator: ";" },
    paid: "boolean",
    units: "int",
    weight: "float",
    big: "bigint",
    price: { type: "decimal", scale: 2 },
  };
  const row = `2031-04-09,,yes,${2 ** 52},1e20,3,1.25\n`;
  const table = parse(`${Object.keys(columns)}\n${row}${row}`, { columns });
  expect(
    await summarise(table, { by: ["day", "tags", "big", "price"], sum: ["paid", "units", "weight", "big", "price"] }),
  ).toStrictEqual([
    {
      key: ["2031-04-09", null, "3", "1.25"],
      count: 2,
      sums: { paid: 2, units: 2n ** 53n, weight: 2e20, big: 6n, price: "2.50" },
    },
  ]);
});

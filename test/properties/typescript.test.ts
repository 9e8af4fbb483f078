import { createRequire } from "node:module";
import { loadSchema } from "enumcsv";
import { toTypeScript } from "enumcsv/typescript";
import { transformSync } from "esbuild";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as any from "../support/arbitraries.ts";
import { installBuilt } from "../support/linked.ts";
import { forAll } from "../support/property.ts";
import { scratchFolder } from "../support/scratch.ts";
import { typeErrorsOf } from "../support/typescript.ts";

const scratch = scratchFolder();
installBuilt(scratch.folder);

const ODD = ["", "1", "-1", "1e3", "NaN", "Infinity", "__proto__", "constructor", "class", "Row", "columns", "options"];
const oddText = fc.oneof(
  fc.constantFrom(...ODD, "columns: columns }", "*/", "$&", "`", "\u2028", "日本", "ª"),
  any.hardText,
);

const oddEnum = fc
  .record({
    labels: fc.uniqueArray(oddText, { minLength: 1, maxLength: 5 }),
    form: fc.constantFrom("list", "numbers", "names"),
    accept: any.maybe("name", ["value"]),
    hasFallback: fc.boolean(),
    alias: oddText,
  })
  .map(({ labels, form, accept, hasFallback, alias }) => {
    const values = labels.map((label, at) =>
      form === "numbers" ? at * 10 - 20 : form === "names" ? `${label}!` : label,
    );
    return {
      type: "enum",
      members: form === "list" ? labels : Object.fromEntries(labels.map((label, at) => [label, values[at]])),
      match: "exact",
      accept,
      aliases: { [`${alias}?`]: values[0] },
      fallback: hasFallback ? values.at(-1) : undefined,
    };
  });

const otherColumn = fc.constantFrom(
  "file",
  "line",
  { type: "bigint", fallback: "7" },
  { type: "decimal", scale: 2, fallback: 0 },
  { type: "date", kind: "day", fallback: "2031-04-09", from: { pattern: "^d", flags: "i" } },
  { type: "string", from: ["a", "b"], occurrence: 2 },
);

/** As plain data, with what an enum matches in its place. */
function meaningOf({ columns, escape: mark, ...options }) {
  const specs = Object.entries(columns).map(([key, spec]) => {
    const { type, ...settings } = spec.type ? spec : { type: spec };
    const members = type[Symbol.for("enumcsv.members")];
    return [key, members ? { ...members, declaration: undefined } : type, settings];
  });
  return { ...options, escape: mark ?? undefined, specs };
}

test("the TypeScript of any schema compiles, and gives the options that the schema gives", async () => {
  const paths = [];
  await forAll(
    {
      plain: any.columnSpecs,
      odd: fc.array(fc.tuple(oddText, fc.oneof(oddEnum, oddEnum, otherColumn)), { maxLength: 3 }),
      rules: any.rowRules,
      escape: any.maybe(null, "\\"),
      texts: fc.array(oddText, { maxLength: 2 }),
      asConst: fc.boolean(),
    },
    100,
    async ({ plain, odd, rules, escape: mark, texts, asConst }) => {
      const columns = { ...plain, ...Object.fromEntries(odd) };
      const schema = JSON.parse(JSON.stringify({ ...rules, escape: mark, nullValues: texts, notes: texts, columns }));
      const source = toTypeScript(schema, { asConst });
      const use =
        'import { readTable } from "enumcsv";\nexport const rows: Iterable<unknown> = await readTable("", options);\n';
      paths.push(scratch.write(`schema${paths.length}.mts`, source + use));
      const path = scratch.write(
        `schema${paths.length}.cjs`,
        transformSync(source, { loader: "ts", format: "cjs" }).code,
      );
      expect(meaningOf(createRequire(path)(path).options)).toEqual(meaningOf(loadSchema(schema)));
    },
  );
  expect(typeErrorsOf(paths)).toBe("");
});

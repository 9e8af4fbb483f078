import { Readable } from "node:stream";
import { check, count, defineEnum, parse } from "enumcsv";
import { expect, test } from "vitest";
import { cleaned, cut } from "../support/reading.ts";

const tree = defineEnum(["Oak", "Elm"]);

test("check groups bad cells and rows, commonest first", async () => {
  expect(await check("k,v\n1\n2,Oka\n3,Oka\n4,elm\n", { columns: { v: tree } })).toMatchObject({
    rows: 4,
    badRows: 3,
    problems: [
      { column: "v", value: "Oka", code: "unknown_member", count: 2, lines: [3, 4], suggestion: "Oak" },
      { column: null, value: null, code: "field_count", count: 1, lines: [2] },
    ],
    unlisted: 0,
  });
});

test("count finds the enums of a stream that it can read only once, and warns once", async () => {
  const warnings = [];
  const text = `Tree survey\n\nk,v\n${"1,Oak\n2,OAK\n3,Oak\n4,\n".repeat(40_000)}5,Elm\n`;
  const report = await count(Readable.from(cut(Buffer.from(text), [999])), {
    onWarning: (warning) => warnings.push(warning),
  });
  expect(report).toEqual({ rows: 160_001, columns: { v: { counts: { Oak: 120_000, Elm: 1 }, nulls: 40_000 } } });
  expect(warnings).toEqual([expect.stringContaining("Tree survey")]);
});

test("count gives the spellings that it merged, if asked", async () => {
  const { columns } = await count("v\nOak\nOAK\n oak\nOAK\nElm\n", { columns: { v: tree }, spellings: true });
  expect(columns.v).toEqual({ counts: { Oak: 4, Elm: 1 }, nulls: 0, spellings: { Oak: { OAK: 2, " oak": 1 } } });
});

test("emptyNulls empties the cells that mean no value, and leaves no row blank", async () => {
  const textOf = async (...given) => String((await cleaned(...given)).bytes);
  const nulls = { nullable: true, nullValues: ["NA"] };
  const oak = defineEnum(["Oak"]);
  const columns = {
    n: { type: "int", ...nulls },
    v: { type: oak, ...nulls },
    s: { type: "string", ...nulls },
    l: { type: oak, separator: ";", ...nulls },
  };
  const text = 'n,v,s,l\n NA,"NA",NA,NA\n1,OAK,x,oak;NA\n';
  expect(await textOf(text, { columns, emptyNulls: true })).toBe('n,v,s,l\n,"",NA,\n1,Oak,x,Oak;NA\n');
  expect(await textOf(text, { columns })).toBe('n,v,s,l\n NA,"NA",NA,NA\n1,Oak,x,Oak;NA\n');
  const two = { n: columns.n, v: columns.v };
  expect(parse(await textOf("n,v\nNA,NA\n", { columns: two, emptyNulls: true }), { columns: two }).length).toBe(1);
});

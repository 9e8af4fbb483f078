import { inferMapping, loadSchema, readTable } from "enumcsv";
import { expect, test } from "vitest";

const fileOf = (...cells) => `id;value\n${cells.map((cell, id) => `${id};${cell}\n`).join("")}`;
const day = (text) => new Date(`${text}T00:00Z`);

test.each([
  {
    spec: { type: "date", kind: "day" },
    first: ["20/02/2031"],
    next: ["03/01/2031", "03/02/2031", "03/25/2031"],
    later: ["04/01/2031", "04/26/2031"],
    answer: "dd/MM/yyyy",
    values: [day("2031-01-03"), day("2031-02-03")],
  },
  {
    spec: "float",
    first: ["1.200,50"],
    next: ["1.250", "2.500", "12.50"],
    later: ["3.250", "13.75"],
    answer: "decimal-comma",
    values: [1250, 2500],
  },
])(
  "a person may keep $answer against a stray cell, for that file alone",
  async ({ spec, first, next, later, answer, values }) => {
    const target = { columns: { value: spec } };
    const { mapping } = await inferMapping(fileOf(...first), { target });
    const asked = await inferMapping(fileOf(...next), { target, mapping });
    expect(asked.questions.map(({ id }) => id)).toEqual(["format:value"]);

    const kept = await inferMapping(fileOf(...next), { target, mapping, answers: { "format:value": answer } });
    expect(kept.questions).toEqual([]);
    const table = await readTable(fileOf(...next), { ...loadSchema(kept.mapping), onInvalid: "skip" });
    expect([table.columns.value.slice(), table.errors.map(({ value }) => value)]).toEqual([values, [next[2]]]);
    expect((await inferMapping(fileOf(...next), { target, mapping: kept.mapping })).questions).toEqual([]);
    expect((await inferMapping(fileOf(...later), { target, mapping: kept.mapping })).questions).toHaveLength(1);
  },
);

test("the question shows the cell that has raised it", async () => {
  const target = { columns: { value: { type: "date", kind: "day" } } };
  const { mapping } = await inferMapping(fileOf("20/02/2031"), { target });
  const next = fileOf("03/01/2031", "03/02/2031", "03/04/2031", "03/05/2031", "03/25/2031");
  const [{ text, choices }] = (await inferMapping(next, { target, mapping })).questions;
  expect([text.includes("03/25/2031"), choices[1].label]).toEqual([true, "refused, 3 January 2031, 3 February 2031"]);
});

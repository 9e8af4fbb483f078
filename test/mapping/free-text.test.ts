import { check, inferMapping, inferSchema, loadSchema, readTable } from "enumcsv";
import { expect, test } from "vitest";

const status = { type: "enum", members: ["Open", "Closed"] };
const fileOf = (rows, textAt) =>
  `id,status\n${Array.from({ length: rows }, (_, row) => `${row},${textAt(row)}\n`).join("")}`;
const remarks = fileOf(40_000, (row) => `remark ${row}`);

test("free text for an enum is one question, and gets the fallback only once that is answered", async () => {
  const target = { columns: { status: { ...status, fallback: "Open" } } };
  const asked = await inferMapping(remarks, { target });
  expect(asked.questions).toMatchObject([{ id: "members:status", suggested: false }]);
  expect(asked.questions[0].text).toContain('does not look like the enum "status"');
  expect(() => loadSchema(asked.mapping)).toThrow(/does not look like/);
  await expect(readTable(remarks, loadSchema(await inferSchema(remarks, { target })))).rejects.toMatchObject({
    code: "unknown_member",
  });

  const { mapping, questions } = await inferMapping(remarks, { target, answers: { "members:status": "yes" } });
  expect(questions).toEqual([]);
  expect((await readTable(remarks, loadSchema(mapping))).columns.status.counts()).toEqual([40_000, 0]);
});

test("a few very long texts are given up by their size", async () => {
  const essays = fileOf(1500, (row) => `${row} ${"word ".repeat(3000)}`);
  const { questions } = await inferMapping(essays, { target: { columns: { status } } });
  expect(questions.map(({ id }) => id)).toEqual(["members:status"]);
});

test("a large enum is not taken for free text", async () => {
  const members = Array.from({ length: 40_000 }, (_, at) => `part ${at}`);
  const file = fileOf(40_001, (row) => members[row] ?? "bolt");
  const { questions } = await inferMapping(file, { target: { columns: { status: { type: "enum", members } } } });
  expect(questions).toMatchObject([{ kind: "value", value: "bolt", count: 1 }]);
});

test("a short column of free text gets a note beside its unknown values, and unknown values that repeat get none", async () => {
  const notesOn = async (file) => (await inferSchema(file, { target: { columns: { status } } })).notes.join("\n");
  expect(await notesOn(fileOf(200, (row) => `remark ${row}`))).toContain("does not look like this enum");
  expect(await notesOn(fileOf(1000, (row) => `code ${row % 200}`))).not.toContain("does not look like");
});

test("check still lists the few bad values of a column when free text in another has used up its room", async () => {
  const rows = Array.from({ length: 1100 }, (_, row) => `${row} ${"x".repeat(16_000)},${row < 1099 ? 1 : "one"}`);
  const { problems, unlisted } = await check(
    ["status,n", ...rows].join("\n"),
    loadSchema({ columns: { status, n: "int" } }),
  );
  expect([unlisted > 0, problems.at(-1).value]).toEqual([true, "one"]);
});

// Whatever a person does in an importer, its output is what its screen shows.
import fc from "fast-check";
import { expect, test } from "vitest";
import { restOf } from "../../src/importer/summary.ts";
import { opened } from "../importer/driver.ts";
import { forAll } from "../support/property.ts";

const HEADERS = ["id", "state", "amount", "earlier"];
const MEMBERS = ["Open", "Shipped", "Closed"];
const TARGET = {
  columns: { id: "int", state: { type: "enum", members: MEMBERS, nullable: true }, amount: "int" },
};

const state = fc.constantFrom("Open", "OPEN", "Shipped", "Shiped", "closed", "shut", "später", "zzz");
const amount = fc.constantFrom("5", "17", "230", "41", "", "tbd", "6O");
/** Enough good rows for the columns to be inferred as an enum and as numbers. */
const USUAL = Array.from({ length: 120 }, (_, at) => [MEMBERS[at % 2], String(at * 7), MEMBERS[at % 2]]);
const rows = fc
  .array(fc.tuple(state, amount, state), { minLength: 1, maxLength: 8 })
  .map((odd) => [...USUAL.slice(1), ...odd, USUAL[0]].map((cells, at) => [String(at + 1), ...cells]));

const KINDS = ["assign", "assign", "rest", "mend", "mend", "unmend", "undo", "undo", "column", "encoding"];
const actions = fc.array(fc.tuple(fc.constantFrom(...KINDS), fc.nat(99), fc.nat(99)), { maxLength: 10, size: "max" });

const pick = (list, at) => list[at % list.length];

/** Does what a control of the screen offers, if there is one of that kind. */
async function act(importer, [kind, first, second], isForTarget) {
  const column = importer.column("state");
  const names = isForTarget ? MEMBERS : [...MEMBERS, "New"];
  const value = pick(column?.values ?? [], first);
  const cause = pick(importer.findings?.causes.filter(({ column }) => column === "amount") ?? [], first);
  const mend = pick(
    importer.review.mends.filter(({ at }) => at !== undefined),
    first,
  );
  if (kind === "undo") await importer.undo();
  if (kind === "assign" && value)
    await importer.assign("state", [value.text], pick([...names, null, undefined], second));
  if (kind === "rest" && value)
    await importer.assign(
      "state",
      restOf(column).map(({ text }) => text),
      pick(names, second),
    );
  if (kind === "unmend" && mend) await importer.edit({ kind: "unmend", at: mend.at });
  if (kind === "encoding")
    await importer.edit({ kind: "read", change: { encoding: pick([undefined, "utf-8"], first) } });
  if (kind === "column" && isForTarget) await importer.source("state", pick(["state", "earlier"], first));
  if (kind === "column" && !isForTarget)
    await importer.edit({ kind: "type", key: "state", type: pick(["string", "enum"], first) });
  if (kind === "mend" && cause) {
    const { text, lines } = pick(cause.values, second);
    await importer.mend("amount", text, String(second), pick([undefined, ...lines], first));
  }
}

/** The rows as a person would work them out from the file, the table of values and the list of mended cells. */
function rowsShown({ review, column }, file, isForTarget) {
  const from = HEADERS.indexOf(review.matching?.matches[1].source ?? "state");
  const { values, spec } = column("state");
  const same = (left, right) => left.toLowerCase() === right.toLowerCase();
  return file.flatMap((cells, at) => {
    const text = cells[from];
    const value = values.find((row) => same(row.text, text));
    const member = value ? value.member : spec.type === "enum" ? spec.members.find((one) => same(one, text)) : text;
    const amount = review.mends
      .filter(({ key, line = at + 2 }) => key === "amount" && line === at + 2)
      .reduce((cell, mend) => (cell === mend.text ? mend.replacement : cell), cells[2]);
    if (member === undefined || (isForTarget && !/^\d+$/.test(amount))) return [];
    return [[cells[0], member ?? "", amount]];
  });
}

test.each([
  ["a target", { target: TARGET }],
  ["no schema", {}],
])("with %s, any run of edits and undos gives the output that the screen showed", (_, setup) => {
  const isForTarget = setup.target !== undefined;
  return forAll({ rows, actions }, 40, async ({ rows, actions }) => {
    const importer = await opened(`${[HEADERS, ...rows].join("\n")}\n`, setup);
    if (isForTarget) await importer.source("state", "state");
    const outputs = new Map();
    for (const action of [["look"], ...actions]) {
      await act(importer, action, isForTarget);
      if (importer.questions.length > 0) continue;
      const csv = await importer.csv();
      const written = csv
        .trim()
        .split(/\r?\n/)
        .slice(1)
        .map((line) => line.split(",").slice(0, 3));
      const leftOut = Number(/(\d+) rows? will be left out/.exec(importer.summary)?.[1] ?? 0);
      expect(written).toEqual(rowsShown(importer, rows, isForTarget));
      expect([written.length + leftOut, (await importer.rejects()).trim().split("\n").length - 1]).toEqual([
        rows.length,
        leftOut,
      ]);
      // An undo leads back to the very same output.
      const { step } = importer.session;
      expect(csv).toBe(outputs.get(step) ?? csv);
      outputs.set(step, csv);
    }
  });
});

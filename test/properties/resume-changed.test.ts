import { readBatches, readRows } from "enumcsv";
import { fromFiles } from "enumcsv/node";
import fc from "fast-check";
import { expect, test } from "vitest";
import { z } from "zod";
import { forAll } from "../support/property.ts";
import { cut } from "../support/reading.ts";
import { scratchFolder } from "../support/scratch.ts";

const scratch = scratchFolder();

/** Rows of one length that differ only at their start are the hardest to tell apart. */
const NOTES = {
  alike: () => "Main warehouse north gate and standard shipping",
  long: () => "x".repeat(40_000),
  quoted: (id, newline) => `"first${newline}${id + 1_000_000},second"`,
  accented: (id) => (id % 9 === 8 ? "Köln" : "Bonn"),
};

const layouts = fc.record({
  note: fc.constantFrom("alike", "alike", "long", "quoted", "quoted", "accented"),
  newline: fc.constantFrom("\n", "\r\n", "\r"),
  endsInBreak: fc.boolean(),
  rows: fc.oneof(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 2500 })),
});

const idsFrom = (first, count) => Array.from({ length: count }, (_, at) => 100_000 + first + at);
const share = fc.double({ min: 0, max: 1, noNaN: true });
const partOf = (whole, part) => Math.min(Math.floor(whole * part), Math.max(whole - 1, 0));

function rowsOf(ids, { note, newline }) {
  return ids.map((id) => ({ id, note: NOTES[note](id, newline).replaceAll('"', "") }));
}

function textOf(ids, { note, newline, endsInBreak }) {
  return (
    ["id,note", ...ids.map((id) => `${id},${NOTES[note](id, newline)}`)].join(newline) + (endsInBreak ? newline : "")
  );
}

const given = { delimiter: ",", skipLines: 0, escape: '"', skipInitialSpace: false, onInvalid: "skip" };
const columns = { id: "int", note: "string", line: "line" };
const validate = z.object({ id: z.int(), note: z.string(), line: z.int() });

/** Each gives up to `count` rows and the position after them. */
const READERS = {
  async batches(source, count) {
    for await (const table of readBatches(source, { ...given, columns, batchSize: count }))
      return [[...table], table.position];
  },
  rows: (source, count) => firstRows(readRows(source, { ...given, columns }), count),
  validated: (source, count) => firstRows(readRows(source, { ...given, columns, validate }), count),
};

async function firstRows(rows, count) {
  const taken = [];
  for await (const row of rows) if (taken.push(row) === count) break;
  return [taken, rows.position];
}

/** Undefined if the position is refused. */
async function rowsAfter(source, position) {
  const rows = [];
  try {
    for await (const table of readBatches(source, { ...given, columns, resume: JSON.parse(JSON.stringify(position)) }))
      rows.push(...table);
  } catch (error) {
    expect([error.code, rows]).toEqual(["bad_option", []]);
    return undefined;
  }
  return rows;
}

const lessLines = (rows) => rows.map(({ id, note }) => ({ id, note }));

test("after rows are added or removed, or the file is saved again, a resumed read gives the rows left or refuses", async () => {
  const outcomes = { exact: 0, refused: 0 };
  await forAll(
    {
      layout: layouts,
      reader: fc.constantFrom(...Object.keys(READERS)),
      stop: share,
      change: fc.constantFrom("none", "append", "insert", "remove", "encode"),
      at: share,
      size: fc.integer({ min: 1, max: 3 }),
      chunk: fc.constantFrom(997, 70_000, 2 ** 22),
    },
    250,
    async ({ layout, reader, stop, change, at, size, chunk }) => {
      const ids = idsFrom(0, layout.note === "long" ? 1 + (layout.rows % 9) : layout.rows);
      const bytesOf = (list, encoding) => cut(Buffer.from(textOf(list, layout), encoding), [chunk]);
      const [read, position] = await READERS[reader](bytesOf(ids, "latin1"), 1 + partOf(ids.length, stop));
      const place = change === "append" ? ids.length : partOf(ids.length, at);
      const added = change === "append" || change === "insert" ? idsFrom(5000, size) : [];
      const now = ids.toSpliced(place, change === "remove" ? size : 0, ...added);
      const rest = await rowsAfter(bytesOf(now, change === "encode" ? "utf8" : "latin1"), position);
      outcomes[rest ? "exact" : "refused"]++;

      const done = new Set(read.map(({ id }) => id));
      const isUntouched = change === "none" || (change !== "encode" && place >= read.length);
      if (isUntouched) expect(rest).toBeDefined();
      const lineOf = (id) => 2 + now.indexOf(id) * (layout.note === "quoted" ? 2 : 1);
      const left = rowsOf(now, layout).flatMap((row) => (done.has(row.id) ? [] : [{ ...row, line: lineOf(row.id) }]));
      expect(rest ?? left).toEqual(left);
    },
  );
  expect(Math.min(outcomes.exact, outcomes.refused)).toBeGreaterThan(20);
});

test("a file that was cut short anywhere, and is whole again, gives the rows left or refuses", async () => {
  const outcomes = { exact: 0, refused: 0 };
  await forAll(
    { layout: layouts, reader: fc.constantFrom(...Object.keys(READERS)), missing: fc.integer({ min: 0, max: 70 }) },
    300,
    async ({ layout, reader, missing }) => {
      const ids = idsFrom(0, 1 + (layout.rows % 9));
      const text = textOf(ids, layout);
      const [read, position] = await READERS[reader](text.slice(0, Math.max(7, text.length - missing)), 100);
      const rest = await rowsAfter(text, position);
      outcomes[rest ? "exact" : "refused"]++;
      if (missing <= layout.newline.length * layout.endsInBreak) expect(rest).toBeDefined();
      const whole = await rowsAfter(text, null);
      expect(lessLines(whole)).toEqual(rowsOf(ids, layout));
      expect(rest ? [...read, ...rest] : whole).toEqual(whole);
    },
  );
  expect(Math.min(outcomes.exact, outcomes.refused)).toBeGreaterThan(20);
});

test("after files are swapped, added, removed or grown, a resumed read gives the rows left or refuses", async () => {
  const outcomes = { exact: 0, refused: 0 };
  const numbers = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 1 });
  await forAll(
    {
      layout: layouts,
      before: numbers,
      after: fc.option(numbers, { freq: 3 }),
      grown: fc.option(fc.nat(3), { freq: 2 }),
      reader: fc.constantFrom(...Object.keys(READERS)),
      stop: share,
    },
    200,
    async ({ layout, before, after, grown, reader, stop }) => {
      const count = 1 + (layout.rows % 4);
      const idsIn = (file, more) => idsFrom(file * 10, count + Number(file === more));
      const filesOf = (list, more) =>
        fromFiles(list.map((file, at) => scratch.write(`part${at}.csv`, textOf(idsIn(file, more), layout))));
      const [read, position] = await READERS[reader](filesOf(before), 1 + partOf(before.length * count, stop));
      const now = after ?? before;
      const rest = await rowsAfter(filesOf(now, grown), position);
      outcomes[rest ? "exact" : "refused"]++;
      if (after === null && grown === null) expect(rest).toBeDefined();
      const done = new Set(read.map(({ id }) => id));
      const left = now.flatMap((file) => idsIn(file, grown)).filter((id) => !done.has(id));
      expect(rest?.map(({ id }) => id) ?? left).toEqual(left);
    },
  );
  expect(Math.min(outcomes.exact, outcomes.refused)).toBeGreaterThan(20);
});

test("a read of rows that is stopped again and again tells of each row and each reject once, in order", () =>
  forAll(
    {
      cells: fc.array(fc.constantFrom("1", "2", "3", "x", "-1", '"a\nb"', "", "1,2"), { maxLength: 300 }),
      stops: fc.array(fc.integer({ min: 1, max: 140 }), { maxLength: 6 }),
      validates: fc.boolean(),
      chunk: fc.integer({ min: 5, max: 3000 }),
    },
    150,
    async ({ cells, stops, validates, chunk }) => {
      const text = `n,line\n${cells.map((cell, at) => `${cell},${at}\n`).join("")}`;
      const model = validates ? { validate: z.object({ n: z.int().min(0), line: z.int() }) } : {};
      const heard = [];
      const onSkip = (_, row) => heard.push(`bad ${String(Buffer.from(row)).split(",").at(-1)}`);
      let resume = null;
      for (const stop of [...stops, Infinity]) {
        const options = { ...given, ...model, columns: { n: "int", line: "int" }, onSkip, resume };
        const rows = readRows(cut(text, [chunk]), options);
        let left = stop;
        for await (const { line } of rows) if (heard.push(`good ${line}`) && --left === 0) break;
        resume = rows.position;
      }
      const isGood = (cell) => /^\d$/.test(cell) || (cell === "-1" && !validates);
      expect(heard).toEqual(cells.map((cell, at) => `${isGood(cell) ? "good" : "bad"} ${at}`));
    },
  ));

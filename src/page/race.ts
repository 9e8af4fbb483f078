// Both readers get the same bytes from memory, and count every spelling in the same columns.
import Papa from "papaparse";
import type { Hooks } from "../importer/protocol.js";
import { fieldSettingsOf } from "../importer/work/leniency.js";
import { headOf, optionsOf } from "../importer/work/preview.js";
import { chartedColumns } from "../importer/work/spelling-counts.js";
import { type Columns, type EnumColumn, parse, readTable, type Schema, stringify } from "../index.js";

export interface RaceResult {
  /** In MB a second. */
  readonly ours: number;
  readonly theirs: number;
  readonly rows: number;
  readonly agree: boolean;
}

const MAX_CELLS = 400_000;
const COURSE_BYTES = 4e6;
const TURNS = 4;
const TURN_MS = 200;

type Counter = (bytes: Uint8Array, fields: readonly number[]) => Map<string, number>[];

const withEnumcsv: Counter = (bytes, fields) => {
  const specs = fields.map((from) => [`c${from}`, { type: "category", match: "exact", nullable: true, from }]);
  const table = parse(bytes, {
    header: false,
    delimiter: ",",
    quote: '"',
    columns: Object.fromEntries(specs) as Columns,
  });
  return fields.map((field) => {
    const column = table.columns[`c${field}`] as EnumColumn;
    return new Map(column.counts().map((count, ordinal) => [column.labels[ordinal], count]));
  });
};

const withPapa: Counter = (bytes, fields) => {
  const counts = fields.map(() => new Map<string, number>());
  const step = ({ data }: Papa.ParseStepResult<string[]>): void => {
    for (let at = 0; at < fields.length; at++) {
      const text = data[fields[at]];
      if (text) counts[at].set(text, (counts[at].get(text) ?? 0) + 1);
    }
  };
  Papa.parse<string[]>(new TextDecoder().decode(bytes), { delimiter: ",", newline: "\r\n", step });
  return counts;
};

/** Makes the race's input: the first good rows as plain CSV, which both readers parse alike, repeated to a size that can be timed. */
async function makeCourse(
  file: File,
  schema: Schema,
  hooks: Hooks,
): Promise<{ bytes: Uint8Array; fields: number[]; rows: number }> {
  const charted = chartedColumns(schema).map(
    ([key, column]) => [key, { type: "string", ...fieldSettingsOf(column) }] as const,
  );
  const limit = Math.ceil(MAX_CELLS / Object.keys(schema.columns ?? {}).length);
  const texts = { ...schema, columns: Object.fromEntries(charted), keepOtherColumns: true, onInvalid: "skip", limit };
  const table = await readTable(headOf(file), optionsOf(texts, hooks));
  const keys = Object.keys(table.columns);
  const text = stringify(
    Array.from(table, (row) => keys.map((key) => row[key])),
    { escapeFormulas: false },
  );
  if (text === "") throw new Error("The file has no rows to race on.");
  const bytes = new TextEncoder().encode(text.repeat(Math.ceil(COURSE_BYTES / text.length)));
  return { bytes, fields: charted.map(([key]) => keys.indexOf(key)), rows: table.length };
}

export async function race(hooks: Hooks, file: File, schema: Schema): Promise<RaceResult> {
  const { bytes, fields, rows } = await makeCourse(file, schema, hooks);
  // The first pass of each warms it up, and is not timed.
  const runners = [withEnumcsv, withPapa].map((run) => ({ run, counts: run(bytes, fields), passes: 0, elapsed: 0 }));
  for (let turn = 1; turn <= TURNS; turn++) {
    for (const runner of runners) {
      await new Promise((resolve) => setTimeout(resolve));
      hooks.signal?.throwIfAborted();
      const start = performance.now();
      for (; performance.now() - start < TURN_MS; runner.passes++) runner.run(bytes, fields);
      runner.elapsed += performance.now() - start;
    }
  }
  const [ours, theirs] = runners.map(({ passes, elapsed }) => (passes * bytes.length) / 1e3 / elapsed);
  const [ourCounts, theirCounts] = runners.map(({ counts }) => JSON.stringify(counts.map((column) => [...column])));
  return { ours, theirs, rows, agree: ourCounts === theirCounts };
}

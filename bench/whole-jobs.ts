// The commands against DuckDB, each with the schema that it infers.

import assert from "node:assert/strict";
import { readFileSync, rmSync, statSync } from "node:fs";
import type { Group } from "enumcsv";
import { type Command, enumcsv, OURS, raceCommands, run, SCHEMA, THEIRS, TWO_THREADS } from "./commands.js";
import { script } from "./paths.js";
import { quoted } from "./readers/duckdb.js";
import type { Results, Workload } from "./types.js";
import { repeated, workload } from "./workloads.js";

export const JOB_MEGABYTES = 240;

function duckdb(statement: string, verify: (rows: unknown[][]) => void): Command {
  return { args: [script("duckdb-command"), statement], verify: (printed) => verify(JSON.parse(printed)) };
}

function duckdbCopy({ file, truth }: Workload, format: string): Command {
  const statement = `COPY (FROM read_csv(${quoted(file, "'")})) TO ${quoted(THEIRS, "'")} (FORMAT ${format})`;
  return duckdb(statement, ([[rows]]) => assert.equal(rows, truth.rows));
}

export function withSchema(data: Workload): Workload {
  run(enumcsv("infer", data, "-o", SCHEMA));
  return data;
}

/** Every member is as common as it should be, and now has one spelling. */
function verifyCleaned(data: Workload): void {
  const { rows, columns } = JSON.parse(
    run(enumcsv("count", { ...data, file: OURS }, "-s", SCHEMA, "--json", "--spellings")).printed,
  );
  assert.equal(rows, data.truth.rows);
  const sorted = (counts: number[]): number[] => counts.filter(Boolean).sort((left, right) => left - right);
  for (const [name, counts] of Object.entries(data.truth.counts ?? {}))
    assert.deepEqual([sorted(Object.values(columns[name].counts)), columns[name].spellings], [sorted(counts), {}]);
}

function verifyJsonLines({ truth, header }: Workload): void {
  const bytes = readFileSync(OURS);
  let lines = 0;
  for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) lines++;
  const last = JSON.parse(bytes.subarray(bytes.lastIndexOf(10, -2)).toString());
  assert.deepEqual([lines, Object.keys(last)], [truth.rows, header]);
}

function inferCommand(data: Workload): Command {
  const verify = (printed: string): void => {
    const { columns } = JSON.parse(printed);
    for (const [name, members] of Object.entries(data.enums))
      assert.equal(columns[name].members.length, members.length);
    for (const [name, type] of Object.entries(data.types)) assert.equal(columns[name].type ?? columns[name], type);
  };
  return { args: enumcsv("infer", data), verify };
}

function writing(command: string, data: Workload, verify: (data: Workload) => void, ...flags: string[]): Command {
  return { args: enumcsv(command, data, "-s", SCHEMA, "-o", OURS, ...flags), verify: () => verify(data) };
}

/** DuckDB reads our file back. Its own may be smaller by a tenth at most. */
function parquetCommands(data: Workload): Record<string, Command> {
  let ourBytes = 0;
  const verify = ({ truth }: Workload): void => {
    const statement = `SELECT count(*) FROM read_parquet(${quoted(OURS, "'")})`;
    assert.deepEqual(JSON.parse(run([script("duckdb-command"), statement]).printed), [[truth.rows]]);
    ourBytes = statSync(OURS).size;
  };
  const theirs = duckdbCopy(data, "parquet");
  return {
    parquet: writing("convert", data, verify, "--to", "parquet"),
    duckParquet: {
      ...theirs,
      verify(printed) {
        theirs.verify?.(printed);
        assert.ok(ourBytes <= statSync(THEIRS).size * 1.1, `the Parquet file of ${data.name} is too large`);
      },
    },
  };
}

/** By the first two enums, with the sum of the last number. DuckDB is spared the matching, and so has more groups. */
function groupCommands(data: Workload): Record<string, Command> {
  const by = Object.keys(data.enums).slice(0, 2);
  const sum = Object.keys(data.types).findLast((name) => /int|float/.test(data.types[name])) as string;
  const expectTotals = (groups: number[][]): void => {
    const [rows, total] = [0, 1].map((at) => groups.reduce((all, group) => all + group[at], 0));
    assert.deepEqual([rows, total.toPrecision(8)], [data.truth.rows, data.truth.totals?.[sum].toPrecision(8)]);
  };
  const [keys, summed] = [by, [sum]].map((names) => names.map((name) => quoted(name, '"')).join());
  return {
    groups: {
      args: enumcsv("count", data, "-s", SCHEMA, "--by", by.join(), "--sum", sum, "--json"),
      verify: (printed) => expectTotals(JSON.parse(printed).groups.map(({ count, sums }: Group) => [count, sums[sum]])),
    },
    duckGroups: duckdb(
      `SELECT count(*), sum(${summed}), ${keys} FROM read_csv(${quoted(data.file, "'")}) GROUP BY ${keys}`,
      (rows) => expectTotals(rows as number[][]),
    ),
  };
}

export function raceJobs(name: string): Results {
  const data = withSchema(workload(name, { megabytes: JOB_MEGABYTES }));
  return raceCommands(data, {
    clean: writing("clean", data, verifyCleaned),
    csv: writing("convert", data, verifyCleaned),
    duckCsv: duckdbCopy(data, "csv"),
    jsonl: writing("convert", data, verifyJsonLines, "--to", "jsonl"),
    duckJson: duckdbCopy(data, "json"),
    ...parquetCommands(data),
    ...groupCommands(data),
    infer: inferCommand(data),
    duckDetect: duckdb(`DESCRIBE FROM read_csv(${quoted(data.file, "'")}, sample_size = -1)`, (rows) =>
      assert.equal(rows.length, data.header.length),
    ),
  });
}

/** For their memory, and for what a second thread gains. */
export function runJobsOnAGigabyte(name: string): Results {
  const data = repeated(withSchema(workload(name)), 10);
  try {
    const commands: Record<string, Command> = {
      clean: writing("clean", data, verifyCleaned),
      check: {
        args: enumcsv("check", data, "-s", SCHEMA, "--json"),
        verify: (printed) => assert.equal(JSON.parse(printed).rows, data.truth.rows),
      },
      infer: inferCommand(data),
    };
    const paired = Object.entries(commands).flatMap(([job, command]) => [
      [job, { args: command.args }],
      [`${job}OnTwo`, { ...command, args: [...command.args, ...TWO_THREADS] }],
    ]);
    const jsonl = { args: enumcsv("convert", data, "-s", SCHEMA, "-o", OURS, "--to", "jsonl"), turns: 1 };
    return raceCommands(data, {
      ...Object.fromEntries(paired),
      jsonl,
      parquet: { args: enumcsv("convert", data, "-s", SCHEMA, "-o", OURS, "--to", "parquet"), turns: 1 },
      groups: { args: groupCommands(data).groups.args, turns: 1 },
    });
  } finally {
    for (const file of [data.file, data.path]) rmSync(file);
  }
}

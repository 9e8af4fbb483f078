// The commands against DuckDB and Polars, each with the schema that it infers.

import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import type { Group } from "enumcsv";
import { type Command, enumcsv, OURS, raceCommands, run, SCHEMA, THEIRS } from "./commands.js";
import { script } from "./paths.js";
import { quoted } from "./readers/duckdb.js";
import type { Results, Workload } from "./types.js";
import { workload } from "./workloads.js";

export const JOB_MEGABYTES = 240;

function duckdb(statement: string, verify: (rows: unknown[][]) => void): Command {
  return { args: [script("duckdb-command"), statement], verify: (printed) => verify(JSON.parse(printed)) };
}

function duckdbCopy({ file, truth }: Workload, format: string): Command {
  const statement = `COPY (FROM read_csv(${quoted(file, "'")})) TO ${quoted(THEIRS, "'")} (FORMAT ${format})`;
  return duckdb(statement, ([[rows]]) => assert.equal(rows, truth.rows));
}

function polars(job: string, { file }: Workload, rest: string[], verify: (rows: unknown[][]) => void): Command {
  return {
    args: [script("polars-command"), "1", job, file, ...rest],
    verify: (printed) => verify(JSON.parse(printed)),
  };
}

/** DuckDB counts the rows of a file that another has written. */
function verifyRows({ truth }: Workload, file: string, format: string): void {
  const statement = `SELECT count(*) FROM read_${format}(${quoted(file, "'")})`;
  assert.deepEqual(JSON.parse(run([script("duckdb-command"), statement, "auto"]).printed), [[truth.rows]]);
}

function polarsCopy(data: Workload, format: string): Command {
  return polars(format, data, [THEIRS], () => verifyRows(data, THEIRS, format));
}

export function withSchema(data: Workload): Workload {
  run(enumcsv("infer", data, "-o", SCHEMA));
  return data;
}

/** Every member is as common as it should be, and now has one spelling. */
export function verifyCleaned(data: Workload): void {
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

export function inferCommand(data: Workload): Command {
  const verify = (printed: string): void => {
    const { columns } = JSON.parse(printed);
    for (const [name, members] of Object.entries(data.enums))
      assert.equal(columns[name].members.length, members.length);
    for (const [name, type] of Object.entries(data.types)) assert.equal(columns[name].type ?? columns[name], type);
  };
  return { args: enumcsv("infer", data), verify };
}

export function writing(
  command: string,
  data: Workload,
  verify: (data: Workload) => void,
  ...flags: string[]
): Command {
  return { args: enumcsv(command, data, "-s", SCHEMA, "-o", OURS, ...flags), verify: () => verify(data) };
}

/** DuckDB reads our file back. Its own may be smaller by a tenth at most. */
function parquetCommands(data: Workload): Record<string, Command> {
  let ourBytes = 0;
  const verify = (): void => {
    verifyRows(data, OURS, "parquet");
    ourBytes = statSync(OURS).size;
  };
  const theirs = duckdbCopy(data, "parquet");
  return {
    parquet: writing("convert", data, verify, "--to", "parquet"),
    polarsParquet: polarsCopy(data, "parquet"),
    duckParquet: {
      ...theirs,
      verify(printed) {
        theirs.verify?.(printed);
        assert.ok(ourBytes <= statSync(THEIRS).size * 1.1, `the Parquet file of ${data.name} is too large`);
      },
    },
  };
}

/** By the first two enums, with the sum of the last number. The rivals are spared the matching, and so have more groups. */
export function groupCommands(data: Workload): Record<string, Command> {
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
    polarsGroups: polars("groups", data, [sum, ...by], (rows) =>
      expectTotals(rows.map((row) => row.slice(-2)) as number[][]),
    ),
    duckGroups: duckdb(
      `SELECT count(*), sum(${summed}), ${keys} FROM read_csv(${quoted(data.file, "'")}) GROUP BY ${keys}`,
      (rows) => expectTotals(rows as number[][]),
    ),
  };
}

/** `clean`, and the rivals' copies to CSV, each with as many threads as it takes by default. */
function onAllCores(data: Workload): Record<string, Command> {
  const [program, , ...polarsJob] = polarsCopy(data, "csv").args;
  return {
    cleanOnAll: writing("clean", data, verifyCleaned, "--threads", "auto"),
    duckOnAll: { ...duckdbCopy(data, "csv"), args: [...duckdbCopy(data, "csv").args, "auto"] },
    polarsOnAll: { ...polarsCopy(data, "csv"), args: [program, "auto", ...polarsJob] },
  };
}

/** The commands beside DuckDB, on a file of which only the number of rows is known. */
export function raceRealJobs(given: Workload): Promise<Results> {
  const data = withSchema(given);
  const hasEveryColumn = ({ length }: unknown[]): void => assert.equal(length, data.header.length);
  const converting = (to: string, format: string): Command =>
    writing("convert", data, () => verifyRows(data, OURS, format), "--to", to);
  const hasEveryRow = (printed: string): void => assert.equal(JSON.parse(printed).rows, data.truth.rows);
  const [column] = Object.keys(data.enums).map((name) => quoted(name, '"'));
  return raceCommands(data, {
    infer: {
      args: enumcsv("infer", data),
      verify: (printed) => hasEveryColumn(Object.keys(JSON.parse(printed).columns)),
    },
    duckDetect: duckdb(`DESCRIBE FROM read_csv(${quoted(data.file, "'")}, sample_size = -1)`, hasEveryColumn),
    clean: writing("clean", data, () => verifyRows(data, OURS, "csv")),
    csv: converting("csv", "csv"),
    duckCsv: duckdbCopy(data, "csv"),
    jsonl: converting("jsonl", "json"),
    duckJson: duckdbCopy(data, "json"),
    parquet: converting("parquet", "parquet"),
    duckParquet: duckdbCopy(data, "parquet"),
    ...(column && {
      count: {
        args: enumcsv("count", data, "-s", SCHEMA, "--json", "--column", Object.keys(data.enums)[0]),
        verify: hasEveryRow,
      },
      duckCount: duckdb(`SELECT count(*) FROM read_csv(${quoted(data.file, "'")}) GROUP BY ${column}`, (groups) =>
        assert.equal(
          groups.reduce((all, [count]) => all + Number(count), 0),
          data.truth.rows,
        ),
      ),
    }),
  });
}

export function raceJobs(name: string): Promise<Results> {
  const data = withSchema(workload(name, { megabytes: JOB_MEGABYTES }));
  const hasEveryColumn = (columns: unknown[]): void => assert.equal(columns.length, data.header.length);
  return raceCommands(data, {
    clean: writing("clean", data, verifyCleaned),
    csv: writing("convert", data, verifyCleaned),
    duckCsv: duckdbCopy(data, "csv"),
    polarsCsv: polarsCopy(data, "csv"),
    jsonl: writing("convert", data, verifyJsonLines, "--to", "jsonl"),
    duckJson: duckdbCopy(data, "json"),
    polarsJson: polarsCopy(data, "json"),
    ...parquetCommands(data),
    ...groupCommands(data),
    infer: inferCommand(data),
    duckDetect: duckdb(`DESCRIBE FROM read_csv(${quoted(data.file, "'")}, sample_size = -1)`, hasEveryColumn),
    ...onAllCores(data),
  });
}

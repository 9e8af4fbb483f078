// From results to Markdown.

import { ratio, speed, table } from "./markdown.js";
import type { MemberRace } from "./suite.js";
import type { Result, Results } from "./types.js";

/** By job and workload. */
export type AllResults = Record<string, Record<string, Results>>;

const READERS = {
  read: ["Reading the file", "nothing (a ceiling)"],
  scan: ["enumcsv, scan alone", "checked rows, no column (a ceiling)"],
  enumcsv: ["enumcsv", "ordinals"],
  counted: ["enumcsv with `counts()`", "ordinals and their counts"],
  duckdb: ["DuckDB", "counts of each raw spelling"],
  polars: ["Polars", "the enum columns as strings, unmatched"],
  udsv: ["uDSV, memoised Map", "ordinals"],
  papaparse: ["Papa Parse, Map", "ordinals"],
  csvParse: ["csv-parse, memoised Map", "ordinals"],
  linear: ["Papa Parse, linear search", "ordinals"],
};

/** `ours` and `theirs` name readers of the job. Of several of theirs, the fastest counts. */
type Comparison = [job: string, what: string, rival: string, theirs?: string[], ours?: string];

export const READING: Comparison[] = [
  ["enums", "Enum columns to ordinals", "uDSV, memoised Map", ["udsv"]],
  ["enums", "The same", "the faster of DuckDB and Polars", ["duckdb", "polars"]],
  ["threads", "The same, two threads, 600 MB", "enumcsv on one", ["one"]],
  ["threads", "The same", "two enumcsv processes together"],
  ["randomCase", "Enum cells in random case", "uDSV"],
  ["strayQuote", "A stray quote in one row of fifty", "uDSV"],
  ["typed", "All columns, typed, columnar", "uDSV `typedCols`"],
  ["objects", "Row objects of strings, from batches", "uDSV `stringObjs`"],
  ["objects", "The same, awaiting each from `readRows`", "uDSV `stringObjs`", ["rival"], "awaited"],
  ["typedRows", "Typed rows from `readRows`", "uDSV `typedObjs`"],
  ["small", "A 1 KB text to rows of strings, warm", "Papa Parse"],
  ["small", "The same, with its enums matched", "Papa Parse and a Map", ["theirEnums"], "ourEnums"],
];

export const WHOLE_JOBS: Comparison[] = [
  ["jobs", "`clean`", "DuckDB, `COPY` to CSV", ["duckCsv"], "clean"],
  ["jobs", "`convert` to CSV", "the same", ["duckCsv"], "csv"],
  ["jobs", "`convert` to JSON Lines", "DuckDB, `COPY` to JSON", ["duckJson"], "jsonl"],
  ["jobs", "`infer`", "DuckDB, detection on every row", ["duckDetect"], "infer"],
  ["jobs", "`count --by --sum`", "DuckDB, `GROUP BY`", ["duckGroups"], "groups"],
  ["jobs", "`convert` to Parquet", "DuckDB, `COPY` to Parquet", ["duckParquet"], "parquet"],
  ...["clean", "check", "infer"].map(
    (job): Comparison => ["largeJobs", `\`${job}\` on two threads, 1 GB`, "enumcsv on one", [job], `${job}OnTwo`],
  ),
  ["papaCsv", "`convert` to CSV, enums only", "Papa Parse"],
];

const CLEAN_ORDERS = "enumcsv on the clean orders";

const OTHER_FILES: Comparison[] = [
  ["survey", "A survey: lists, long labels", "uDSV, memoised cells"],
  ["bank", "A bank's export: money, local times", "uDSV, digit by digit"],
  ["options", "Typed orders with `lineNumbers`", "the same without", ["rival"], "lineNumbers"],
  ["options", 'With a `"line"` column', "the same without", ["rival"], "lineColumn"],
  ["options", "With `batchSize: 1000`", "the same without", ["rival"], "batchSize"],
  ["shares", "Orders in windows-1252, an accent in one row of twenty", CLEAN_ORDERS, ["rival"], "windows1252"],
  ["shares", "Orders in UTF-16", CLEAN_ORDERS, ["rival"], "utf16"],
  ["shares", "Cyrillic labels of about 60 bytes", CLEAN_ORDERS, ["rival"], "cyrillic"],
  ["shares", "One bad row in a hundred, skipped", CLEAN_ORDERS, ["rival"], "skipped"],
  ["shares", "One in ten, each heard by `onSkip`", CLEAN_ORDERS, ["rival"], "heard"],
  ["shares", "One in ten, listed by `check`", CLEAN_ORDERS, ["rival"], "checked"],
];

export function otherFilesTable(results: Record<string, Results>): string {
  const rows = OTHER_FILES.filter(([job]) => results[job]).map(([job, what, rival, theirs, ours]) => [
    what,
    rival,
    compared(results[job], theirs, ours),
  ]);
  return rows.length > 0 ? table(["File", "Beside", "Ratio"], rows, 2) : "";
}

export function compared(results: Results, theirs = ["rival"], ours = "enumcsv"): string {
  const [own, best] = [results[ours].speed, Math.max(...theirs.map((reader) => results[reader].speed))];
  return best > 0 ? `${ratio(own / best)} (${speed(own)} / ${speed(best)})` : "missing";
}

export function ratiosTable(comparisons: Comparison[], results: AllResults, names: readonly string[]): string {
  const rows = comparisons
    .filter(([job, , , [rival] = ["rival"]]) => results[job]?.[names[0]][rival])
    .map(([job, what, rival, theirs, ours]) => [
      what,
      rival,
      ...names.map((name) => compared(results[job][name], theirs, ours)),
    ]);
  return rows.length > 0 ? table(["Job", "Rival", ...names], rows, 2) : "";
}

function withPeak({ missing, speed: megabytes, peak = 0 }: Result): string {
  return missing ? "missing" : `${speed(megabytes)} (${Math.round(peak)} MB)`;
}

export function readersTable(enums: Record<string, Results>): string {
  const names = Object.keys(enums);
  const rows = Object.entries(READERS)
    .filter(([reader]) => enums[names[0]][reader])
    .map(([reader, labels]) => [...labels, ...names.map((name) => withPeak(enums[name][reader]))]);
  const firstPasses = [
    ["enumcsv", "enumcsv"],
    ["udsv", "uDSV"],
  ].map(([reader, label]) => [
    `${label}, first pass of a new process`,
    "ordinals",
    ...names.map((name) => speed(enums[name][reader].firstSpeed ?? 0)),
  ]);
  return table(["Reader", "What it produces", ...names], [...rows, ...firstPasses], 2);
}

export function sizesTable({ enums, threads }: AllResults, names: readonly string[]): string {
  const row = (label: string, pick: (name: string) => Result): string[] => [
    label,
    ...names.map((name) => withPeak(pick(name))),
  ];
  return table(
    ["File", ...names],
    [
      row("100 MB", (name) => enums[name].enumcsv),
      row("600 MB", (name) => threads[name].one),
      row("600 MB, two threads", (name) => threads[name].enumcsv),
    ],
  );
}

export function jobMemoryTable({ jobs, largeJobs }: AllResults, names: readonly string[]): string {
  const rows = Object.entries({
    clean: "`clean`",
    jsonl: "`convert` to JSON Lines",
    parquet: "`convert` to Parquet",
    infer: "`infer`",
    groups: "`count --by --sum`",
  }).map(([job, label]) => [
    label,
    ...names.map((name) => [jobs, largeJobs].map((results) => Math.round(results[name][job].peak ?? 0)).join(" / ")),
  ]);
  return table(["Peak memory in MB, at 240 MB / at 1 GB", ...names], rows);
}

export function membersTable(races: readonly MemberRace[]): string {
  const nanoseconds = ({ speed: megabytes }: Result, rowsPerByte: number): string =>
    (1e3 / megabytes / rowsPerByte).toFixed(0);
  const rows = races.map(({ members, results: { enumcsv, rival }, rowsPerByte }) => [
    members.toLocaleString("en-US"),
    ...[enumcsv, rival].map((result) => `${speed(result.speed)} (${nanoseconds(result, rowsPerByte)} ns)`),
  ]);
  return table(["Members", "enumcsv", "uDSV, memoised Map"], rows, 0);
}

export function latencyTable(
  firstResult: number,
  styles: Record<string, number>,
  randomCase: Record<string, number>,
): string {
  const row = (label: string, { enumcsv, rival }: Record<string, number>): string[] => [
    label,
    `${enumcsv.toFixed(0)} ns`,
    `${rival.toFixed(0)} ns`,
  ];
  return table(
    ["Cost", "enumcsv", "`toLowerCase`, `replaceAll`, Map"],
    [
      row("`Enum.parse`, five styles", styles),
      row("`Enum.parse`, random case", randomCase),
      ["Import to first result", `${firstResult.toFixed(1)} ms`, ""],
    ],
  );
}

export function headline({ enums, jobs }: AllResults): string {
  const range = (job: Record<string, Results>, ours: string, theirs?: string): string => {
    const values = Object.values(job).map((results) => results[ours].speed / (theirs ? results[theirs].speed : 1));
    return [Math.min(...values), Math.max(...values)].map((value) => (theirs ? ratio : speed)(value)).join(" to ");
  };
  return [
    `On one thread, over four workloads, enum columns become ordinals at ${range(enums, "enumcsv")} MB/s, which is`,
    `${range(enums, "enumcsv", "udsv")} uDSV and ${range(enums, "enumcsv", "papaparse")} Papa Parse. From start to exit, \`clean\` is ${range(jobs, "clean", "duckCsv")} DuckDB's \`COPY\`,`,
    `and \`infer\` ${range(jobs, "infer", "duckDetect")} its detection.`,
  ].join("\n");
}

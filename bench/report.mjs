// From results to Markdown. `results[job][workload][reader]` has a speed in MB/s.
import { ratio, speed, table } from "./markdown.mjs";

export const READERS = {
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

const fasterNative = ({ duckdb, polars }) =>
  [duckdb, polars].filter((rival) => !rival.missing).sort((left, right) => right.speed - left.speed)[0];

/** Job, description, rival, target, and the two results to compare. */
const COMPARISONS = [
  ["enums", "Enum columns to ordinals", "uDSV, memoised Map", 12, (result) => [result.enumcsv, result.udsv]],
  ["enums", "The same", "the faster of DuckDB and Polars", 5, (result) => [result.enumcsv, fasterNative(result)]],
  ["threads", "The same, two threads, 1 GB", "enumcsv on one", 1.5],
  ["randomCase", "Enum cells in random case", "uDSV", 7],
  ["strayQuote", "A stray quote in one row of fifty", "uDSV", 7],
  ["typed", "All columns, typed, columnar", "uDSV `typedCols`", 3],
  ["objects", "Row objects of strings, from batches", "uDSV `stringObjs`", 1],
  [
    "objects",
    "The same, awaiting each from `readRows`",
    "uDSV `stringObjs`",
    0,
    (result) => [result.awaited, result.rival],
  ],
  ["small", "A 10 KB text, warm", "Papa Parse, Map", 1],
  ["csv", "`convert` to CSV", "Papa Parse", 3],
  ["jsonl", "`convert` to JSON Lines", "Papa Parse", 3],
];

export function ratiosTable(results, names) {
  const rows = COMPARISONS.filter(([job]) => results[job]).map(
    ([job, what, rival, target, pick = (result) => [result.enumcsv, result.rival]]) => {
      const cells = names.map((name) => {
        const [ours, theirs] = pick(results[job][name]);
        return theirs
          ? `${ratio(ours.speed / theirs.speed, target)} (${speed(ours.speed)} / ${speed(theirs.speed)})`
          : "missing";
      });
      return [what, rival, target ? `${target}×` : "", ...cells];
    },
  );
  return table(["Job", "Rival", "Target", ...names], rows, 2);
}

export function readersTable(enums) {
  const names = Object.keys(enums);
  const show = (result) => (result.missing ? "missing" : `${speed(result.speed)} (${Math.round(result.peak)} MB)`);
  const rows = Object.entries(READERS)
    .filter(([reader]) => enums[names[0]][reader])
    .map(([reader, labels]) => [...labels, ...names.map((name) => show(enums[name][reader]))]);
  const firstPasses = [
    ["enumcsv", "enumcsv"],
    ["udsv", "uDSV"],
  ].map(([reader, label]) => [
    `${label}, first pass of a new process`,
    "ordinals",
    ...names.map((name) => speed(enums[name][reader].firstSpeed)),
  ]);
  return table(["Reader", "What it produces", ...names], [...rows, ...firstPasses], 2);
}

export function sizesTable({ enums, threads }, names) {
  const row = (label, pick) => [
    label,
    ...names.map((name) => `${speed(pick(name).speed)} (${Math.round(pick(name).peak)} MB)`),
  ];
  return table(
    ["File", ...names],
    [
      row("100 MB", (name) => enums[name].enumcsv),
      row("1 GB", (name) => threads[name].rival),
      row("1 GB, two threads", (name) => threads[name].enumcsv),
    ],
  );
}

export function membersTable(byCount) {
  const nanoseconds = ({ speed: megabytes }, rowsPerByte) => (1e3 / megabytes / rowsPerByte).toFixed(0);
  const rows = byCount.map(({ members, enumcsv, rival, rowsPerByte }) => [
    members.toLocaleString("en-US"),
    ...[enumcsv, rival].map((result) => `${speed(result.speed)} (${nanoseconds(result, rowsPerByte)} ns)`),
  ]);
  return table(["Members", "enumcsv", "uDSV, memoised Map"], rows, 0);
}

export function latencyTable({ firstResult, styles, randomCase }) {
  const row = (label, { enumcsv, rival }) => [label, `${enumcsv.toFixed(0)} ns`, `${rival.toFixed(0)} ns`];
  return table(
    ["Cost", "enumcsv", "`toLowerCase`, `replaceAll`, Map"],
    [
      row("`Enum.parse`, five styles", styles),
      row("`Enum.parse`, random case", randomCase),
      ["Import to first result", `${firstResult.toFixed(1)} ms`, ""],
    ],
  );
}

export function headline(enums) {
  const range = (values, show) => `${show(Math.min(...values))} to ${show(Math.max(...values))}`;
  const over = (reader) =>
    range(
      Object.values(enums).map((result) => result.enumcsv.speed / result[reader].speed),
      (value) => ratio(value),
    );
  const speeds = range(
    Object.values(enums).map((result) => result.enumcsv.speed),
    speed,
  );
  return `Enum columns to ordinals on one thread, over four workloads: ${speeds} MB/s,\nwhich is ${over("udsv")} uDSV and ${over("papaparse")} Papa Parse.`;
}

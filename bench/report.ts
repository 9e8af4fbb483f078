// From results to Markdown.

import { ratio, speed, table } from "./markdown.js";
import type { Result, Results } from "./types.js";

/** By job and workload. */
export type AllResults = Record<string, Record<string, Results>>;

const READERS = {
  enumcsv: ["enumcsv", "ordinals"],
  duckdb: ["DuckDB", "counts of each raw spelling"],
  polars: ["Polars", "the enum columns as strings, unmatched"],
  udsv: ["uDSV, memoised Map", "ordinals"],
  papaparse: ["Papa Parse, Map", "ordinals"],
  csvParse: ["csv-parse, memoised Map", "ordinals"],
};

/** `ours` and `theirs` name readers of the job. Of several of theirs, the fastest counts. */
type Comparison = [job: string, what: string, rival: string, theirs?: string[], ours?: string];

function againstEngines(what: string, ours: string, theirs: string): Comparison[] {
  return [
    ["jobs", what, "DuckDB", [`duck${theirs}`], ours],
    ["jobs", "", "Polars", [`polars${theirs}`], ours],
  ];
}

export const EVERYDAY: Comparison[] = [
  ["enums", "Enum columns to ordinals, with `readBatches`", "Papa Parse", ["papaparse"]],
  ["enums", "", "uDSV", ["udsv"]],
  ["enums", "", "DuckDB or Polars", ["duckdb", "polars"]],
  ["typed", "All columns typed, with `readBatches`", "uDSV"],
  ["typedRows", "Typed rows, with `readRows`", "uDSV"],
  ["validated", "Rows checked by zod, with `validate`", "Papa Parse and the same schema"],
  ["objects", "Rows of strings, with `readRows`", "uDSV", ["rival"], "awaited"],
  ["objects", "Rows of strings, from batches", "uDSV"],
  ["small", "A 1 KB text to rows of strings, with `parse`", "Papa Parse"],
  ["small", "The same, with its enums matched", "Papa Parse", ["theirEnums"], "ourEnums"],
  ...againstEngines("`clean`", "clean", "Csv"),
  ...againstEngines("`convert` to CSV", "csv", "Csv"),
  ["papaCsv", "", "Papa Parse"],
  ...againstEngines("`convert` to JSON Lines", "jsonl", "Json"),
  ...againstEngines("`convert` to Parquet", "parquet", "Parquet"),
  ...againstEngines("`count --by --sum`", "groups", "Groups"),
  ["jobs", "`infer`", "DuckDB", ["duckDetect"], "infer"],
];

export const THREADS: Comparison[] = [
  ...againstEngines("`clean`, each side with its default threads", "cleanOnAll", "OnAll"),
  ...["clean", "check", "infer", "count"].map(
    (job): Comparison => ["largeJobs", `\`${job}\` on two threads`, "one thread", [job], `${job}OnTwo`],
  ),
  ["largeJobs", "", "two processes, with half the file each", ["halves"], "countOnTwo"],
];

const PLAIN = "the plain orders";

const OTHER_FILES: Comparison[] = [
  ["options", "Typed orders with `lineNumbers`", "the same without", ["rival"], "lineNumbers"],
  ["options", 'Typed orders with a `"line"` column', "the same without", ["rival"], "lineColumn"],
  ["options", "Typed orders with `batchSize: 1000`", "the same without", ["rival"], "batchSize"],
  ["shares", "Enum cells in random case", PLAIN, ["rival"], "randomCase"],
  ["shares", "A stray quote in one row of fifty", PLAIN, ["rival"], "strayQuote"],
  ["shares", "windows-1252, with an accent in one row of twenty", PLAIN, ["rival"], "windows1252"],
  ["shares", "UTF-16", PLAIN, ["rival"], "utf16"],
  ["shares", "Cyrillic labels of about 60 bytes", PLAIN, ["rival"], "cyrillic"],
  ["shares", "An enum of 100,000 members", PLAIN, ["rival"], "manyMembers"],
  ["shares", "One bad row in a hundred, skipped", PLAIN, ["rival"], "skipped"],
  ["shares", "One bad row in ten, each given to `onSkip`", PLAIN, ["rival"], "heard"],
  ["shares", "One bad row in ten, listed by `check`", PLAIN, ["rival"], "checked"],
  ["survey", "A survey with lists and long labels", "uDSV"],
  ["bank", "A bank's export with money and local times", "uDSV"],
];

export function otherFilesTable(results: Record<string, Results>): string {
  const rows = OTHER_FILES.filter(([job]) => results[job]).map(([job, what, rival, theirs, ours]) => [
    what,
    rival,
    compared(results[job], theirs, ours),
  ]);
  return rows.length > 0 ? table(["Read", "Beside", "Speed"], rows, 2) : "";
}

export function compared(results: Results, theirs = ["rival"], ours = "enumcsv"): string {
  const [own, best] = [results[ours].speed, Math.max(...theirs.map((reader) => results[reader].speed))];
  return best > 0 ? ratio(own / best) : "missing";
}

export function ratiosTable(comparisons: Comparison[], results: AllResults, names: readonly string[]): string {
  const rows = comparisons
    .filter(([job, , , [rival] = ["rival"]]) => results[job]?.[names[0]][rival])
    .map(([job, what, rival, theirs, ours]) => [
      what,
      rival,
      ...names.map((name) => compared(results[job][name], theirs, ours)),
    ]);
  return rows.length > 0 ? table(["Job", "Beside", ...names], rows, 2) : "";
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

/** The calling thread works beside the others, so it is the limit once its share is more than theirs. */
export function sharesSentence({ largeJobs }: AllResults): string {
  const shares = Object.values(largeJobs).flatMap((results) =>
    Object.values(results).flatMap(({ share }) => share ?? []),
  );
  const [least, most] = [Math.min(...shares), Math.max(...shares)];
  const percents = [least, most].map((share) => `${Math.round(share * 100)}%`).join(" to ");
  return `In \`check\`, \`count\` and \`clean\`, ${percents} of the work stays on the calling thread, so more cores can gain ${ratio(1 / most)} to ${ratio(1 / least)} at most.`;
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

export function startSentence({ rival, guessing, declared }: Results): string {
  const [without, withSchema] = [guessing, declared].map((result) => (rival.speed / result.speed).toFixed(1));
  return `From start to exit, \`count\` on a 1 KB file takes ${withSchema} times as long as \`node -e 0\` with a schema, and ${without} times without one.`;
}

// The table of the real files, and the README's headline.

import { lowerMedian } from "./check.js";
import { ratio, table } from "./markdown.js";
import type { Results } from "./types.js";

type Comparison = readonly [what: string, rival: string, ours: string, theirs: string];

const TYPED_ROWS: Comparison = ["Typed rows, with `readRows`", "uDSV", "rows", "udsvRows"];
const ENUM_READ: Comparison = ["Enum columns to ordinals, with `readBatches`", "uDSV", "enumcsv", "udsv"];
const INFER: Comparison = ["`infer`", "DuckDB", "infer", "duckDetect"];
const CLEAN: Comparison = ["`clean`", "DuckDB", "clean", "duckCsv"];
const JSON_LINES: Comparison = ["`convert` to JSON Lines", "DuckDB", "jsonl", "duckJson"];
const PARQUET: Comparison = ["`convert` to Parquet", "DuckDB", "parquet", "duckParquet"];
const ENUM_READ_BY_PAPA: Comparison = [ENUM_READ[0], "Papa Parse", "enumcsv", "papaparse"];

const ALL: Comparison[] = [
  TYPED_ROWS,
  ENUM_READ,
  ENUM_READ_BY_PAPA,
  INFER,
  ["`count`", "DuckDB", "count", "duckCount"],
  CLEAN,
  ["`convert` to CSV", "DuckDB", "csv", "duckCsv"],
  JSON_LINES,
  PARQUET,
];

function ratiosOf([, , ours, theirs]: Comparison, files: Record<string, Results>): (number | undefined)[] {
  return Object.values(files).map((results) => results[ours] && results[ours].speed / results[theirs].speed);
}

function summaryOf(comparison: Comparison, files: Record<string, Results>): string[] {
  const ratios = ratiosOf(comparison, files).filter((value) => value !== undefined);
  const figures = [lowerMedian(ratios), Math.min(...ratios)];
  return [comparison[0], comparison[1], ...figures.map((value) => (ratios.length > 0 ? ratio(value) : ""))];
}

export function realTable(files: Record<string, Results>): string {
  const rows = ALL.map((comparison) => [
    ...summaryOf(comparison, files),
    ...ratiosOf(comparison, files).map((value) => (value ? ratio(value) : "")),
  ]);
  return table(["Job", "Beside", "Median", "Worst", ...Object.keys(files)], rows, 2);
}

export function headline(files: Record<string, Results>): string {
  const rows = [TYPED_ROWS, ENUM_READ, ENUM_READ_BY_PAPA, INFER, CLEAN, JSON_LINES, PARQUET].map((comparison) =>
    summaryOf(comparison, files),
  );
  return table(["Job", "Beside", "Median", "Worst"], rows, 2);
}

// What the name of an output file asks for.
import { extname } from "node:path";
import { UsageError } from "../usage-error.js";

export const FORMATS = ["csv", "tsv", "json", "jsonl", "arrow", "parquet"] as const;
export type Format = (typeof FORMATS)[number];

const BY_EXTENSION: Readonly<Record<string, Format>> = {
  ...Object.fromEntries(FORMATS.map((format) => [`.${format}`, format])),
  ".tab": "tsv",
  ".ndjson": "jsonl",
  ".feather": "arrow",
  ".ipc": "arrow",
  ".pq": "parquet",
};

const NOT_WRITTEN =
  /^\.(xls[xmb]?|ods|numbers|docx?|pdf|html?|xml|ya?ml|toml|md|sql|sqlite3?|db|duckdb|avro|orc|arrows|h5|dta|sav|sas7bdat|rds|pkl|zip|zstd?|bz2|xz|7z|br|lz4|tar|tgz)$/;

export function isGzipName(path: string): boolean {
  return /\.gz$/i.test(path);
}

/** Undefined for a name that says nothing, such as `out` or `data.txt`. */
export function formatOfName(path = ""): Format | undefined {
  const extension = extname(path.replace(/\.gz$/i, "")).toLowerCase();
  if (!NOT_WRITTEN.test(extension)) return BY_EXTENSION[extension];
  throw new UsageError(
    `Cannot write ${path}: enumcsv does not write ${extension} files. It writes ${FORMATS.join(", ")}, each with .gz or without.`,
  );
}

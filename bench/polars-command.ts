// Runs one job in Polars, streaming, and prints its rows: polars-command.js THREADS JOB FILE [OUTPUT | SUM KEY...]
import { loadNative } from "./native.js";

interface Query {
  sinkCSV(path: string): Query;
  sinkNdJson(path: string): Query;
  sinkParquet(path: string, options: object): Query;
  groupBy(keys: string[]): { agg(...totals: unknown[]): Query };
  collect(options?: object): Promise<{ rows(): unknown[][] }>;
}

interface Polars {
  scanCSV(file: string, options: object): Query;
  len(): unknown;
  col(name: string): { sum(): unknown };
}

const [threads, job, file, target, ...keys] = process.argv.slice(2);
if (threads !== "auto") process.env.POLARS_MAX_THREADS = threads;
const polars = loadNative<Polars>("nodejs-polars");
const scan = (): Query => polars.scanCSV(file, { parseDates: true });

const JOBS: Record<string, () => Query> = {
  csv: () => scan().sinkCSV(target),
  json: () => scan().sinkNdJson(target),
  parquet: () => scan().sinkParquet(target, { compression: "snappy" }),
  groups: () => scan().groupBy(keys).agg(polars.len(), polars.col(target).sum()),
};

const frame = await JOBS[job]().collect({ streaming: true });
console.log(JSON.stringify(frame.rows()));

import { loadNative } from "../native.js";
import type { Pass, Workload } from "../types.js";
import { tallier } from "./tally.js";

interface Connection {
  runAndReadAll(query: string): Promise<{ getRows(): unknown[][] }>;
}

interface DuckDb {
  readonly DuckDBInstance: { create(path: string, options: object): Promise<{ connect(): Promise<Connection> }> };
}

export async function connect(usesAllCores = false): Promise<Connection> {
  const { DuckDBInstance } = loadNative<DuckDb>("@duckdb/node-api");
  return (await DuckDBInstance.create(":memory:", usesAllCores ? {} : { threads: "1" })).connect();
}

export const quoted = (text: string, mark: string): string => mark + text.replaceAll(mark, mark + mark) + mark;

/** DuckDB only counts each raw spelling, in one pass with detection off. It makes no column of ordinals. */
export async function enums(workload: Workload): Promise<Pass> {
  const { file, header, delimiter } = workload;
  const connection = await connect();
  const names = Object.keys(workload.enums);
  const columns = names.map((name) => `c${header.indexOf(name)}`);
  const types = header.map((_, at) => `c${at}: 'VARCHAR'`).join(", ");
  const source = `read_csv(${quoted(file, "'")}, auto_detect = false, header = true, delim = ${quoted(delimiter, "'")}, quote = '"', escape = '"', columns = {${types}})`;
  const which = `CASE ${columns.map((column, at) => `WHEN GROUPING(${column}) = 0 THEN ${at}`).join(" ")} END`;
  const query = `SELECT ${which}, coalesce(${columns}), count(*) FROM ${source} GROUP BY GROUPING SETS (${columns})`;
  const startTally = tallier(workload, "map");
  return async () => {
    const tally = startTally(true);
    for (const [at, text, count] of (await connection.runAndReadAll(query)).getRows())
      tally.addCount(names[at as number], text as string | null, Number(count));
    return tally.result();
  };
}

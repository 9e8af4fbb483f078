import { loadNative } from "../native.mjs";
import { tallier } from "./tally.mjs";

const quoted = (text, mark) => mark + text.replaceAll(mark, mark + mark) + mark;

/** DuckDB only counts each raw spelling, in one pass with detection off. It makes no column of ordinals. */
export async function enums(workload) {
  const { file, header, delimiter } = workload;
  const database = await loadNative("@duckdb/node-api").DuckDBInstance.create(":memory:", { threads: "1" });
  const connection = await database.connect();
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
      tally.addCount(names[at], text, Number(count));
    return tally.result();
  };
}

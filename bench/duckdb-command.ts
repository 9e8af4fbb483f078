// Runs one statement in DuckDB, on one thread, and prints its rows: duckdb-command.js SQL
import { connect } from "./readers/duckdb.js";

const rows = (await (await connect()).runAndReadAll(process.argv[2])).getRows();
console.log(JSON.stringify(rows, (_, value) => (typeof value === "bigint" ? Number(value) : value)));

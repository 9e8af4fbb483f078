// Runs one statement in DuckDB, and prints its rows: duckdb-command.js SQL [auto]
import { connect } from "./readers/duckdb.js";

const [statement, threads] = process.argv.slice(2);
const rows = (await (await connect(threads === "auto")).runAndReadAll(statement)).getRows();
console.log(JSON.stringify(rows, (_, value) => (typeof value === "bigint" ? Number(value) : value)));

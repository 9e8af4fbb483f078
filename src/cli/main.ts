import { CommanderError } from "commander";
import { CsvError, locationOfFault, reasonOf, toFault } from "../base/errors.js";
import { printable } from "../base/text.js";
import { onClosedPipe } from "./files/output.js";
import { createProgram } from "./program.js";
import { inFlags } from "./terminal/flag-words.js";
import { clearProgress } from "./terminal/progress.js";
import { paint } from "./terminal/terminal.js";
import { fileError, UsageError } from "./usage-error.js";

const BAD_DATA = 1;
const BAD_USAGE = 2;

/** Prints an error and returns the exit code. Only a bug in enumcsv gets a stack trace. */
function report(error: unknown): number {
  clearProgress();
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_USAGE;
  if (!(error instanceof CsvError || error instanceof UsageError)) throw error;
  const message =
    error instanceof CsvError ? locationOfFault(error) + reasonOf(toFault(error), inFlags) : error.message;
  const lines = [`${paint(process.stderr, "red", "error:")} ${printable(message)}`];
  let isUsage = true;
  if (error instanceof CsvError) {
    if (error.excerpt) lines.push(error.excerpt.replace(/^/gm, "  "));
    isUsage = ["bad_option", "bad_schema", "wasm_unavailable"].includes(error.code);
  }
  process.stderr.write(`${lines.join("\n")}\n`);
  return isUsage ? BAD_USAGE : BAD_DATA;
}

process.stdout.on("error", (error: NodeJS.ErrnoException) =>
  error.code === "EPIPE" ? onClosedPipe() : process.exit(report(fileError(error, "write", "standard output"))),
);
process.stderr.on("error", () => {});

createProgram()
  .parseAsync()
  .catch((error) => {
    process.exitCode = report(error);
  });

import { readFileSync } from "node:fs";
import { CsvError } from "../../base/errors.js";
import { loadSchema, type Schema } from "../../schema/load-schema.js";
import type { ReadOptions } from "../../schema/types.js";
import { fileError, UsageError } from "../usage-error.js";

/** A schema file as it is written, and as options for a read. */
export function readSchemaFile(path: string): { schema: Schema; options: ReadOptions } {
  let schema: unknown;
  try {
    const bytes = readFileSync(path);
    // Windows PowerShell saves redirected output as UTF-16.
    schema = JSON.parse(new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8", { fatal: true }).decode(bytes));
  } catch (error) {
    throw "syscall" in (error as Error)
      ? fileError(error, "read", path)
      : new UsageError(`The schema ${path} is not JSON in UTF-8: ${(error as Error).message}`);
  }
  try {
    return { schema: schema as Schema, options: loadSchema(schema) };
  } catch (error) {
    throw error instanceof CsvError ? new UsageError(`${path}: ${error.message}`) : error;
  }
}

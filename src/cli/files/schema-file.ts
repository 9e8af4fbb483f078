import { readFileSync } from "node:fs";
import { CsvError } from "../../base/errors.js";
import { showList } from "../../base/text.js";
import { isJsonSchema, uncheckedKeywordsOf } from "../../mapping/model-columns.js";
import { checkMapping } from "../../mapping/open-mapper.js";
import { toTarget } from "../../mapping/target.js";
import { loadSchema, type Schema } from "../../schema/load-schema.js";
import type { ReadOptions } from "../../schema/types.js";
import { warn } from "../terminal/terminal.js";
import { fileError, UsageError } from "../usage-error.js";

export interface SchemaFile {
  readonly schema: Schema;
  readonly options: ReadOptions;
}

/** Reads a JSON file and passes it to `load`. Errors are given the file's name. */
function readJson<Result>(path: string, load: (content: Schema) => Result): Result {
  let content: Schema;
  try {
    const bytes = readFileSync(path);
    // Windows PowerShell saves redirected output as UTF-16.
    content = JSON.parse(new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8", { fatal: true }).decode(bytes));
  } catch (error) {
    throw "syscall" in (error as Error)
      ? fileError(error, "read", path)
      : new UsageError(`The schema ${path} is not JSON in UTF-8: ${(error as Error).message}`);
  }
  try {
    return load(content);
  } catch (error) {
    throw error instanceof CsvError ? new UsageError(`${path}: ${error.message}`) : error;
  }
}

/** A schema file as it is written, and as options for a read. */
export function readSchemaFile(path: string): SchemaFile {
  return readJson(path, (schema) => ({ schema, options: loadSchema(schema) }));
}

/** A schema file, or the JSON Schema of a row. */
export function readTargetFile(path: string): SchemaFile {
  return readJson(path, (content) => {
    const unchecked = isJsonSchema(content) ? uncheckedKeywordsOf(content) : [];
    if (unchecked.length > 0)
      warn(`${path} has ${showList(unchecked)}, but only its types, enums and required keys are checked.`);
    const schema = isJsonSchema(content) ? toTarget(content as Schema).schema : content;
    return { schema, options: loadSchema(schema) };
  });
}

/** Reads a mapping, which unlike a schema file may have open questions. */
export function readMappingFile(path: string): Schema {
  return readJson(path, (mapping) => {
    checkMapping(mapping);
    return mapping;
  });
}

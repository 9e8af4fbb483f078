import { join, relative } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ROOT } from "../support/scratch.ts";

const NAMES = join(ROOT, "src/column/cell-type.ts");
const OUTPUTS = [
  "build/json-schema.mjs",
  "src/arrow/record-batches.ts",
  "src/column/column-types.ts",
  "src/kernel/load-column.ts",
  "src/kernel/parquet/chunk-encoder.ts",
  "src/kernel/single-value.ts",
  "src/parquet/columns.ts",
  "src/schema/column-plan.ts",
  "src/schema/load-schema.ts",
  "src/schema/types.ts",
  "src/table/table.ts",
  "src/table/types.ts",
  "src/write/emit-format.ts",
  "src/write/format-value.ts",
];

test("a new name among the types makes the type checker name every file that lacks the type", () => {
  const { config } = ts.readConfigFile(join(ROOT, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  const host = ts.createCompilerHost(options);
  host.readFile = (path) =>
    path === NAMES ? ts.sys.readFile(path).replace('| "date"', '| "date" | "dummy"') : ts.sys.readFile(path);
  const program = ts.createProgram(
    OUTPUTS.map((file) => join(ROOT, file)),
    options,
    host,
  );
  const named = [relative(ROOT, NAMES), ...OUTPUTS].filter(
    (file) => program.getSemanticDiagnostics(program.getSourceFile(join(ROOT, file))).length > 0,
  );
  expect(named).toEqual(OUTPUTS);
});

import { join, relative } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ROOT } from "../support/scratch.ts";

const TABLE = join(ROOT, "src/column/column-types.ts");
const OUTPUTS = [
  "src/arrow/record-batches.ts",
  "src/kernel/load-column.ts",
  "src/kernel/parquet/chunk-encoder.ts",
  "src/parquet/columns.ts",
  "src/schema/column-plan.ts",
  "src/table/table.ts",
  "src/write/emit-format.ts",
  "src/write/format-value.ts",
];

test("a new row in the table of types makes the type checker name every output that lacks the type", () => {
  const { config } = ts.readConfigFile(join(ROOT, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  const host = ts.createCompilerHost(options);
  const dummy = 'const TRAITS = { dummy: { kind: Kind.Int, storage: "doubles", addend: undefined },';
  host.readFile = (path) =>
    path === TABLE ? ts.sys.readFile(path).replace("const TRAITS = {", dummy) : ts.sys.readFile(path);
  const program = ts.createProgram(
    OUTPUTS.map((file) => join(ROOT, file)),
    options,
    host,
  );
  const named = [relative(ROOT, TABLE), ...OUTPUTS].filter(
    (file) => program.getSemanticDiagnostics(program.getSourceFile(join(ROOT, file))).length > 0,
  );
  expect(named).toEqual(OUTPUTS);
});

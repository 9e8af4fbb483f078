// Writes the declarations twice: TypeScript reads the second copy as CommonJS because of the package.json in it.
import { cpSync, rmSync, writeFileSync } from "node:fs";
import ts from "typescript";

const ENTRIES = [
  "index",
  "node/index",
  "browser/index",
  "importer/index",
  "arrow/index",
  "parquet/index",
  "papaparse/index",
  "typescript/index",
].map((entry) => `src/${entry}.ts`);

export function buildTypes() {
  const { config } = ts.readConfigFile("tsconfig.json", ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ".");
  const emitting = {
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    outDir: "dist/types/esm",
  };
  const { diagnostics } = ts.createProgram(ENTRIES, { ...options, ...emitting }).emit();
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  rmSync("dist/types/esm/build", { recursive: true });
  cpSync("dist/types/esm", "dist/types/cjs", { recursive: true });
  writeFileSync("dist/types/cjs/package.json", '{ "type": "commonjs" }\n');
}

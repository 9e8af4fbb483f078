// Writes the declarations that the entry points reach, twice.
// TypeScript reads the second copy as CommonJS because of the package.json in it.
import { cpSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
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
  const program = ts.createProgram(ENTRIES, { ...options, ...emitting });
  // A set's loop also visits what is added during it.
  const reached = new Set(ENTRIES);
  for (const source of reached) {
    const { diagnostics } = program.emit(program.getSourceFile(source), (path, text) => {
      ts.sys.writeFile(path, text);
      for (const { fileName } of ts.preProcessFile(text).importedFiles)
        if (fileName.startsWith(".")) reached.add(posix.join(source, "..", fileName.replace(/\.js$/, ".ts")));
    });
    if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  }
  cpSync("dist/types/esm", "dist/types/cjs", { recursive: true });
  writeFileSync("dist/types/cjs/package.json", '{ "type": "commonjs" }\n');
}

import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "./scratch.ts";

/** What strict TypeScript has to say about some files. `types` are the global packages that they may use. */
export function typeErrorsOf(files, types = []) {
  const options = {
    strict: true,
    noEmit: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    types,
    typeRoots: [join(ROOT, "node_modules/@types")],
    skipLibCheck: true,
  };
  const diagnostics = ts.getPreEmitDiagnostics(ts.createProgram(files, options));
  return ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options));
}

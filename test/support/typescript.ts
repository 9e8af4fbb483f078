import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "./scratch.ts";

/** Strict TypeScript's view of some files, with `more` compiler options. */
export function compile(files, more = {}) {
  const options = {
    strict: true,
    noEmit: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    types: [],
    typeRoots: [join(ROOT, "node_modules/@types")],
    skipLibCheck: true,
    ...more,
  };
  return ts.createProgram(files, options);
}

export function typeErrorsOf(files, more = {}) {
  return ts.formatDiagnostics(ts.getPreEmitDiagnostics(compile(files, more)), ts.createCompilerHost({}));
}

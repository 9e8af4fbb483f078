import { join, resolve } from "node:path";
import ts from "typescript";
import { ROOT } from "./scratch.ts";

const INSTALLED = join(ROOT, "node_modules");
/** The declarations of the DOM, of Node and of other packages, which take longer to parse than most programs take to check. */
const parsed = new Map();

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
  const host = ts.createCompilerHost(options);
  const parse = host.getSourceFile;
  host.getSourceFile = (path, ...rest) => {
    if (!resolve(path).startsWith(INSTALLED)) return parse(path, ...rest);
    const key = `${options.target} ${path}`;
    if (!parsed.has(key)) parsed.set(key, parse(path, ...rest));
    return parsed.get(key);
  };
  return ts.createProgram(files, options, host);
}

export function typeErrorsOf(files, more = {}) {
  return ts.formatDiagnostics(ts.getPreEmitDiagnostics(compile(files, more)), ts.createCompilerHost({}));
}

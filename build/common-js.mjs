// Rewrites a chunk that esbuild made as CommonJS, as esbuild splits only ES modules into chunks.
// Its own conversion would put two getters before each call from one chunk to another.
//
//   import { a, b as c } from "./x.cjs";     const { a, b: c } = require("./x.cjs");
//   import("node:os")                        Promise.resolve().then(() => require("node:os"))
//   export { a, b as c };                    exports.a = a; exports.c = b;
//
// Exports are copied once, so no module may assign to a variable that it exports.
import ts from "typescript";

const HEAD = '"use strict";\nObject.defineProperty(exports, "__esModule", { value: true });\n';

function asRequire({ importClause, moduleSpecifier }) {
  // An import with no names only sets the order of side effects, and the package has none.
  if (!importClause) return "";
  const { name, namedBindings } = importClause;
  if (name) throw new Error(`The default import of ${moduleSpecifier.text} has no CommonJS form. Import by name.`);
  const binding = ({ propertyName, name }) => (propertyName ? `${propertyName.text}: ${name.text}` : name.text);
  const target = namedBindings.name?.text ?? `{ ${namedBindings.elements.map(binding).join(", ")} }`;
  return `const ${target} = require(${moduleSpecifier.getText()});`;
}

function asAssignments({ exportClause }) {
  return exportClause.elements
    .map(({ name, propertyName = name }) => `exports.${name.text} = ${propertyName.text};`)
    .join("\n");
}

function replacementFor(node) {
  if (ts.isImportDeclaration(node)) return asRequire(node);
  if (ts.isExportDeclaration(node)) return asAssignments(node);
  const isImportCall = ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
  // Jest refuses `import()`, so it stays only for a file that is an ES module.
  if (isImportCall && !node.arguments[0].text.endsWith(".js"))
    return `Promise.resolve().then(() => require(${node.arguments[0].getText()}))`;
}

export function toCommonJs(source) {
  let code = HEAD;
  let copied = 0;
  const visit = (node) => {
    const replacement = replacementFor(node);
    if (replacement === undefined) return ts.forEachChild(node, visit);
    code += source.slice(copied, node.getStart()) + replacement;
    copied = node.end;
  };
  visit(ts.createSourceFile("chunk.js", source, ts.ScriptTarget.Latest, true));
  return code + source.slice(copied);
}

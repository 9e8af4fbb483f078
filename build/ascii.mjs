// Keeps the bundles ASCII, even after a user's minifier, as a classic script is decoded in the encoding of its page.
// An escape in a string is not enough: terser writes "\u20ac" back as raw bytes. So such a string is parsed from JSON,
// once, when its module loads. Minifiers leave the escapes of a regular expression alone.
//
//   source                  bundled
//   /[€$]/                  /[\u20ac$]/
//   "€"                     __text0          with  const __text0 = JSON.parse('"\\u20ac"')
//   `${amount} €`           `${amount}${__text1}`
//   { ä: "ae" }             { [__text2]: "ae" }
import { readFileSync } from "node:fs";
import ts from "typescript";

/** What some page encoding reads differently: all but ASCII, and the three controls that ISO-2022-JP reserves. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: the controls are what it looks for
const FRAGILE = /[\x0e\x0f\x1b\x80-\uffff]/;
const EACH_FRAGILE = new RegExp(FRAGILE, "g");

const escapeUnit = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
const escaped = (text) => text.replace(EACH_FRAGILE, escapeUnit);

/** A backslash before an escaped character would escape the new backslash, so it is dropped. */
function escapedRegExp(literal) {
  return literal.replace(/\\?([\s\S])/g, (whole, unit) => (FRAGILE.test(unit) ? escapeUnit(unit) : whole));
}

function isKey(node) {
  const { parent } = node;
  if (ts.isBindingElement(parent)) return parent.propertyName === node;
  const isMember = ts.isObjectLiteralElement(parent) || ts.isClassElement(parent);
  return isMember && parent.name === node && !ts.isShorthandPropertyAssignment(parent);
}

/** The code that takes the place of a token with fragile text. `nameOf` gives the constant that holds a text. */
function replacementFor(token, nameOf) {
  const code = token.getText();
  if (ts.isRegularExpressionLiteral(token)) return escapedRegExp(code);
  // Line breaks are kept, so that the source maps name the right lines.
  const value = () => nameOf(token.text) + code.replace(/[^\n]/g, "");
  if (isKey(token) && !ts.isPrivateIdentifier(token)) return `[${value()}]`;
  if (ts.isStringLiteral(token)) return ` ${value()} `;
  if (ts.isTemplateLiteralToken(token)) {
    if (!ts.isTaggedTemplateExpression(ts.findAncestor(token, ts.isTemplateLiteral).parent))
      return `${code[0]}\${${value()}}${code.endsWith("`") ? "`" : "${"}`;
    // A tag sees the escapes as they are written, so no minifier may change them.
    if (!FRAGILE.test(code)) return code;
  }
  const file = token.getSourceFile();
  const line = file.getLineAndCharacterOfPosition(token.getStart()).line + 1;
  throw new Error(`${file.fileName}:${line}: ${code} cannot be made ASCII. Use an ASCII name or a plain string.`);
}

/** Gives a TypeScript module that does the same, on the same lines, with no fragile text in its code. */
export function toAscii(path, source) {
  if (!FRAGILE.test(source) && !/\\[ux]/.test(source)) return source;
  const names = new Map();
  const nameOf = (text) => {
    if (!names.has(text)) names.set(text, `__text${names.size}`);
    return names.get(text);
  };
  let code = "";
  let copied = 0;
  const visit = (node) => {
    if (ts.isPartOfTypeNode(node) || ts.isInterfaceDeclaration(node)) return;
    if (ts.isToken(node) && FRAGILE.test(node.text ?? "")) {
      code += source.slice(copied, node.getStart()) + replacementFor(node, nameOf);
      copied = node.end;
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(path, source, ts.ScriptTarget.Latest, true));
  const constants = [...names].map(
    ([text, name]) => `const ${name} = /* @__PURE__ */ JSON.parse(${JSON.stringify(escaped(JSON.stringify(text)))}); `,
  );
  return constants.join("") + code + source.slice(copied);
}

/** Most modules are in several bundles, and are rewritten once. */
const bySource = new Map();

/** The esbuild plugin. */
export const ASCII = {
  name: "ascii",
  setup({ onLoad }) {
    onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const source = readFileSync(path, "utf8");
      if (!bySource.has(source)) bySource.set(source, toAscii(path, source));
      return { contents: bySource.get(source), loader: "ts" };
    });
  },
};

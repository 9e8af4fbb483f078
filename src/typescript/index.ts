// Writes a schema as TypeScript source. Text from a file gets there only as a string literal or a made-up name.

import { checkShape, FLAG } from "../base/rules.js";
import { printable } from "../base/text.js";
import { loadSchema, type Schema, type SchemaColumn } from "../schema/load-schema.js";
import { entriesOf } from "../schema/schema-columns.js";

export interface TypeScriptOptions {
  /** Writes each enum as an `as const` object and a type, which a runtime that only strips types can run. */
  readonly asConst?: boolean | undefined;
}

/** The names that the source declares or uses itself. */
const TAKEN_NAMES = ["Row", "CsvRow", "Object", "BigInt", "Date", "RegExp", "Infinity", "NaN"];

function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  return printable(JSON.stringify(value));
}

/** A plain `__proto__` key would set the prototype. */
function property(key: string): string {
  return key === "__proto__" ? `[${literal(key)}]` : /^[A-Za-z_$][\w$]*$/.test(key) ? key : literal(key);
}

/** Makes distinct PascalCase names of letters and digits, which no keyword is. Latin letters lose their accents. */
function namer(taken: readonly string[]): (text: string, stand: string) => string {
  const used = new Set(taken);
  const nextSuffix = new Map<string, number>();
  return (text, stand) => {
    const words =
      text
        .normalize("NFD")
        .replace(/(?<=[A-Za-z])\p{M}+/gu, "")
        .normalize("NFC")
        .match(/(?:(?![\p{Pc}\p{Default_Ignorable_Code_Point}\u{10000}-\u{10ffff}])\p{ID_Continue})+/gu) ?? [];
    const joined = words
      .map((word) => word[0].toUpperCase() + (/\p{Ll}/u.test(word) ? word.slice(1) : word.slice(1).toLowerCase()))
      .join("");
    const base = /^\p{ID_Start}/u.test(joined) ? joined : stand + joined;
    let name = base;
    for (let suffix = nextSuffix.get(base) ?? 2; used.has(name); nextSuffix.set(base, ++suffix))
      name = `${base}_${suffix}`;
    used.add(name);
    return name;
  };
}

function objectOf(entries: readonly (readonly [string, string | undefined])[]): string {
  const given = entries.filter(([, source]) => source !== undefined);
  return `{ ${given.map(([key, source]) => `${property(key)}: ${source}`).join(", ")} }`;
}

function literals(settings: object): [string, string | undefined][] {
  return Object.entries(settings).map(([key, value]) => [key, value === undefined ? undefined : literal(value)]);
}

function enumSource(name: string, column: SchemaColumn, asConst: boolean): [declaration: string, definition: string] {
  const { members = [], aliases = {}, match, accept } = column;
  const nameMember = namer(["Infinity", "NaN"]);
  const entries = entriesOf(column);
  // The name of a numeric member is its label, and so is any name that `accept` lets match.
  const keepsNames = !Array.isArray(members);
  const names = new Map(
    entries.map(([text, value]) => [value, keepsNames ? literal(text) : nameMember(text, "Value")]),
  );
  const reference = (value: string | number): string =>
    keepsNames ? `${name}[${names.get(value)}]` : `${name}.${names.get(value)}`;
  const lines = (mark: string): string =>
    Array.from(names, ([value, member]) => `  ${member}${mark} ${literal(value)},\n`).join("");
  let declaration = `export enum ${name} {\n${lines(" =")}}\n`;
  if (keepsNames || asConst) {
    declaration = `export const ${name} = ${keepsNames ? objectOf(literals(members)) : `{\n${lines(":")}}`} as const;\n`;
    declaration += `export type ${name} = (typeof ${name})[keyof typeof ${name}];\n`;
  }
  const aliasEntries = Object.entries(aliases).map(([text, value]) => [text, reference(value)] as const);
  const options = [
    ...literals({ match, accept }),
    ["aliases", aliasEntries.length > 0 ? objectOf(aliasEntries) : undefined] as const,
  ];
  return [declaration, `defineEnum(${name}${options.some(([, source]) => source) ? `, ${objectOf(options)}` : ""})`];
}

function fallbackSource({ type, fallback }: SchemaColumn, revived: unknown): string | undefined {
  if (fallback === undefined || fallback === null) return fallback === null ? "null" : undefined;
  if (type === "bigint") return `BigInt(${literal(String(fallback))})`;
  return type === "date" ? `new Date(${literal(revived)})` : literal(fallback);
}

/** TypeScript source that exports an enum for each enum column, the `columns`, the read `options` and the type `CsvRow`. */
export function toTypeScript(schema: Schema, style: TypeScriptOptions = {}): string {
  // `schemas.map(toTypeScript)` passes an index.
  if (typeof style !== "number") checkShape(style, { asConst: FLAG }, "bad_option", "toTypeScript");
  const loaded = loadSchema(schema).columns ?? {};
  const { version, notes = [], suggestions, columns = {}, $schema, ...options } = schema;
  const nameEnum = namer(TAKEN_NAMES);
  const declarations: string[] = [];
  const specs = Object.entries(columns).map(([key, column]) => {
    if (typeof column === "string") return `  ${property(key)}: ${literal(column)},\n`;
    const { type, members, aliases, accept, match, from, fallback, ...rest } = column;
    const [declaration, typeSource] =
      type === "enum"
        ? enumSource(nameEnum(key, "Column"), column, style.asConst === true)
        : [undefined, literal(type)];
    if (declaration) declarations.push(declaration);
    const settings = [
      [
        "from",
        typeof from === "object" && "pattern" in from
          ? `new RegExp(${literal(from.pattern)}, ${literal(from.flags ?? "")})`
          : from === undefined
            ? from
            : literal(from),
      ],
      ["fallback", fallbackSource(column, (loaded[key] as { fallback?: unknown }).fallback)],
      ...literals({ match: type === "enum" ? undefined : match, ...rest }),
    ] as const;
    return `  ${property(key)}: ${settings.some(([, source]) => source) ? objectOf([["type", typeSource], ...settings]) : typeSource},\n`;
  });
  return [
    `import { ${declarations.length > 0 ? "defineEnum, " : ""}type Row } from "enumcsv";\n`,
    ...(notes.length > 0 ? [notes.map((note) => `// Note: ${printable(note)}\n`).join("")] : []),
    ...declarations,
    `export const columns = {\n${specs.join("")}} as const;\n`,
    `export const options = ${objectOf([...literals(options), ["columns", "columns"]]).replace("columns: columns }", "columns }")} as const;\n`,
    "export type CsvRow = Row<typeof columns>;\n",
  ].join("\n");
}

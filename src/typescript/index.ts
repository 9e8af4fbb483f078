// Writes a schema as TypeScript source. Text from a file gets there only as a string literal or a made-up name.

import { checkOptions, FLAG } from "../base/rules.js";
import { printable } from "../base/text.js";
import type { EnumValue } from "../enum/types.js";
import { loadSchema, optionsIn, type Schema, type SchemaColumn } from "../schema/load-schema.js";
import { entriesOf } from "../schema/schema-columns.js";

/** How a schema is written as TypeScript. */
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

type Entries = readonly (readonly [key: string, source: string | undefined])[];

function propertiesOf(entries: Entries): string[] {
  return entries.flatMap(([key, source]) => (source === undefined ? [] : `${property(key)}: ${source}`));
}

function objectOf(entries: Entries): string {
  return `{ ${propertiesOf(entries).join(", ")} }`;
}

function literals(settings: object): [string, string | undefined][] {
  return Object.entries(settings).map(([key, value]) => [key, value === undefined ? undefined : literal(value)]);
}

interface EnumSource {
  readonly declaration: string;
  readonly definition: string;
  /** The expression for a member. */
  reference(value: EnumValue): string;
}

function enumSource(name: string, column: SchemaColumn, asConst: boolean): EnumSource {
  const { members = [], aliases = {}, match, accept } = column;
  const nameMember = namer(["Infinity", "NaN"]);
  const entries = entriesOf(column);
  // The name of a numeric member is its label, and so is any name that `accept` lets match.
  const keepsNames = !Array.isArray(members);
  const names = new Map(
    entries.map(([text, value]) => [value, keepsNames ? literal(text) : nameMember(text, "Value")]),
  );
  const reference = (value: EnumValue): string =>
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
    // The members of a list have no other names or values, and the names that are made up here must not match.
    ...literals({ match, accept: keepsNames ? accept : undefined }),
    ["aliases", aliasEntries.length > 0 ? objectOf(aliasEntries) : undefined] as const,
  ];
  const definition = `defineEnum(${name}${options.some(([, source]) => source) ? `, ${objectOf(options)}` : ""})`;
  return { declaration, definition, reference };
}

/** `fallback` is the value that `loadSchema` has made of it. */
function fallbackSource(fallback: unknown, source: EnumSource | undefined): string | undefined {
  if (fallback === undefined || fallback === null) return fallback === null ? "null" : undefined;
  if (typeof fallback === "bigint") return `BigInt(${literal(String(fallback))})`;
  if (fallback instanceof Date) return `new Date(${literal(fallback)})`;
  return source?.reference(fallback as EnumValue) ?? literal(fallback);
}

/** TypeScript source that exports an enum for each enum column, the `columns`, the read `options` and the type `CsvRow`. */
export function toTypeScript(schema: Schema, style: TypeScriptOptions = {}): string {
  // `schemas.map(toTypeScript)` passes an index.
  if (typeof style !== "number") checkOptions(style, { asConst: FLAG }, "bad_option", "toTypeScript");
  const loaded = loadSchema(schema).columns ?? {};
  const { notes = [], columns = {} } = schema;
  const options = optionsIn(schema);
  const nameEnum = namer(TAKEN_NAMES);
  const declarations: string[] = [];
  const specs = Object.entries(columns).map(([key, column]) => {
    if (typeof column === "string") return `  ${property(key)}: ${literal(column)},\n`;
    const { type, members, aliases, accept, match, from, fallback, ...rest } = column;
    const source = type === "enum" ? enumSource(nameEnum(key, "Column"), column, style.asConst === true) : undefined;
    const typeSource = source?.definition ?? literal(type);
    if (source) declarations.push(source.declaration);
    const settings = [
      [
        "from",
        from && typeof from === "object" && "pattern" in from
          ? `new RegExp(${literal(from.pattern)}, ${literal(from.flags ?? "")})`
          : from === undefined
            ? from
            : literal(from),
      ],
      ["fallback", fallbackSource((loaded[key] as { fallback?: unknown }).fallback, source)],
      ["aliases", aliases && !source ? objectOf(literals(aliases)) : undefined],
      ...literals({ match: type === "enum" ? undefined : match, ...rest }),
    ] as const;
    return `  ${property(key)}: ${settings.some(([, source]) => source) ? objectOf([["type", typeSource], ...settings]) : typeSource},\n`;
  });
  return [
    `import { ${declarations.length > 0 ? "defineEnum, " : ""}type Row } from "enumcsv";\n`,
    ...(notes.length > 0 ? [notes.map((note) => `// Note: ${printable(note)}\n`).join("")] : []),
    ...declarations,
    `export const columns = {\n${specs.join("")}} as const;\n`,
    `export const options = { ${[...propertiesOf(literals({ ...options, escape: options.escape ?? undefined })), "columns"].join(", ")} } as const;\n`,
    "export type CsvRow = Row<typeof columns>;\n",
  ].join("\n");
}

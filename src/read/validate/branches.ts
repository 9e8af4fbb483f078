// What a JSON Schema says of rows: one branch for each object of a union, and in each a rule for each key.
import type { EnumValue } from "../../enum/types.js";
import type { ColumnType } from "../../schema/types.js";
import type { JsonSchema } from "./json-schema.js";

export interface CellRule {
  /** Undefined if no one type reads all that the cell may be. */
  readonly type: ColumnType | "enum" | undefined;
  /** If the cell may be only these, each with its name. */
  readonly members: readonly (readonly [name: string, value: unknown])[] | undefined;
  readonly takesNull: boolean;
  readonly takesAbsence: boolean;
  readonly takesEmptyText: boolean;
  /** The validator has a value of its own for a bad cell. */
  readonly catches: boolean;
}

export interface Branch {
  readonly rules: ReadonlyMap<string, CellRule>;
  readonly takesOtherKeys: boolean;
}

const TYPES: Readonly<Record<string, ColumnType>> = {
  string: "string",
  integer: "int",
  number: "float",
  boolean: "boolean",
  bigint: "bigint",
  date: "date",
};

function both(left: JsonSchema, right: JsonSchema): JsonSchema {
  const properties = Object.entries(right.properties ?? {}).map(([key, own]) => {
    const other = left.properties && Object.hasOwn(left.properties, key) ? left.properties[key] : undefined;
    return [key, other ? { allOf: [other, own] } : own];
  });
  return {
    ...left,
    ...right,
    properties: { ...left.properties, ...Object.fromEntries(properties) },
    required: [...(left.required ?? []), ...(right.required ?? [])],
  };
}

function resolve(reference: string, root: JsonSchema): JsonSchema {
  const steps = reference.split("/").map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
  return steps.slice(1).reduce<JsonSchema>((schema, step) => Reflect.get(schema, step) ?? {}, root);
}

/** The schemas of which a value must fit one, with no reference, no choice and one type each. */
function choicesOf(schema: JsonSchema, root: JsonSchema, followed: readonly string[] = []): JsonSchema[] {
  const { $ref, anyOf, oneOf, allOf = [], ...own } = schema;
  if (own.takes) return [{ takes: own.takes, catches: own.catches }];
  if ($ref && followed.includes($ref)) return [];
  const expand = (part: JsonSchema): JsonSchema[] => choicesOf(part, root, $ref ? [...followed, $ref] : followed);
  const parts = [
    ...($ref ? [resolve($ref, root), ...allOf] : allOf).map(expand),
    ...[anyOf, oneOf].flatMap((choices) => (choices ? [choices.flatMap(expand)] : [])),
  ];
  return parts.reduce<JsonSchema[]>(
    (sofar, choices) => sofar.flatMap((left) => choices.map((right) => both(left, right))),
    Array.isArray(own.type) ? own.type.map((type) => ({ ...own, type })) : [own],
  );
}

/** The values that a choice lists, if it does. */
function listedIn(choice: JsonSchema): [name: string, value: unknown][] | undefined {
  const names = new Map(Object.entries(choice.members ?? {}).map(([name, value]) => [value, name]));
  const values = "const" in choice ? [choice.const] : choice.enum;
  return values?.map((value) => [(typeof value === "number" && names.get(value)) || String(value), value]);
}

/** Numbers that have no names are read as numbers. */
function typeOfMember([name, value]: readonly [string, unknown]): CellRule["type"] {
  if (typeof value === "string" || name !== String(value)) return "enum";
  return TYPES[Number.isInteger(value) ? "integer" : typeof value];
}

/** The one type that reads what all of these do. */
export function commonType(types: readonly CellRule["type"][]): CellRule["type"] {
  const distinct = new Set(types);
  if (distinct.has("float")) distinct.delete("int");
  return distinct.size === 1 ? [...distinct][0] : undefined;
}

function ruleOf(all: readonly JsonSchema[], isRequired: boolean): CellRule {
  const choices = all.filter(({ type, takes }) => type !== "null" && takes !== "undefined");
  const listed = choices.flatMap((choice) => listedIn(choice) ?? []);
  const members = listed.filter(([, value]) => value !== null);
  const open = choices.filter((choice) => !listedIn(choice));
  const openTypes = open.map(({ type, takes }) => TYPES[takes ?? String(type)]);
  // Beside any text, a listed one is no enum.
  const memberTypes = members.filter(([, value]) => typeof value !== "string" || !openTypes.includes("string"));
  return {
    type: commonType([...openTypes, ...memberTypes.map(typeOfMember)]),
    members: open.length === 0 ? members : undefined,
    takesNull: members.length < listed.length || all.some(({ type }) => type === "null"),
    takesAbsence: !isRequired || all.some(({ takes }) => takes === "undefined"),
    takesEmptyText:
      members.some(([, value]) => value === "") ||
      open.some(
        ({ minLength, format, pattern }, at) => openTypes[at] === "string" && !(minLength || format || pattern),
      ),
    catches: all.some(({ catches }) => catches),
  };
}

export function branchesOf(root: JsonSchema): Branch[] {
  return choicesOf(root, root)
    .filter(({ type = "object" }) => type === "object")
    .map(({ properties = {}, required = [], additionalProperties }) => ({
      rules: new Map(
        Object.entries(properties).map(([key, cell]) => [key, ruleOf(choicesOf(cell, root), required.includes(key))]),
      ),
      takesOtherKeys: Boolean(additionalProperties),
    }));
}

/** Of rules whose type is "enum": their members, as `defineEnum` takes them. */
export function membersIn(rules: readonly CellRule[]): Record<string, EnumValue> {
  return Object.fromEntries(rules.flatMap(({ members = [] }) => members)) as Record<string, EnumValue>;
}

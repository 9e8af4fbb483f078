import type { MatchMode } from "../../base/fold.js";
import type { DateKind } from "../../column/cell-format.js";
import type { ColumnType } from "../../schema/types.js";
import type { JsonSchema } from "./json-schema.js";

export interface CellRule {
  /** How cells are matched to the members, if the user has set a match mode. */
  readonly match?: MatchMode | undefined;
  /** Undefined if no one type reads all that the cell may be. */
  readonly type: ColumnType | "enum" | undefined;
  /** The values that the cell is limited to, if it is, each with its name. */
  readonly members: readonly (readonly [name: string, value: unknown])[] | undefined;
  /** Texts that the cell may be beside the values of its type, such as `""` beside a number. */
  readonly otherTexts: readonly string[];
  readonly isList: boolean;
  /** The rule for the items of a list. */
  readonly items?: CellRule | undefined;
  /** Set if the validator expects a date as ISO text. */
  readonly dateKind?: DateKind | undefined;
  readonly takesNull: boolean;
  /** The validator wants undefined where its JSON Schema says null. */
  readonly nullIsUndefined?: boolean;
  readonly takesAbsence: boolean;
  readonly takesEmptyText: boolean;
  /** The validator has a value of its own for a bad cell. */
  readonly catches: boolean;
  readonly preprocesses: boolean;
}

export interface Branch {
  readonly rules: ReadonlyMap<string, CellRule>;
  /**
   * The rule for keys that the branch does not name: "refused" if they are not allowed, undefined if the validator ignores them.
   */
  readonly others: CellRule | "refused" | undefined;
}

const TYPES: Readonly<Record<string, ColumnType>> = {
  string: "string",
  integer: "int",
  number: "float",
  boolean: "boolean",
  bigint: "bigint",
  date: "date",
};

const DATE_KINDS = new Map<unknown, DateKind>([
  ["date", "day"],
  ["date-time", "instant"],
]);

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

/** Flattens a schema into alternatives, of which a value must fit one. Each has a single type, and no reference or union. */
function choicesOf(schema: JsonSchema, root: JsonSchema, followed: readonly string[] = []): JsonSchema[] {
  const { $ref, anyOf, oneOf, allOf = [], ...own } = schema;
  if (own.takes) return [{ takes: own.takes, catches: own.catches, preprocesses: own.preprocesses }];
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

/** The values in a choice's `const` or `enum`, each with its name. Undefined if it has neither. */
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

function ruleOf(all: readonly JsonSchema[], isRequired: boolean, root?: JsonSchema): CellRule {
  const choices = all.filter(({ type, takes }) => type !== "null" && takes !== "undefined");
  const listed = choices.flatMap((choice) => listedIn(choice) ?? []);
  const members = listed.filter(([, value]) => value !== null);
  const open = choices.filter((choice) => !listedIn(choice));
  const openTypes = open.map(({ type, takes }) => TYPES[takes ?? String(type)]);
  // If the cell may also be any text or any number, its listed texts are extra values and do not make it an enum.
  const texts = open.length > 0 ? members.filter(([, value]) => typeof value === "string") : [];
  const only = open.length === 1 && members.length === 0 && !open[0].preprocesses ? open[0] : {};
  return {
    items: root && only.items && ruleOf(choicesOf(only.items, root), true),
    dateKind: DATE_KINDS.get(only.format),
    type: commonType([...openTypes, ...members.filter((member) => !texts.includes(member)).map(typeOfMember)]),
    members: open.length === 0 ? members : undefined,
    otherTexts: texts.map(([text]) => text),
    isList: open.some(({ type }) => type === "array"),
    takesNull: members.length < listed.length || all.some(({ type }) => type === "null"),
    takesAbsence: !isRequired || all.some(({ takes }) => takes === "undefined"),
    takesEmptyText:
      members.some(([, value]) => value === "") ||
      open.some(
        ({ minLength, format, pattern }, at) => openTypes[at] === "string" && !(minLength || format || pattern),
      ),
    catches: all.some(({ catches }) => catches),
    preprocesses: all.some(({ preprocesses }) => preprocesses),
  };
}

function ruleForOthers(others: JsonSchema | boolean | undefined, root: JsonSchema): Branch["others"] {
  if (!others) return others === false ? "refused" : undefined;
  const choices = choicesOf(others === true ? {} : others, root);
  return choices.every(({ takes }) => takes === "undefined") ? "refused" : ruleOf(choices, true);
}

export function branchesOf(root: JsonSchema): Branch[] {
  return choicesOf(root, root)
    .filter(({ type = "object" }) => type === "object")
    .map(({ properties = {}, required = [], additionalProperties }) => ({
      rules: new Map(
        Object.entries(properties).map(([key, cell]) => [
          key,
          ruleOf(choicesOf(cell, root), required.includes(key), root),
        ]),
      ),
      others: ruleForOthers(additionalProperties, root),
    }));
}

/** The rules that the branches have for one key, and whether a row may lack that key. */
export function rulesFor(key: string, branches: readonly Branch[]): { rules: CellRule[]; mayLack: boolean } {
  const rules = branches.flatMap((branch) => branch.rules.get(key) ?? []);
  return { rules, mayLack: rules.length < branches.length || rules.some(({ takesAbsence }) => takesAbsence) };
}

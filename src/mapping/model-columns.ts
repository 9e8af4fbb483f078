// The columns of a target that is given as a validator, or as the JSON Schema of a row.
import { CsvError } from "../base/errors.js";
import { isRecord } from "../base/rules.js";
import { isStandardSchema, type StandardSchema } from "../base/standard-schema.js";
import { defineEnum } from "../enum/define-enum.js";
import { membersOf } from "../enum/members.js";
import { type Branch, branchesOf, type CellRule, rulesFor } from "../read/validate/branches.js";
import { deriveColumns, typeFor } from "../read/validate/derive-columns.js";
import { isMarked, type JsonSchema, jsonSchemaOf } from "../read/validate/json-schema.js";
import { probeBranch } from "../read/validate/probe-branch.js";
import { expandSpec } from "../schema/column-plan.js";
import type { ColumnSpec, Columns } from "../schema/types.js";

export function isJsonSchema(value: unknown): value is JsonSchema {
  const keywords = ["properties", "$ref", "anyOf", "oneOf", "allOf"];
  return isRecord(value) && !("columns" in value) && keywords.some((keyword) => keyword in value);
}

const RULE_ON_VALUES = /^(?:pattern|multipleOf|uniqueItems|(?:exclusive)?[mM](?:in|ax)(?:imum|Length|Items))$/;

/** The rules of a JSON Schema that no column can hold, and that only a validator would check. */
export function uncheckedKeywordsOf(schema: JsonSchema): string[] {
  const found = new Set<string>();
  JSON.stringify(schema, (key, value) => {
    if (RULE_ON_VALUES.test(key) && typeof value !== "object") found.add(key);
    return value;
  });
  return [...found];
}

function branchesOfModel(model: StandardSchema | JsonSchema): Branch[] {
  if (!isStandardSchema(model)) return branchesOf(model);
  const jsonSchema = jsonSchemaOf(model);
  if (!jsonSchema)
    throw new CsvError(
      "bad_schema",
      "The target has no JSON Schema to tell its columns by. For valibot, wrap it in toStandardJsonSchema.",
    );
  return branchesOf(jsonSchema).map((branch) => (isMarked(model) ? branch : probeBranch(branch, model["~standard"])));
}

/**
 * The spec for a date or a list. A plain read does not derive these from a model, but a mapping needs them to detect the sender's
 * format.
 */
function specFor(rules: readonly CellRule[]): ColumnSpec | undefined {
  const [{ dateKind: kind }] = rules;
  if (kind && rules.every((rule) => rule.dateKind === kind)) return { type: "date", kind };
  const items = rules.flatMap((rule) => rule.items ?? []);
  const type = items.length === rules.length ? typeFor(items) : undefined;
  if (type === "string") return { type: "category", separator: ";", match: "exact" };
  return typeof type === "object" ? { type, separator: ";" } : undefined;
}

/** Leaves out what is so by default, and gives an enum as a plain list where its members have no other names. */
function plainly(spec: ColumnSpec): ColumnSpec {
  const { type, ...settings } = expandSpec(spec);
  const members = membersOf(type);
  const isList = members?.values.every((value) => typeof value === "string");
  const match = members?.match === "style" ? undefined : members?.match;
  return {
    type: isList ? defineEnum(members?.values as string[], { match }) : type,
    ...Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== false)),
  } as ColumnSpec;
}

export function columnsOfModel(model: StandardSchema | JsonSchema): Columns {
  const branches = branchesOfModel(model);
  const keys = new Set(branches.flatMap(({ rules }) => [...rules.keys()]));
  const declared = [...keys].flatMap((key) => {
    const spec = specFor(rulesFor(key, branches).rules);
    return spec ? [[key, spec] as const] : [];
  });
  const columns = Object.entries(deriveColumns(branches, Object.fromEntries(declared)));
  return Object.fromEntries(columns.map(([key, spec]) => [key, plainly(spec)]));
}

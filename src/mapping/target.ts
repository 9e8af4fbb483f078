// A target says what is wanted. Nothing that is done for a file changes it.

import { CsvError } from "../base/errors.js";
import { isRecord, rule } from "../base/rules.js";
import { isStandardSchema, type StandardSchema } from "../base/standard-schema.js";
import { membersOf } from "../enum/members.js";
import { type ColumnPlan, expandSpec } from "../schema/column-plan.js";
import { loadSchema, type Schema, type SchemaColumn } from "../schema/load-schema.js";
import { columnsOf } from "../schema/schema-columns.js";
import { toSettings } from "../schema/settings.js";
import type { ReadOptions } from "../schema/types.js";
import { columnsOfModel, isJsonSchema } from "./model-columns.js";

/** The content of a schema file, `{ columns }` as for a read, a Standard Schema such as zod's, or the JSON Schema of a row. */
export type TargetSpec = Schema | ReadOptions | StandardSchema | Readonly<Record<string, unknown>>;

export const TARGET_RULE = rule(
  "the content of a schema file, an object with columns, a Standard Schema or a JSON Schema",
  (value) => isRecord(value) || isStandardSchema(value),
);

export interface TargetColumn {
  readonly spec: SchemaColumn;
  readonly plan: ColumnPlan;
}

export interface Target {
  readonly schema: Schema;
  /** The columns that are read from a cell of the file. */
  readonly columns: readonly TargetColumn[];
}

/** A column spec as a schema file has it. One that is in that form already stays as it is. */
function toSchemaColumn(spec: unknown): unknown {
  if (!isRecord(spec)) return spec;
  const { type, from, fallback, ...rest } = expandSpec(spec);
  const declaration = membersOf(type)?.declaration;
  return JSON.parse(
    JSON.stringify({
      ...(declaration ? { type: "enum", ...declaration } : { type }),
      ...rest,
      from: from instanceof RegExp ? { pattern: from.source, flags: from.flags } : from,
      fallback: typeof fallback === "bigint" ? String(fallback) : fallback,
    }),
  );
}

export function toTarget(wanted: TargetSpec): Target {
  const isModel = isStandardSchema(wanted) || isJsonSchema(wanted);
  const given = (isModel ? { columns: columnsOfModel(wanted) } : wanted) as Schema;
  const specs = isRecord(given.columns) ? Object.entries(given.columns) : [];
  if (specs.length === 0) throw new CsvError("bad_schema", "A target needs columns.");
  const schema: Schema = {
    ...given,
    columns: Object.fromEntries(specs.map(([key, spec]) => [key, toSchemaColumn(spec)])) as Schema["columns"],
  };
  const plans = new Map(toSettings(loadSchema(schema)).plans?.map((plan) => [plan.key, plan]));
  return { schema, columns: columnsOf(schema).map(([key, spec]) => ({ spec, plan: plans.get(key) as ColumnPlan })) };
}

/** Whether rows may have no value of their own in this column, so that a file can do without it. */
export function mayBeAbsent({ plan }: TargetColumn): boolean {
  return plan.optional === true || plan.nullable || plan.fallback !== undefined;
}

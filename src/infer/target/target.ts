// A target is a schema that says what is wanted. Nothing that is done for a file changes it.

import { CsvError } from "../../base/errors.js";
import { isRecord } from "../../base/rules.js";
import { membersOf } from "../../enum/members.js";
import type { ColumnDefaults, ColumnPlan } from "../../schema/column-plan.js";
import { expandSpec, planColumn } from "../../schema/column-plan.js";
import type { Schema, SchemaColumn } from "../../schema/load-schema.js";
import { loadSchema } from "../../schema/load-schema.js";
import { columnsOf } from "../../schema/schema-columns.js";
import { toSettings } from "../../schema/settings.js";
import type { ReadOptions } from "../../schema/types.js";

export interface TargetColumn {
  readonly spec: SchemaColumn;
  readonly plan: ColumnPlan;
}

export interface Target {
  readonly schema: Schema;
  /** Those that read a cell. */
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

export function toTarget(given: Schema | ReadOptions): Target {
  const specs = isRecord(given.columns) ? Object.entries(given.columns) : [];
  if (specs.length === 0) throw new CsvError("bad_schema", "A target needs columns.");
  const schema: Schema = {
    ...given,
    columns: Object.fromEntries(specs.map(([key, spec]) => [key, toSchemaColumn(spec)])) as Schema["columns"],
  };
  const plans = new Map(toSettings(loadSchema(schema)).plans?.map((plan) => [plan.key, plan]));
  return { schema, columns: columnsOf(schema).map(([key, spec]) => ({ spec, plan: plans.get(key) as ColumnPlan })) };
}

/** How a column of a mapping is read, with the defaults that its schema has. */
export function planOf(key: string, column: SchemaColumn, defaults: ColumnDefaults): ColumnPlan {
  return planColumn(key, loadSchema({ columns: { [key]: column } }).columns?.[key], defaults);
}

// The columns of a schema file, whichever of their forms they are written in.
import { defineEnum } from "../enum/define-enum.js";
import type { Enum, EnumOptions, EnumValue } from "../enum/types.js";
import { type ColumnDefaults, type ColumnPlan, planColumn, readsNoCell } from "./column-plan.js";
import { loadSchema, type Schema, type SchemaColumn } from "./load-schema.js";

/** The schema's columns in their long form, without the `file` and `line` columns, which read no cell. */
export function columnsOf({ columns = {} }: Schema): [key: string, column: SchemaColumn][] {
  return Object.entries(columns)
    .filter(([, spec]) => !readsNoCell(spec))
    .map(([key, spec]) => [key, typeof spec === "string" ? { type: spec } : spec]);
}

/** The names and values of a column's members, however they are written. */
export function entriesOf({ members = [] }: SchemaColumn): [name: string, value: EnumValue][] {
  return Array.isArray(members) ? members.map((label: string) => [label, label]) : Object.entries(members);
}

export function labelOf([name, value]: readonly [string, EnumValue]): string {
  return typeof value === "string" ? value : name;
}

export function enumOf({ members, aliases, match, accept }: SchemaColumn): Enum {
  return defineEnum(members as string[], { aliases, match, accept } as EnumOptions<string>);
}

/** How a column is read, with the defaults that its schema has. Throws `bad_schema` if it cannot be. */
export function planOf(key: string, column: SchemaColumn, defaults: ColumnDefaults = {}): ColumnPlan {
  return planColumn(key, loadSchema({ columns: { [key]: column } }).columns?.[key], defaults);
}

// The columns that give a validator its values.

import { CsvError } from "../../base/errors.js";
import type { MatchMode } from "../../base/fold.js";
import { isRecord } from "../../base/rules.js";
import { show } from "../../base/text.js";
import { defineEnum } from "../../enum/define-enum.js";
import type { Enum, EnumValue } from "../../enum/types.js";
import { expandSpec, readsNoCell } from "../../schema/column-plan.js";
import type { ColumnSpec, Columns, ColumnType } from "../../schema/types.js";
import type { Branch, CellRule } from "./branches.js";
import { commonType, rulesFor } from "./branches.js";

/** A spec that leaves its type to the validator. */
export function lacksType(spec: unknown): spec is Record<string, unknown> {
  return isRecord(spec) && expandSpec(spec).type === undefined;
}

/** Gives each rule the match that its column asks for, or else that of the read. */
export function withMatches(branch: Branch, declared: Columns, match: MatchMode | undefined): Branch {
  const matchOf = (key: string): MatchMode | undefined => {
    const spec: unknown = Object.hasOwn(declared, key) && declared[key];
    return (lacksType(spec) ? (spec.match as MatchMode | undefined) : undefined) ?? match;
  };
  const { rules, others } = branch;
  return {
    ...branch,
    rules: new Map(Array.from(rules, ([key, rule]) => [key, { ...rule, match: matchOf(key) }])),
    others: typeof others === "object" ? { ...others, match } : others,
  };
}

/** With the match that was asked for. Otherwise with the usual one, or a stricter one if that would join two members. */
function enumOf(members: Record<string, EnumValue>, asked: MatchMode | undefined): Enum {
  if (asked) return defineEnum(members, { match: asked, accept: "value" });
  for (const match of ["style", "case"] as const) {
    try {
      return defineEnum(members, { match, accept: "value" });
    } catch {}
  }
  return defineEnum(members, { match: "exact", accept: "value" });
}

/** The one type that reads a cell as each of these rules would. Enums have none if a name or a number has two meanings. */
export function typeFor(rules: readonly CellRule[]): ColumnType | Enum | undefined {
  // Rules that take nothing but an empty cell have no say in the type.
  const type = commonType(rules.flatMap(({ type }) => type ?? []));
  if (type !== "enum") return type;
  const members = rules.flatMap(({ members = [] }) => members);
  const [values, names] = [new Map(members), new Map(members.map(([name, value]) => [value, name]))];
  const areAlike = members.every(
    ([name, value]) => values.get(name) === value && (rules.length === 1 || names.get(value) === name),
  );
  return areAlike ? enumOf(Object.fromEntries(members) as Record<string, EnumValue>, rules[0].match) : undefined;
}

/** The type by which the kernel can decode a column for every branch, before the row's own branch is known. */
function sharedType(key: string, branches: readonly Branch[]): ColumnType | Enum | undefined {
  const { rules } = rulesFor(key, branches);
  const needsText = ({ type, catches, otherTexts }: CellRule): boolean => !type || catches || otherTexts.length > 0;
  const type = rules.length < branches.length || rules.some(needsText) ? undefined : typeFor(rules);
  if (typeof type !== "object" || rules.length === 1) return type;
  return rules.every((rule) => (typeFor([rule]) as Enum).match === type.match) ? type : undefined;
}

function underivable(key: string, { isList }: CellRule): CsvError {
  const advice = isList
    ? 'as an enum with a separator, or for any texts as { type: "category", separator: ";", match: "exact" }'
    : 'as "string", "date" or another type';
  return new CsvError(
    "bad_schema",
    `The validator does not give the column ${show(key)} one type that a cell can have. Declare it in columns, ${advice}.`,
    { column: key },
  );
}

/** A declared column may be empty or missing where the validator allows it, unless it says otherwise. */
function withDefaults(spec: ColumnSpec, { nullable, optional }: { nullable: boolean; optional: boolean }): ColumnSpec {
  if (readsNoCell(spec)) return spec;
  const given = expandSpec(spec);
  return {
    ...given,
    nullable: given.nullable ?? (nullable && given.fallback === undefined),
    optional: given.optional ?? optional,
  } as ColumnSpec;
}

/** A column on which the branches differ is read as text, and `fit-row.ts` decodes each cell by its row's branch. */
export function deriveColumns(branches: readonly Branch[], declared: Columns): Columns {
  const columns = new Map<string, ColumnSpec>();
  for (const key of new Set(branches.flatMap(({ rules }) => [...rules.keys()]))) {
    const { rules, mayLack: optional } = rulesFor(key, branches);
    const leave = { optional, nullable: optional || rules.some(({ takesNull }) => takesNull) };
    const untyped = rules.find(({ type, members }) => !type && members?.length !== 0);
    const spec: unknown = Object.hasOwn(declared, key) ? declared[key] : {};
    if (!lacksType(spec)) columns.set(key, withDefaults(spec as ColumnSpec, leave));
    else if (untyped) throw underivable(key, untyped);
    else {
      const { match, ...settings } = spec;
      const type = sharedType(key, branches);
      columns.set(
        key,
        withDefaults(
          { ...settings, type: type ?? "string" } as ColumnSpec,
          type ? leave : { optional, nullable: true },
        ),
      );
    }
  }
  return Object.fromEntries([...columns, ...Object.entries(declared).filter(([key]) => !columns.has(key))]);
}

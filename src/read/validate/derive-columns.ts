// The columns that give a validator its values.
import { CsvError } from "../../base/errors.js";
import { isRecord } from "../../base/rules.js";
import { show } from "../../base/text.js";
import { defineEnum } from "../../enum/define-enum.js";
import { membersOf } from "../../enum/members.js";
import type { Enum } from "../../enum/types.js";
import { readsNoCell } from "../../schema/column-plan.js";
import type { ColumnSpec, Columns } from "../../schema/types.js";
import { type Branch, type CellRule, commonType, membersIn } from "./branches.js";

export interface Derived {
  readonly columns: Columns;
  /**
   * Where branches disagree on a type, or one catches bad cells, the column is read as text. Each rule then has a twin
   * column with its own type, which is null where the text is not of that type. These are the twins' keys.
   */
  readonly twins: ReadonlyMap<CellRule, string>;
}

/** With the usual match, or a stricter one if that would join two members. */
function enumOf(rules: readonly CellRule[]): Enum {
  for (const match of ["style", "case"] as const) {
    try {
      return defineEnum(membersIn(rules), { match, accept: "value" });
    } catch {}
  }
  return defineEnum(membersIn(rules), { match: "exact", accept: "value" });
}

function specOf(rules: readonly CellRule[], settings: object): ColumnSpec {
  const type = commonType(rules.map((rule) => rule.type));
  return { type: type === "enum" ? enumOf(rules) : type, ...settings } as ColumnSpec;
}

function underivable(key: string): CsvError {
  return new CsvError(
    "bad_schema",
    `The validator does not give the column ${show(key)} one type that a cell can have. Declare it in columns, ` +
      'as "string", "date" or another type, or for a list as an enum with a separator.',
    { column: key },
  );
}

/** A declared column may be empty or missing where the validator allows it, unless it says otherwise. */
function withDefaults(spec: ColumnSpec, { nullable, optional }: { nullable: boolean; optional: boolean }): ColumnSpec {
  if (readsNoCell(spec)) return spec;
  const given: Record<string, unknown> = isRecord(spec) && !membersOf(spec) ? spec : { type: spec };
  return {
    ...given,
    nullable: given.nullable ?? (nullable && given.fallback === undefined),
    optional: given.optional ?? optional,
  } as ColumnSpec;
}

export function deriveColumns(branches: readonly Branch[], declared: Columns): Derived {
  const columns = new Map<string, ColumnSpec>();
  const twins = new Map<CellRule, string>();
  for (const key of new Set(branches.flatMap(({ rules }) => [...rules.keys()]))) {
    const rules = branches.flatMap((branch) => branch.rules.get(key) ?? []);
    const optional = rules.length < branches.length || rules.some(({ takesAbsence }) => takesAbsence);
    const leave = { optional, nullable: optional || rules.some(({ takesNull }) => takesNull) };
    if (Object.hasOwn(declared, key)) columns.set(key, withDefaults(declared[key], leave));
    else if (rules.some(({ type, members }) => !type && members?.length !== 0)) throw underivable(key);
    else {
      // The others take nothing but an empty cell.
      const typed = rules.filter(({ type }) => type);
      const isPlain = commonType(typed.map(({ type }) => type)) && !rules.some(({ catches }) => catches);
      columns.set(key, isPlain ? specOf(typed, leave) : { type: "string", optional, nullable: true });
      for (const rule of isPlain ? [] : typed.filter(({ type }) => type !== "string")) {
        const twin = `${key}\0${twins.size}`;
        twins.set(rule, twin);
        columns.set(twin, specOf([rule], { from: key, optional: true, fallback: null }));
      }
    }
  }
  const others = Object.entries(declared).filter(([key]) => !columns.has(key));
  return { columns: Object.fromEntries([...columns, ...others]), twins };
}

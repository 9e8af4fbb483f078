// Checks a schema against a target before anything is read with it.

import { CsvError, faultOf, toError } from "../base/errors.js";
import { foldText } from "../base/fold.js";
import { show, showList } from "../base/text.js";
import { mayBeNull } from "../column/cell-format.js";
import type { CellType } from "../column/cell-type.js";
import { isTextual } from "../column/column-types.js";
import type { ColumnPlan } from "../schema/column-plan.js";
import { expandSpec, planColumns } from "../schema/column-plan.js";
import type { ColumnSpec, ReadOptions } from "../schema/types.js";

/** For each type, the other types whose values it can always hold. */
const NARROWER: Partial<Record<CellType, readonly CellType[]>> = {
  string: ["enum", "category"],
  category: ["enum"],
  bigint: ["int"],
  float: ["int"],
  decimal: ["int"],
};

/** What a column could give that the target's does not allow. It completes "The column … ". */
function excessOf(given: ColumnPlan, wanted: ColumnPlan): string | undefined {
  if (given.type !== wanted.type && !NARROWER[wanted.type]?.includes(given.type))
    return `has the type ${given.type}, and the target's has ${wanted.type}`;
  if (Boolean(given.separator) !== Boolean(wanted.separator))
    return `is ${given.separator ? "a" : "no"} list, unlike the target's`;
  if ((given.kind ?? "instant") !== (wanted.kind ?? "instant"))
    return `has the kind ${show(given.kind ?? "instant")}, and the target's has ${show(wanted.kind ?? "instant")}`;
  if (wanted.type === "decimal" && (given.scale ?? 0) > (wanted.scale ?? 0)) return "has more places than the target's";
  const allowsEmpty = wanted.nullable || wanted.fallback === null;
  if ((given.nullable || given.fallback === null) && !allowsEmpty)
    return "may have no value, which the target does not allow";
  if (mayBeNull(given) && !mayBeNull(wanted)) return "is optional, and the target's is not";
  const allowed = new Map(wanted.members?.labels.map((label, at) => [label, wanted.members?.values[at]]));
  const strangers = wanted.members
    ? given.members?.labels.filter((label, at) => allowed.get(label) !== given.members?.values[at])
    : [];
  return strangers?.length ? `has members that the target lacks: ${showList(strangers)}` : undefined;
}

/** A narrower number is read as the target's, so that every format gets the target's type. */
function widened(spec: ColumnSpec, given: ColumnPlan, { type, scale }: ColumnPlan): ColumnSpec {
  const isAlike = isTextual(given) || (given.type === type && (type !== "decimal" || given.scale === scale));
  if (isAlike || given.origin) return spec;
  const { fallback } = given;
  const isNumber = fallback !== undefined && fallback !== null;
  const own = isNumber && {
    fallback: type === "decimal" ? String(fallback) : type === "bigint" ? BigInt(fallback as number) : fallback,
  };
  return { ...expandSpec(spec), type, ...(type === "decimal" && { scale }), ...own } as ColumnSpec;
}

/** The options that read the target's columns, and no others, in its order. Throws `bad_schema` if they could give more than it allows. */
export function fitToTarget(options: ReadOptions, target: ReadOptions): ReadOptions {
  const specs = options.columns ?? target.columns ?? {};
  const plans = planColumns(specs, options);
  const exact = new Map(plans.map((plan) => [plan.key, plan]));
  const loose = new Map(plans.toReversed().map((plan) => [foldText(plan.key, "loose"), plan]));
  const find = ({ key }: ColumnPlan): ColumnPlan | undefined => exact.get(key) ?? loose.get(foldText(key, "loose"));
  const columns = planColumns(target.columns ?? {}, target).map((wanted) => {
    const { key, optional, origin } = wanted;
    const given = find(wanted);
    if (!given && origin) return [key, target.columns?.[key]];
    if (!given && optional) return [key, { ...expandSpec(target.columns?.[key]), from: null }];
    const excess = given ? excessOf(given, wanted) : "is in the target, but not in the schema";
    if (!given || excess)
      throw toError(
        faultOf(
          "bad_schema",
          `The column ${show(key)} ${excess}.`,
          ["Bring the mapping up to date with enumcsv map."],
          { column: key },
        ),
      );
    const spec = widened(specs[given.key], given, wanted);
    return [key, given.key === key || given.origin ? spec : { ...expandSpec(spec), from: given.from }];
  });
  if (columns.length === 0) throw new CsvError("bad_schema", "A target needs columns.");
  return { ...options, columns: Object.fromEntries(columns), keepOtherColumns: false };
}

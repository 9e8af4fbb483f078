import { CsvError } from "../../base/errors.js";
import { checkShape, isTextList, rule } from "../../base/rules.js";
import { nearestName } from "../../base/suggest.js";
import { didYouMean, show, showList } from "../../base/text.js";
import { hasMembers } from "../../kernel/cell-format.js";
import { Grouper, MOST_GROUPED_ROWS } from "../../kernel/grouper.js";
import { Kernel } from "../../kernel/kernel.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import { contentsOf } from "../../table/table.js";
import type { Table } from "../../table/types.js";
import { Level } from "./groups.js";
import { type Totals, totalsFor } from "./totals.js";

export interface SummariseOptions {
  /** Enum, category or boolean columns. Without any, all the rows are one group. */
  readonly by?: string | readonly string[] | undefined;
  /** Number or boolean columns. Nulls add nothing. */
  readonly sum?: string | readonly string[] | undefined;
}

export interface Group {
  /** A value, or null, for each column of `by`. */
  readonly key: readonly (string | number | boolean | null)[];
  readonly count: number;
  /** A decimal's total is an exact string. A bigint's is a bigint, and so is an int's beyond 2⁵³. */
  readonly sums: Readonly<Record<string, number | bigint | string>>;
}

type AnyTable = Table<unknown, unknown>;

const NAMES = rule("the key of a column, or a list of them", (value) => isTextList([value].flat()));

function placeOf(key: string, plans: readonly ColumnPlan[]): number {
  const keys = plans.map((plan) => plan.key);
  if (keys.includes(key)) return keys.indexOf(key);
  const suggestion = nearestName(key, keys);
  throw new CsvError(
    "missing_column",
    `The table has no column ${show(key)}.${didYouMean(suggestion) || ` It has ${showList(keys)}.`}`,
    { column: key, suggestion },
  );
}

function unfit({ key, type, separator }: ColumnPlan, job: string, wanted: string): CsvError {
  return new CsvError(
    "bad_option",
    `The column ${show(key)} is ${separator ? "a list" : `of the type ${type}`}. To ${job} it, read it as ${wanted}.`,
    { column: key },
  );
}

/** For each level, the group's place among its values. */
function ranksOf(group: number, levels: readonly Level[]): number[] {
  const last = levels.at(-1);
  return last ? [...ranksOf(last.parents[group], levels.slice(0, -1)), last.ranks[group]] : [];
}

function inOrdinalOrder(left: readonly number[], right: readonly number[]): number {
  const at = left.findIndex((rank, level) => rank !== right[level]);
  return (left[at] || Infinity) - (right[at] || Infinity);
}

function placeOfKey(key: string, plans: readonly ColumnPlan[]): number {
  const place = placeOf(key, plans);
  const plan = plans[place];
  if (plan.separator || !(hasMembers(plan) || plan.type === "boolean"))
    throw unfit(plan, "group by", "an enum or a category, with no separator");
  return place;
}

/** Counts and sums a table, or a series of tables, by groups. It gives those that occur, in ordinal order and with null last. */
export async function summarise(
  tables: AnyTable | Iterable<AnyTable> | AsyncIterable<AnyTable>,
  options: SummariseOptions = {},
): Promise<Group[]> {
  checkShape(options, { by: NAMES, sum: NAMES }, "bad_option", "summarise");
  const kernel = Kernel.acquire();
  try {
    return await groupsOf(tables, [options.by ?? []].flat(), [options.sum ?? []].flat(), new Grouper(kernel));
  } finally {
    kernel.release();
  }
}

async function groupsOf(tables: unknown, by: string[], sum: string[], grouper: Grouper): Promise<Group[]> {
  const levels = by.map(() => new Level(grouper));
  const summed: { plan: ColumnPlan; totals: Totals }[] = [];
  let groupCount = 0;
  for await (const content of contentsOf(tables)) {
    const { length, columns, shape } = content.batch;
    const keyPlaces = by.map((key) => placeOfKey(key, shape.plans));
    const sumPlaces = sum.map((key) => placeOf(key, shape.plans));
    for (const [at, place] of sumPlaces.entries()) {
      const plan = shape.plans[place];
      const totals = summed[at]?.totals ?? totalsFor(plan, grouper);
      if (!totals) throw unfit(plan, "sum", "a number");
      summed[at] ??= { plan, totals };
      if (plan.type !== summed[at].plan.type || plan.scale !== summed[at].plan.scale)
        throw unfit(plan, "sum", "one type and scale in every table");
    }
    for (let first = 0; first < length; first += MOST_GROUPED_ROWS) {
      const end = Math.min(length, first + MOST_GROUPED_ROWS);
      grouper.startRows(end - first);
      for (const [at, level] of levels.entries())
        level.split(content, keyPlaces[at], levels[at - 1]?.parents.length ?? 1, first, end);
      groupCount = levels.at(-1)?.parents.length ?? 1;
      grouper.countRows(groupCount);
      for (const [at, { totals }] of summed.entries())
        totals.add(columns[sumPlaces[at]].values.subarray(first, end), groupCount);
    }
  }
  return Array.from({ length: groupCount }, (_, group) => ({ group, ranks: ranksOf(group, levels) }))
    .sort((left, right) => inOrdinalOrder(left.ranks, right.ranks))
    .map(({ group, ranks }) => ({
      key: ranks.map((rank, at) => levels[at].values[rank]),
      count: grouper.countOf(group),
      sums: Object.fromEntries(summed.map(({ plan, totals }) => [plan.key, totals.of(group)])),
    }));
}

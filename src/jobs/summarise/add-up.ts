import { WHOLE_KERNEL } from "../../../build/out/whole-kernel.js";
import { CsvError } from "../../base/errors.js";
import { nearestName } from "../../base/suggest.js";
import { didYouMean, show, showList } from "../../base/text.js";
import { Grouper } from "../../kernel/grouper.js";
import { Kernel } from "../../kernel/kernel.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import type { TableContent } from "../../table/table.js";
import { blocksOf } from "./blocks.js";
import { Level } from "./groups.js";
import { type Totals, totalsFor } from "./totals.js";

/** The rows that have the same values in the `by` columns. */
export interface Group {
  /** A value, or null, for each column of `by`. A date is its ISO text, and a bigint its digits. */
  readonly key: readonly (string | number | boolean | null)[];
  /** The number of rows. */
  readonly count: number;
  /** A decimal's total is an exact string. A bigint's is a bigint, and so is an int's beyond 2⁵³. */
  readonly sums: Readonly<Record<string, number | bigint | string>>;
}

type Keys = readonly string[];

function indexOf(key: string, plans: readonly ColumnPlan[]): number {
  const keys = plans.map((plan) => plan.key);
  if (keys.includes(key)) return keys.indexOf(key);
  const suggestion = nearestName(key, keys);
  throw new CsvError(
    "missing_column",
    `The table has no column ${show(key)}.${didYouMean(suggestion) || ` It has ${showList(keys)}.`}`,
    { column: key, suggestion },
  );
}

function unfit({ key, type, separator }: ColumnPlan, wanted: string): CsvError {
  return new CsvError(
    "bad_option",
    `The column ${show(key)} is ${separator ? "a list" : `of the type ${type}`}. To sum it, read it as ${wanted}.`,
    { column: key },
  );
}

/** For each level, the index of the group's value in that level's `values`. */
function ranksOf(group: number, levels: readonly Level[]): number[] {
  const last = levels.at(-1);
  return last ? [...ranksOf(last.parents[group], levels.slice(0, -1)), last.ranks[group]] : [];
}

function inOrder(left: readonly number[], right: readonly number[], levels: readonly Level[]): number {
  const at = left.findIndex((rank, level) => rank !== right[level]);
  return levels[at].compare(left[at], right[at]);
}

export async function groupsOf(contents: AsyncIterable<TableContent>, by: Keys, sum: Keys): Promise<Group[]> {
  const kernel = Kernel.acquire(WHOLE_KERNEL);
  try {
    return await addUp(contents, by, sum, new Grouper(kernel));
  } finally {
    kernel.release();
  }
}

async function addUp(contents: AsyncIterable<TableContent>, by: Keys, sum: Keys, grouper: Grouper): Promise<Group[]> {
  const levels = by.map(() => new Level(grouper));
  const summed: { plan: ColumnPlan; totals: Totals }[] = [];
  let groupCount = 0;
  for await (const content of contents) {
    const { length, columns, meta } = content.batch;
    const keys = levels.map((level, at) => level.keysOf(content, indexOf(by[at], meta.plans)));
    const sumIndexes = sum.map((key) => indexOf(key, meta.plans));
    for (const [at, index] of sumIndexes.entries()) {
      const plan = meta.plans[index];
      const totals = summed[at]?.totals ?? totalsFor(plan, grouper);
      if (!totals) throw unfit(plan, "a number");
      summed[at] ??= { plan, totals };
      if (plan.type !== summed[at].plan.type || plan.scale !== summed[at].plan.scale)
        throw unfit(plan, "one type and scale in every table");
    }
    for (const block of blocksOf(keys, length)) {
      grouper.startRows(block.length);
      for (const [at, level] of levels.entries()) level.split(block.ordinals[at], levels[at - 1]?.parents.length ?? 1);
      groupCount = levels.at(-1)?.parents.length ?? 1;
      grouper.countRows(groupCount);
      for (const [at, { totals }] of summed.entries())
        totals.add(block.valuesOf(columns[sumIndexes[at]].values), groupCount);
    }
  }
  return Array.from({ length: groupCount }, (_, group) => ({ group, ranks: ranksOf(group, levels) }))
    .sort((left, right) => inOrder(left.ranks, right.ranks, levels))
    .map(({ group, ranks }) => ({
      key: ranks.map((rank, at) => levels[at].values[rank]),
      count: grouper.countOf(group),
      sums: Object.fromEntries(summed.map(({ plan, totals }) => [plan.key, totals.of(group)])),
    }));
}

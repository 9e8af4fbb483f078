// Which texts of a column were counted as which value.
import { foldText } from "../../base/fold.js";
import { ordinalOf } from "../../column/cell-format.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import type { Labeller } from "./labels.js";

import type { Counts } from "./types.js";

const MAX_SPELLINGS = 50_000;

/** A second column on the same field, whose categories are its spellings. It refuses no cell. */
export function spellingsPlanFor(
  { key, from, occurrence, trim, optional, separator }: ColumnPlan,
  maxCategories: number,
): ColumnPlan {
  const maxLabels = Math.min(MAX_SPELLINGS, maxCategories);
  return {
    key,
    from,
    occurrence,
    trim,
    optional,
    separator,
    type: "category",
    match: "exact",
    nullable: true,
    nullValues: [],
    maxLabels,
  };
}

/** For the texts of a declared column's twin. `labels` are the column's own. */
export function labellerOfSpellings({ members, match = "style" }: ColumnPlan, labels: readonly string[]): Labeller {
  if (members) return (text) => labels[ordinalOf(text, members) as number] ?? null;
  const ordinals = new Map(labels.map((label, ordinal) => [foldText(label, match), ordinal]));
  return (text) => labels[ordinals.get(foldText(text, match)) as number] ?? null;
}

/** By label, for the labels that have them: the texts other than the label. */
export function spellingsByLabel(
  texts: readonly string[],
  counts: readonly number[],
  labelOf: Labeller,
): Record<string, Counts> {
  const byLabel = new Map<string, [string, number][]>();
  for (const [at, text] of texts.entries()) {
    const label = labelOf(text) ?? text;
    if (label !== text && !byLabel.get(label)?.push([text, counts[at]])) byLabel.set(label, [[text, counts[at]]]);
  }
  return Object.fromEntries(Array.from(byLabel, ([label, spellings]) => [label, Object.fromEntries(spellings)]));
}

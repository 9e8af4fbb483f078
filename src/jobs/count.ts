import { foldText } from "../base/fold.js";
import { FLAG } from "../base/rules.js";
import type { Enum } from "../enum/types.js";
import { hasMembers } from "../kernel/cell-format.js";
import { jobSettings } from "../read/job-settings.js";
import { pump } from "../read/pump.js";
import { type ColumnPlan, planColumns } from "../schema/column-plan.js";
import type { ReadOptions } from "../schema/types.js";
import { nameOf, type Source } from "../source/source.js";
import { contentOf, TableAssembler, type TableContent } from "../table/table.js";
import { findEnums } from "./find-enums.js";
import { Tally } from "./tally.js";

export interface CountOptions extends ReadOptions {
  /** Also counts the spellings that were merged, for the first 50,000 spellings of a column. */
  readonly spellings?: boolean | undefined;
}

type Counts = Readonly<Record<string, number>>;

export interface ColumnCounts {
  /** By label. */
  readonly counts: Counts;
  readonly nulls: number;
  /** By label, for the members that have them: the spellings other than the label. */
  readonly spellings?: Readonly<Record<string, Counts>>;
}

export interface CountReport {
  readonly rows: number;
  readonly columns: Readonly<Record<string, ColumnCounts>>;
  /** The bad rows left out, if any were. */
  readonly skipped?: number;
}

interface Counted {
  readonly labels: readonly string[];
  readonly counts: Float64Array;
  readonly nulls: number;
}

const MOST_SPELLINGS = 50_000;

/** A second column on the same field, whose categories are its spellings. It refuses no cell. */
function twinOf({ key, from, trim, optional, separator }: ColumnPlan, maxCategories: number): ColumnPlan {
  const mostLabels = Math.min(MOST_SPELLINGS, maxCategories);
  return {
    key,
    from,
    trim,
    optional,
    separator,
    type: "category",
    match: "exact",
    nullable: true,
    nullValues: [],
    mostLabels,
  };
}

function spellingsOf(
  { members, match = "style" }: ColumnPlan,
  labels: readonly string[],
  spelled: Counted,
  rename: (label: string) => string,
): Record<string, Counts> {
  const ordinals = members?.ordinals ?? new Map(labels.map((label, ordinal) => [foldText(label, match), ordinal]));
  const byLabel = new Map<string, [string, number][]>();
  for (const [at, text] of spelled.labels.entries()) {
    const ordinal = ordinals.get(foldText(text, match));
    const label = ordinal === undefined ? text : rename(labels[ordinal]);
    if (label !== text && !byLabel.get(label)?.push([text, spelled.counts[at]]))
      byLabel.set(label, [[text, spelled.counts[at]]]);
  }
  return Object.fromEntries(Array.from(byLabel, ([label, counts]) => [label, Object.fromEntries(counts)]));
}

function countsOf(
  plan: ColumnPlan,
  { labels, counts, nulls }: Counted,
  spelled: Counted | undefined,
  sampled: Enum | undefined,
): ColumnCounts {
  const rename = (label: string): string => String(sampled?.tryParse(label) ?? label);
  const totals = new Map<string, number>();
  for (const [ordinal, label] of labels.map(rename).entries())
    totals.set(label, (totals.get(label) ?? 0) + counts[ordinal]);
  return {
    counts: Object.fromEntries(totals),
    nulls,
    ...(spelled && { spellings: spellingsOf(plan, labels, spelled, rename) }),
  };
}

/** Counts the members of each enum and category column. Without `columns`, it finds those in the first 100,000 rows. */
export async function count(given: Source, options: CountOptions = {}): Promise<CountReport> {
  const settings = jobSettings(given, options, { spellings: FLAG }, "count");
  const { spellings, ...readOptions } = options;
  const found = settings.plans ? undefined : await findEnums(given, readOptions);
  const source = found?.source ?? given;
  const declared = settings.plans ?? planColumns(found?.columns ?? {}, options);
  const twins = spellings ? declared.filter(hasMembers).map((plan) => twinOf(plan, settings.maxCategories)) : [];
  const plans = [...declared, ...twins];

  const assembler = new TableAssembler(options, nameOf(source));
  const tallies = plans.map((plan) => (hasMembers(plan) ? new Tally() : undefined));
  let labels: TableContent["labels"] = [];
  let [rows, skipped] = [0, 0];
  for await (const batch of pump(source, { ...settings, plans, keepOtherColumns: false, lendsValues: true }, options)) {
    ({ labels } = contentOf(assembler.assemble(batch)) as TableContent);
    for (const [at, tally] of tallies.entries()) tally?.add(batch.columns[at], labels[at].length);
    rows += batch.length;
    skipped += batch.skippedCount;
  }

  const counted = tallies.flatMap((tally, at) =>
    tally ? [{ labels: labels[at], counts: tally.counts, nulls: tally.nulls }] : [],
  );
  const columns = declared
    .filter(hasMembers)
    .map((plan, at) => [
      plan.key,
      countsOf(plan, counted[at], spellings ? counted[twins.length + at] : undefined, found?.sampled.get(plan.key)),
    ]);
  return { rows, columns: Object.fromEntries(columns), ...(skipped > 0 && { skipped }) };
}

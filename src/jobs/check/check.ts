import { ExtraFields } from "../../../assembly/abi.js";
import type { Notice } from "../../base/notice.js";
import { notice, wordNotices } from "../../base/notice.js";
import { FLAG } from "../../base/rules.js";
import { plural, showList } from "../../base/text.js";
import { cellsIn, groupBy } from "../../infer/profile/samples.js";
import { jobSettings } from "../../read/job-settings.js";
import { pump } from "../../read/stream/pump.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import type { ReadOptions } from "../../schema/types.js";
import { nameOf, type Source } from "../../source/source.js";
import type { TableMeta } from "../../table/batch.js";
import { Reporter } from "../../table/reporter.js";
import { checkStage } from "./check-stage.js";
import { describeCommonest } from "./describe-commonest.js";
import { FaultGroups, type Tally } from "./fault-groups.js";
import type { FaultGroup } from "./problems.js";
import { type Problem, toProblem } from "./problems.js";

/** The options of `check`: those of a read, and its own. */
export interface CheckOptions extends ReadOptions {
  /** Also reports `objections`: what is suspect about the file, beyond its bad rows. */
  readonly strict?: boolean | undefined;
}

/** What `check` has found. */
export interface CheckReport {
  /** The number of rows, good and bad. */
  readonly rows: number;
  /** The rows with one fault or more. */
  readonly badRows: number;
  /** The faults, grouped by column and value, commonest first. */
  readonly problems: readonly Problem[];
  /** The number of faults left out of `problems` to limit memory use. */
  readonly unlisted: number;
  /** With `strict`: a sentence for each warning, for columns that the schema lacks, and for a source with no rows. */
  readonly objections?: readonly string[];
}

/** A report before it is put into words. */
export interface FaultReport extends Pick<CheckReport, "rows" | "badRows" | "unlisted"> {
  /** The commonest fault groups of each column. */
  readonly groups: readonly FaultGroup[];
  /** How many groups each column has in all. Those of whole rows are under `undefined`. */
  readonly groupCounts: ReadonlyMap<string | undefined, number>;
  readonly faults: number;
  readonly objections: readonly Notice[] | undefined;
}

function undeclaredIn({ width, headers, fields }: TableMeta): string[] {
  const declared = new Set(fields);
  return Array.from({ length: width }, (_, field) => field).flatMap((field) =>
    declared.has(field) ? [] : [headers[field] ?? `column${field + 1}`],
  );
}

function objectionsTo(rows: number, warnings: readonly Notice[], undeclared: readonly string[]): Notice[] {
  const texts = [
    undeclared.length > 0 && `The schema lacks ${plural(undeclared.length, "column")}: ${showList(undeclared, 20)}.`,
    rows === 0 && "There are no rows.",
  ];
  return [...warnings, ...texts.flatMap((text) => (text ? notice("objection", text) : []))];
}

/** Describes the `top` commonest groups of each column. `rows` is the number of rows read, or 0 if unknown. */
export function describeGroups(
  { groups, unlisted }: FaultGroups,
  plans: readonly ColumnPlan[] = [],
  top: number = Infinity,
  rows = 0,
): Pick<FaultReport, "groups" | "groupCounts" | "faults" | "unlisted"> {
  const sorted = groups.toSorted((left, right) => right.count - left.count);
  const planOf = new Map<string | undefined, ColumnPlan>(plans.map((plan) => [plan.key, plan]));
  const byColumn = groupBy(sorted, ({ column }) => column);
  const described = new Map<Tally, FaultGroup>();
  for (const own of byColumn)
    for (const [at, group] of describeCommonest(own, planOf.get(own[0].column), top, rows).entries())
      described.set(own[at], group);
  return {
    groups: sorted.flatMap((group) => described.get(group) ?? []),
    groupCounts: new Map(byColumn.map((own) => [own[0].column, own.length])),
    faults: unlisted + cellsIn(groups),
    unlisted,
  };
}

export function toReport({ rows, badRows, groups, unlisted, objections }: FaultReport): CheckReport {
  return {
    rows,
    badRows,
    problems: groups.map(toProblem),
    unlisted,
    ...(objections && { objections: wordNotices(objections) }),
  };
}

/** Reads a whole source and groups its bad cells and rows, in bounded memory. */
export async function check(source: Source, options: CheckOptions = {}): Promise<CheckReport> {
  return toReport(await findFaults(source, options));
}

/** Describes the `top` commonest groups of each column. With 0 only the rows are counted. */
export async function findFaults(source: Source, options: CheckOptions, top: number = Infinity): Promise<FaultReport> {
  const given = jobSettings(source, options, { strict: FLAG }, "check");
  // A row with extra fields that a read would only warn about counts as a fault here.
  const extraFields = given.extraFields === ExtraFields.Note ? ExtraFields.RefuseOdd : given.extraFields;
  const plans = (given.plans ?? (options.strict ? [] : undefined))?.map((plan) => ({
    ...plan,
    checksOnly: true,
    defersSuggestions: true,
  }));
  const keepOtherColumns = given.keepOtherColumns && !options.strict;
  const settings = {
    ...given,
    origins: [],
    plans,
    keepOtherColumns,
    extraFields,
    skipsInvalid: true,
    reportsEverySkip: top !== 0,
    talliesBadCells: top !== 0 && !options.onSkip,
  };
  // `maxCategories` applies across all files and threads. Counting for it needs the values, which `checkStage` discards.
  const stage = plans?.some(({ type }) => type === "category") ? undefined : checkStage;
  const reporter = new Reporter(options, nameOf(source));
  const list = new FaultGroups(plans);
  const undeclared = new Set<string>();
  let meta: TableMeta | undefined;
  let rows = 0;
  let badRows = 0;
  for await (const batch of pump(source, settings, options, stage)) {
    reporter.report(options.onSkip ? batch : { meta: batch.meta, skipped: [] });
    if (options.strict && batch.meta.fields !== meta?.fields)
      for (const name of undeclaredIn(batch.meta)) undeclared.add(name);
    meta = batch.meta;
    if (top > 0) list.addBatch(batch);
    rows += batch.length + batch.skippedCount;
    badRows += batch.skippedCount;
  }
  const news = meta?.warnings.filter(({ code, count = 1 }) => count > (options.knownWarnings?.[code] ?? 0)) ?? [];
  const objections = options.strict ? objectionsTo(rows, news, [...undeclared]) : undefined;
  return { rows, badRows, ...describeGroups(list, plans, top, rows), objections };
}

import { tellWarning } from "../../base/notice.js";
import type { ColumnData } from "../../column/column-data.js";
import { hasMembers } from "../../column/column-types.js";
import { cellsIn } from "../../infer/profile/samples.js";
import { Origins } from "../../read/engine/origins.js";
import { settingsFor } from "../../read/readers.js";
import { pump } from "../../read/stream/pump.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import type { ReadOptions } from "../../schema/types.js";
import { nameOf, type Source } from "../../source/source.js";
import type { Batch } from "../../table/batch.js";
import { Reporter } from "../../table/reporter.js";
import { contentOf, TableAssembler, type TableContent } from "../../table/table.js";
import type { WindowCounts } from "./count-stage.js";
import { countStage, countWindow } from "./count-stage.js";
import type { Labeller } from "./labels.js";
import { labellerOfSpellings, spellingsByLabel, spellingsPlanFor } from "./spellings.js";
import type { Tallied } from "./tallied.js";
import { Tally } from "./tally.js";
import type { ColumnCounts, CountReport } from "./types.js";

export interface Counting {
  readonly source: Source;
  readonly options: ReadOptions;
  /** For the columns that are read as exact texts. Their spellings cost nothing to count. */
  readonly labellers?: ReadonlyMap<string, Labeller>;
  readonly tallied?: Tallied | undefined;
}

function totalsByLabel(
  { labels, counts, nulls }: Pick<Tally, "labels" | "counts" | "nulls">,
  labelOf?: Labeller,
): ColumnCounts {
  const totals = new Map<string | null, number>([[null, nulls]]);
  for (const [ordinal, text] of labels.entries()) {
    const label = labelOf ? labelOf(text) : text;
    totals.set(label, (totals.get(label) ?? 0) + counts[ordinal]);
  }
  return { counts: Object.fromEntries([...totals].slice(1)), nulls: totals.get(null) as number };
}

function indexesOf(wanted: readonly ColumnPlan[], plans: readonly ColumnPlan[]): number[] {
  const indexes = new Map(plans.map((plan, at) => [plan, at]));
  return wanted.map((plan) => indexes.get(plan) as number);
}

/** Reads a source, and counts its rows and the members of its columns on the way. */
export class Counter {
  rows = 0;
  skipped = 0;
  readonly plans: readonly ColumnPlan[];
  /** For each plan, the cells that were given its fallback. */
  readonly fallbacks: number[];
  readonly #counting: Counting;
  readonly #settings: ReturnType<typeof settingsFor>;
  /** The plans, followed by the extra plans that count spellings. A batch may have them in another order. */
  readonly #counted: readonly ColumnPlan[];
  /** Keyed by index in `#counted`. */
  readonly #tallies = new Map<number, Tally>();
  /** For each column key, the index in `#counted` of the plan that counts its spellings. */
  readonly #spelledAt = new Map<string, number>();
  /** For each plan of `#counted`, its index among a batch's columns. */
  #indexes: number[] | undefined;

  /** `wanted` says what to tally for declared columns: nothing, their members, or their members and spellings. */
  constructor(counting: Counting, wanted: "nothing" | "members" | "spellings") {
    const settings = settingsFor(counting.source, counting.options);
    this.plans = [...(settings.plans ?? []), ...settings.origins];
    this.fallbacks = this.plans.map(() => 0);
    const plans = [...this.plans];
    for (const [at, plan] of this.plans.entries()) {
      const isExact = counting.labellers?.has(plan.key);
      if (!isExact && (wanted === "nothing" || !hasMembers(plan))) continue;
      if (isExact || plan.origin) this.#spelledAt.set(plan.key, at);
      else if (wanted === "spellings")
        this.#spelledAt.set(plan.key, plans.push(spellingsPlanFor(plan, settings.maxCategories)) - 1);
      for (const index of [at, this.#spelledAt.get(plan.key) ?? at])
        this.#tallies.set(index, new Tally(plans[index], settings.maxCategories));
    }
    this.#counting = counting;
    this.#counted = plans;
    this.#settings = {
      ...settings,
      plans: plans.filter(({ origin }) => !origin),
      keepOtherColumns: false,
      reusesBuffers: true,
    };
  }

  /** Counts all of the source, and makes no tables. */
  async run(): Promise<void> {
    const { source, options } = this.#counting;
    const { origins } = this.#settings;
    const reporter = new Reporter(options, nameOf(source));
    let file: { fields: unknown; origins: Origins } | undefined;
    for await (const batch of pump(source, this.#settings, options, countStage)) {
      reporter.report(batch);
      // Each file has its own list of fields.
      if (file?.fields !== batch.meta.fields) {
        file = { fields: batch.meta.fields, origins: new Origins(origins, batch.file ?? nameOf(source)) };
        for (const tally of this.#tallies.values()) tally.startFile();
      }
      const ofOrigins = file.origins.columnsFor(batch).map((data, at) => countWindow(origins[at], data, 1));
      const columns = [...(batch.stageResult as WindowCounts[]), ...ofOrigins];
      this.#indexes ??= indexesOf(this.#counted, [...batch.meta.plans.filter(({ origin }) => !origin), ...origins]);
      this.#add(
        batch,
        this.#indexes.map((index) => columns[index]),
      );
    }
  }

  /** Counts on the way, for a job that needs the cells too. Each table is valid until the next is asked for. */
  async *tables(): AsyncGenerator<TableContent, void> {
    const { source, options } = this.#counting;
    const assembler = new TableAssembler(options, nameOf(source));
    for await (const batch of pump(source, this.#settings, options)) {
      const content = contentOf(assembler.assemble(batch)) as TableContent;
      const { columns, meta } = content.batch;
      this.#indexes ??= indexesOf(this.#counted, meta.plans);
      const counts = this.#indexes.map((index, at) =>
        this.#tallies.has(at)
          ? countWindow(meta.plans[index], columns[index], content.labels[index].length)
          : columns[index],
      );
      this.#add(batch, counts);
      yield content;
    }
  }

  /** Takes the columns in the order of `#counted`. */
  #add({ length, skippedCount, file }: Batch, columns: readonly (WindowCounts | ColumnData)[]): void {
    for (const [at, tally] of this.#tallies) tally.add(columns[at] as WindowCounts, file);
    for (const at of this.fallbacks.keys()) this.fallbacks[at] += columns[at].fallbackCount;
    this.rows += length;
    this.skipped += skippedCount;
  }

  /** The tallied columns, by key. */
  counts(hasSpellings: boolean): Record<string, ColumnCounts> {
    return Object.fromEntries(
      this.plans.flatMap((plan, at) => (this.#tallies.has(at) ? [[plan.key, this.#countsAt(at, hasSpellings)]] : [])),
    );
  }

  #countsAt(index: number, hasSpellings: boolean): ColumnCounts {
    const plan = this.plans[index];
    const tally = this.#tallies.get(index) as Tally;
    const labelOf = this.#counting.labellers?.get(plan.key);
    const found = totalsByLabel(tally, labelOf);
    const spelledAt = this.#spelledAt.get(plan.key);
    if (!hasSpellings || spelledAt === undefined) return found;
    const spelled = this.#tallies.get(spelledAt) as Tally;
    const spellings = spellingsByLabel(
      spelled.labels,
      spelled.counts,
      labelOf ?? labellerOfSpellings(plan, tally.labels),
    );
    return { ...found, spellings };
  }
}

function reportTallied(
  { rows, warnings, texts }: Tallied,
  { options, labellers }: Counting,
  hasSpellings: boolean,
): CountReport {
  for (const warning of warnings) tellWarning(options.onWarning, warning);
  const columns = Array.from(texts, ([name, samples]) => {
    const [labels, counts] = [samples.map(({ text }) => text), samples.map(({ count }) => count)];
    const labelOf = labellers?.get(name) as Labeller;
    const found = totalsByLabel({ labels, counts, nulls: rows - cellsIn(samples) }, labelOf);
    return [name, hasSpellings ? { ...found, spellings: spellingsByLabel(labels, counts, labelOf) } : found];
  });
  return { rows, columns: Object.fromEntries(columns) };
}

export async function countMembers(counting: Counting, hasSpellings: boolean): Promise<CountReport> {
  if (counting.tallied) return reportTallied(counting.tallied, counting, hasSpellings);
  const counter = new Counter(counting, hasSpellings ? "spellings" : "members");
  await counter.run();
  const { rows, skipped } = counter;
  return { rows, columns: counter.counts(hasSpellings), ...(skipped > 0 && { skipped }) };
}

// Counts the texts of each column in the kernel. A column with many different numbers or dates is then counted by patterns, and
// one with many other texts is given up.

import { WHOLE_KERNEL } from "../../../build/out/whole-kernel.js";
import type { CellFormat } from "../../column/cell-format.js";
import { CellCounter } from "../../kernel/cell-counter.js";
import type { Kernel } from "../../kernel/kernel.js";
import { TextSketch } from "../../kernel/text-sketch.js";
import type { Anomalies } from "../../read/engine/anomalies.js";
import type { ReadWindow, Stage } from "../../read/engine/stage.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import type { SchemaColumn } from "../../schema/load-schema.js";
import type { TableMeta } from "../../table/batch.js";
import { findSeparator } from "../members/lists.js";
import { areTooMany, isProse, MAX_MEMBERS } from "../members/members.js";
import { dateCandidates } from "../types/dates.js";
import { looksNumeric } from "../types/numbers.js";
import { machineNullsAmong, valuesAmong } from "./null-words.js";
import { type ColumnProfile, cellsIn, type Sample } from "./samples.js";
import type { CountedWindow, Method, WorkerCounts } from "./worker-stage.js";

/** Each time a column has this many different texts, it is decided anew whether to go on counting them. */
const TEXT_LIMITS = [2048, 11_000, 32_768, 100_000];
/** One more limit for a column that is declared as an enum, so that its texts are counted for longer. */
const MAX_DECLARED_TEXTS = 1_000_000;
/** A declared enum counts as free text once it has this many more texts than the enum has spellings. */
const MAX_UNKNOWN_TEXTS = 30_000;
/** How many texts are examined to tell whether a column holds lists. */
const LIST_SAMPLE = 2048;
const MAX_EXAMPLES = 200;
const MAX_PATTERNS = 16_384;
const TEXT_OVERHEAD = 128;

/** The texts that all the columns of a file may still keep, in characters. */
interface Budget {
  characters: number;
}

function samplesOf(counter: CellCounter | undefined): Sample[] {
  const samples = counter?.counts().map((count, kind) => ({ text: counter.examples[kind], count })) ?? [];
  return samples.filter(({ count }) => count > 0);
}

/** A column of lists can have very many different texts and still few members, so it is worth counting further. */
function mayBeLists(samples: readonly Sample[]): boolean {
  const first = valuesAmong(samples.slice(0, LIST_SAMPLE));
  return findSeparator(first) !== undefined;
}

class ColumnProfiler {
  readonly #createCounter: (maxKinds: number, probes?: readonly CellFormat[]) => CellCounter;
  readonly #budget: Budget;
  /** For a declared enum: how many spellings it has. */
  readonly #spellings: number | undefined;
  readonly #limits: readonly number[];
  #counter: CellCounter | undefined;
  #level = 0;
  #charged = 0;
  /** The samples that were counted before the present counter took over. */
  #samples: Sample[] = [];
  #probes: SchemaColumn[] | undefined;
  #examples: Sample[] | undefined;
  /** Estimates the number of different texts after exact counting has stopped. It is not used for prose. */
  readonly #sketch: TextSketch;
  #isProse = false;
  /** For each worker's counter: its example texts, and the kind of each in this thread's counter (-1 until it is looked up). */
  readonly #others = new Map<string, { examples: string[]; kinds: number[] }>();

  constructor(kernel: Kernel, { trim, nullValues }: ColumnPlan, field: number, budget: Budget, spellings?: number) {
    this.#limits = spellings !== undefined ? [...TEXT_LIMITS, MAX_DECLARED_TEXTS] : TEXT_LIMITS;
    this.#spellings = spellings;
    this.#createCounter = (maxKinds, probes) => new CellCounter(kernel, field, { trim, nullValues }, maxKinds, probes);
    this.#budget = budget;
    this.#sketch = new TextSketch(kernel, field);
    this.#counter = this.#createCounter(TEXT_LIMITS[0]);
  }

  /** Counts a window's rows. The method changes at the exact row that hits a limit, so results do not depend on window sizes. */
  add(rowCount: number): void {
    let row = 0;
    while (this.#counter && row < rowCount) {
      const counter = this.#counter;
      row = counter.count(row, rowCount);
      for (; this.#charged < counter.examples.length; this.#charged++)
        this.#budget.characters -= counter.examples[this.#charged].length + TEXT_OVERHEAD;
      if (row < rowCount) this.#changeMethod(counter);
    }
    if (row < rowCount && !this.#isProse) this.#sketch.add(row, rowCount);
  }

  get method(): Method {
    const maxKinds = this.#probes ? MAX_PATTERNS : this.#limits[this.#level];
    return (
      this.#counter && {
        number: this.#probes ? -1 : this.#level,
        maxKinds,
        probes: this.#probes as CellFormat[] | undefined,
      }
    );
  }

  receive({ counter, newExamples }: WorkerCounts): void {
    const other = this.#others.get(counter) ?? { examples: [], kinds: [] };
    for (const example of newExamples) other.kinds[other.examples.push(example) - 1] = -1;
    this.#others.set(counter, other);
  }

  /** A worker's counts are usable only if this thread has seen all their kinds already, so that results do not depend on threads. */
  canAdopt(counted: WorkerCounts | Uint8Array): boolean {
    const counter = this.#counter;
    if (counted instanceof Uint8Array) return !counter;
    const other = this.#others.get(counted.counter);
    if (!counter || !other || !counted.counts || counted.method !== this.method?.number) return false;
    const { counts } = counted;
    for (let at = 0; at < counts.length; at++) {
      if (counts[at] === 0 || other.kinds[at] >= 0) continue;
      other.kinds[at] = counter.kindOf(other.examples[at]);
      if (other.kinds[at] < 0) return false;
    }
    return true;
  }

  adopt(counted: WorkerCounts | Uint8Array, rowCount: number): void {
    if (counted instanceof Uint8Array) this.#sketch.merge(counted, rowCount);
    else if (counted.counts) this.#counter?.addCounts(counted.counts, this.#others.get(counted.counter)?.kinds ?? []);
  }

  profile(rows: number): ColumnProfile {
    const samples = [...this.#samples, ...samplesOf(this.#counter)];
    const covers = this.#counter ? (this.#probes ? "patterns" : "texts") : "part";
    const { cells, texts } = this.#sketch;
    const repeats =
      this.#counter || this.#isProse || texts < MAX_MEMBERS * 0.8 ? undefined : (cells + this.#charged) / texts;
    return {
      samples,
      covers,
      repeats,
      blanks: rows - cellsIn(samples),
      probes: this.#probes,
      examples: this.#examples,
    };
  }

  #changeMethod(counter: CellCounter): void {
    const samples = samplesOf(counter);
    this.#examples ??= samples.slice(0, MAX_EXAMPLES);
    const values = this.#level === 0 && !this.#probes && this.#spellings === undefined ? valuesAmong(samples) : [];
    const dates = dateCandidates(values);
    if (dates.length > 0 || looksNumeric(values)) {
      [this.#samples, this.#probes, this.#charged] = [samples, dates, 0];
      this.#counter = this.#createCounter(MAX_PATTERNS, dates as CellFormat[]);
      return;
    }
    this.#isProse = this.#probes !== undefined || isProse(samples);
    if (!counter.isOutOfBytes && this.#isWorthRoom(samples) && ++this.#level < this.#limits.length)
      counter.makeRoom(this.#limits[this.#level]);
    else [this.#counter, this.#samples] = [undefined, machineNullsAmong([...this.#samples, ...samples])];
  }

  #isWorthRoom(samples: readonly Sample[]): boolean {
    if (this.#spellings !== undefined)
      return (
        !areTooMany(samples, this.#spellings + MAX_UNKNOWN_TEXTS) ||
        (this.#budget.characters > 0 && mayBeLists(samples))
      );
    if (this.#probes || this.#budget.characters <= 0) return false;
    return (!this.#isProse && !areTooMany(samples)) || mayBeLists(samples);
  }
}

/** What the pass has found so far. */
export interface RunningProfile {
  profiles(): ColumnProfile[];
  readonly anomalies: Anomalies;
}

/**
 * Gets the trimmed rows that `skipFooter` held back, and the profiles of all rows before them. Returns how many are the
 * footer.
 */
export type FooterCounter = (tail: string[][], profiles: ColumnProfile[], rows: number) => number;

/** The fields that a schema declares to be enums, each with the number of its labels and aliases. */
export type EnumFinder = (meta: TableMeta) => ReadonlyMap<number, number>;

export function profileStage(countFooter: FooterCounter | undefined, findEnums?: EnumFinder): Stage {
  return {
    inWorker: "profile",
    kernel: WHOLE_KERNEL,
    decodes: () => false,
    start({ input, meta, scanner, anomalies }) {
      const budget = { characters: 2 ** 25 };
      const enums = findEnums?.(meta);
      const profilers = meta.fields.map(
        (field, at) => new ColumnProfiler(input.kernel, meta.plans[at], field, budget, enums?.get(field)),
      );
      let rows = 0;
      const running: RunningProfile = {
        profiles: () => profilers.map((profiler) => profiler.profile(rows)),
        anomalies,
      };
      const tail = (): string[][] =>
        [...scanner.records()]
          .filter(({ isBlank }) => !isBlank)
          .map((record) => scanner.cells(record, meta.width + 1).map((cell) => cell.trim()));
      const take = ({ rowCount }: ReadWindow): RunningProfile => {
        for (const profiler of profilers) profiler.add(rowCount);
        rows += rowCount;
        return running;
      };
      return {
        take,
        countFooter: countFooter && (() => countFooter(tail(), running.profiles(), rows)),
        workerState: () => profilers.map(({ method }) => method),
        receive({ columns }: CountedWindow) {
          for (const [at, counted] of columns.entries())
            if (!(counted instanceof Uint8Array)) profilers[at].receive(counted);
        },
        adopt({ columns, rowCount }: CountedWindow) {
          if (!profilers.every((profiler, at) => profiler.canAdopt(columns[at]))) return undefined;
          for (const [at, profiler] of profilers.entries()) profiler.adopt(columns[at], rowCount);
          rows += rowCount;
          return running;
        },
      };
    },
  };
}

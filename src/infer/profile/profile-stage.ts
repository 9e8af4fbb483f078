// Counts the texts of each column in the kernel. A column with many numbers or dates goes on by shapes, and one with many other texts is given up.

import type { CellFormat } from "../../column/cell-format.js";
import { CellCensus } from "../../kernel/cell-counter.js";
import type { Kernel } from "../../kernel/kernel.js";
import type { Oddities } from "../../read/engine/anomalies.js";
import type { ReadWindow, Stage } from "../../read/engine/stage.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import type { SchemaColumn } from "../../schema/load-schema.js";
import type { Shape } from "../../table/batch.js";
import { findSeparator } from "../members/lists.js";
import { isProse } from "../members/members.js";
import { dateCandidates } from "../types/dates.js";
import { looksNumeric } from "../types/numbers.js";
import { machineNullsAmong, valuesAmong } from "./null-words.js";
import { cellsIn, type Profile, type Sample } from "./samples.js";
import type { Counted, CountedWindow, Method } from "./worker-stage.js";

/** The numbers of texts at which a column is looked at again. */
const TEXT_LIMITS = [2048, 32_768, 100_000];
/** A column that is known to be an enum is not given up so soon. */
const MOST_DECLARED_TEXTS = 1_000_000;
/** Cells for each text. Below this at the second limit, the last would be passed too. */
const FEWEST_REPEATS = 1.15;
const MOST_SHAPES = 16_384;
const TEXT_OVERHEAD = 128;

/** The texts that all the columns of a file may still keep, in characters. */
interface Budget {
  characters: number;
}

function samplesOf(census: CellCensus | undefined): Sample[] {
  return census?.counts().map((count, kind) => ({ text: census.examples[kind], count })) ?? [];
}

class ColumnProfiler {
  readonly #createCensus: (mostKinds: number, probes?: readonly CellFormat[]) => CellCensus;
  readonly #budget: Budget;
  readonly #isEnum: boolean;
  readonly #limits: readonly number[];
  #census: CellCensus | undefined;
  #level = 0;
  #charged = 0;
  /** From before the census in hand. */
  #samples: Sample[] = [];
  #probes: SchemaColumn[] | undefined;
  /** For each census of a worker's: its examples, and the kinds here of those that were looked up. */
  readonly #others = new Map<string, { examples: string[]; kinds: number[] }>();

  constructor(kernel: Kernel, { trim, nullValues }: ColumnPlan, field: number, budget: Budget, isEnum: boolean) {
    this.#limits = isEnum ? [...TEXT_LIMITS, MOST_DECLARED_TEXTS] : TEXT_LIMITS;
    this.#isEnum = isEnum;
    this.#createCensus = (mostKinds, probes) => new CellCensus(kernel, field, { trim, nullValues }, mostKinds, probes);
    this.#budget = budget;
    this.#census = this.#createCensus(TEXT_LIMITS[0]);
  }

  /** Each change of method is made at the very row that calls for it, so that no result depends on the windows. */
  add(rowCount: number): void {
    for (let row = 0; this.#census && row < rowCount; ) {
      const census = this.#census;
      row = census.count(row, rowCount);
      for (; this.#charged < census.examples.length; this.#charged++)
        this.#budget.characters -= census.examples[this.#charged].length + TEXT_OVERHEAD;
      if (row < rowCount) this.#changeMethod(census);
    }
  }

  get method(): Method {
    const mostKinds = this.#probes ? MOST_SHAPES : this.#limits[this.#level];
    return (
      this.#census && {
        number: this.#probes ? -1 : this.#level,
        mostKinds,
        probes: this.#probes as CellFormat[] | undefined,
      }
    );
  }

  receive({ census, newExamples }: Counted): void {
    const other = this.#others.get(census) ?? { examples: [], kinds: [] };
    for (const example of newExamples) other.kinds[other.examples.push(example) - 1] = -1;
    this.#others.set(census, other);
  }

  /** A worker's counts stand only if they are of kinds that are known here, so that no example and no decision depends on threads. */
  canAdopt(counted: Counted | undefined): boolean {
    const census = this.#census;
    const other = counted && this.#others.get(counted.census);
    if (!census || !other || !counted.counts || counted.method !== this.method?.number) return !census;
    const { counts } = counted;
    for (let at = 0; at < counts.length; at++) {
      if (counts[at] === 0 || other.kinds[at] >= 0) continue;
      other.kinds[at] = census.kindOf(other.examples[at]);
      if (other.kinds[at] < 0) return false;
    }
    return true;
  }

  adopt(counted: Counted | undefined): void {
    if (counted?.counts) this.#census?.addCounts(counted.counts, this.#others.get(counted.census)?.kinds ?? []);
  }

  profile(rows: number): Profile {
    const samples = [...this.#samples, ...samplesOf(this.#census)].filter(({ count }) => count > 0);
    const covers = this.#census ? (this.#probes ? "shapes" : "texts") : "part";
    return { samples, covers, blanks: rows - cellsIn(samples), probes: this.#probes };
  }

  #changeMethod(census: CellCensus): void {
    const samples = samplesOf(census);
    const values = this.#level === 0 && !this.#probes && !this.#isEnum ? valuesAmong(samples) : [];
    const dates = dateCandidates(values);
    if (dates.length > 0 || looksNumeric(values)) {
      [this.#samples, this.#probes, this.#charged] = [samples, dates, 0];
      this.#census = this.#createCensus(MOST_SHAPES, dates as CellFormat[]);
      return;
    }
    const isWorthRoom = !this.#probes && this.#budget.characters > 0;
    const repeats = this.#level === 0 || cellsIn(samples) >= samples.length * FEWEST_REPEATS;
    const mayBeEnum = isWorthRoom && repeats && (!isProse(samples) || findSeparator(valuesAmong(samples)));
    if ((this.#isEnum || mayBeEnum) && ++this.#level < this.#limits.length) census.makeRoom(this.#limits[this.#level]);
    else [this.#census, this.#samples] = [undefined, machineNullsAmong([...this.#samples, ...samples])];
  }
}

/** What the pass has found so far. */
export interface Findings {
  profiles(): Profile[];
  readonly oddities: Oddities;
}

/** Gets the rows that `skipFooter` held back, trimmed, and the census of all before them. Says how many are the footer. */
export type FooterCounter = (tail: string[][], profiles: Profile[], rows: number) => number;

/** The fields that a schema declares to be enums. */
export type EnumFinder = (shape: Shape) => ReadonlySet<number>;

export function profileStage(countFooter: FooterCounter | undefined, findEnums?: EnumFinder): Stage {
  return {
    inWorker: "census",
    decodes: () => false,
    start({ input, shape, scanner, oddities }) {
      const budget = { characters: 2 ** 25 };
      const enums = findEnums?.(shape);
      const profilers = shape.fields.map(
        (field, at) => new ColumnProfiler(input.kernel, shape.plans[at], field, budget, enums?.has(field) === true),
      );
      let rows = 0;
      const findings: Findings = { profiles: () => profilers.map((profiler) => profiler.profile(rows)), oddities };
      const tail = (): string[][] =>
        [...scanner.records()]
          .filter(({ isBlank }) => !isBlank)
          .map((record) => scanner.cells(record, shape.width + 1).map((cell) => cell.trim()));
      const take = ({ rowCount }: ReadWindow): Findings => {
        for (const profiler of profilers) profiler.add(rowCount);
        rows += rowCount;
        return findings;
      };
      return {
        take,
        countFooter: countFooter && (() => countFooter(tail(), findings.profiles(), rows)),
        brief: () => profilers.map(({ method }) => method),
        receive({ columns }: CountedWindow) {
          for (const [at, counted] of columns.entries()) if (counted) profilers[at].receive(counted);
        },
        adopt({ columns, rowCount }: CountedWindow) {
          if (!profilers.every((profiler, at) => profiler.canAdopt(columns[at]))) return undefined;
          for (const [at, profiler] of profilers.entries()) profiler.adopt(columns[at]);
          rows += rowCount;
          return findings;
        },
      };
    },
  };
}

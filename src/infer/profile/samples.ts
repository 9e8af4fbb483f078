import type { Notice } from "../../base/notice.js";
import type { Value } from "../../same/find-same.js";
import type { SchemaColumn } from "../../schema/load-schema.js";

/** A text, and how many cells it stands for: those with that text or, in a column of many numbers or dates, with its pattern. */
export interface Sample {
  readonly text: string;
  readonly count: number;
}

/** What a pass over the file has shown of one column. */
export interface ColumnProfile {
  readonly samples: readonly Sample[];
  /**
   * `"texts"` if every text of the column is a sample, `"patterns"` if samples stand for patterns, and `"part"` if the column was
   * given up: counting stopped, and the samples say nothing of the other cells.
   */
  readonly covers: "texts" | "patterns" | "part";
  /** For a column that was given up: about how many cells each of its texts has. */
  readonly repeats?: number | undefined;
  /** For a column that was given up: its first texts. */
  readonly examples?: readonly Sample[] | undefined;
  /** The cells that are empty, or among the read's null values. */
  readonly blanks: number;
  /** Where samples stand for patterns: the date formats for which all the cells of a pattern read alike. */
  readonly probes?: readonly SchemaColumn[];
}

/** How well some samples fit a type. */
export interface Fit {
  /** The type in words, such as "a date". It completes "is not …". */
  readonly kind: string;
  readonly column: SchemaColumn;
  /** The samples that the column would refuse. */
  readonly misfits: readonly Sample[];
  /** Why the column stays text although it fits. */
  readonly doubt?: string;
  readonly notes?: readonly Notice[];
  readonly schemaNotes?: readonly Notice[];
}

/** A column's spec, and what is to be said of it. The text of each note completes "The column … ". */
export interface Proposal {
  readonly column: SchemaColumn;
  /** Notes on how the cells are read. They also matter when the cells are only counted. */
  readonly notes: readonly Notice[];
  /** Notes that matter only for a schema and the files that are written with it. */
  readonly schemaNotes?: readonly Notice[] | undefined;
  /** For an enum: its members, with their row counts. */
  readonly members?: readonly Value[] | undefined;
  /** For a column that stays text although most cells fit a type: that type, and any reason to doubt it. */
  readonly nearest?: { readonly column: SchemaColumn; readonly doubt?: string | undefined };
}

/** What the rest of the file says about a column. */
export interface ColumnContext {
  readonly name: string;
  readonly delimiter: string;
  /** Some column is plainly of numbers with decimal points. */
  readonly hasDecimalPoints: boolean;
  /** With several files: why the column's numbers can be read in two ways in one of them. */
  readonly doubtOfFile?: string | undefined;
  /** A currency was taken off the values. */
  readonly isMoney?: boolean;
}

export function cellsIn(samples: readonly { readonly count: number }[]): number {
  return samples.reduce((total, { count }) => total + count, 0);
}

/** The facts of a notice about some of a column's texts. */
export function factsOf(samples: readonly Sample[]): { values: string[]; count: number } {
  return { values: samples.map(({ text }) => text), count: cellsIn(samples) };
}

/** The groups are in the order in which their keys first appear. */
export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** Merges the samples that have the same text, adding their counts. */
export function addUp(samples: readonly Sample[]): Sample[] {
  return groupBy(samples, ({ text }) => text).map((same) => ({ text: same[0].text, count: cellsIn(same) }));
}

/** The profile with one cell of this text taken out. A text that is not among the samples is taken to be a blank. */
export function withoutCell(profile: ColumnProfile, text: string): ColumnProfile {
  const index = profile.samples.findIndex((sample) => sample.text === text);
  if (index < 0) return { ...profile, blanks: profile.blanks - 1 };
  const samples = profile.samples.with(index, { text, count: profile.samples[index].count - 1 });
  return { ...profile, samples: samples.filter(({ count }) => count > 0) };
}

const SPOT_CHECKS = 24;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** A few samples from all over a column. A format that reads half of the cells almost certainly reads one of these. */
export function spotChecksOf(samples: readonly Sample[]): readonly Sample[] {
  if (samples.length <= SPOT_CHECKS * 2) return samples;
  const cells = cellsIn(samples);
  const wanted = Array.from({ length: SPOT_CHECKS }, (_, at) => ((at * GOLDEN_RATIO) % 1) * cells).sort(
    (left, right) => left - right,
  );
  const spotChecks: Sample[] = [];
  for (let at = 0, passed = 0; spotChecks.length < SPOT_CHECKS; at++) {
    passed += samples[at].count;
    while (wanted[spotChecks.length] < passed) spotChecks.push(samples[at]);
  }
  return spotChecks;
}

/** The samples that a reader refuses, or undefined once they stand for more than `most` cells. */
export function misfitsOf(
  samples: readonly Sample[],
  reads: (text: string) => boolean,
  most: number,
): Sample[] | undefined {
  const misfits: Sample[] = [];
  let left = most;
  for (const sample of samples) {
    if (reads(sample.text)) continue;
    left -= sample.count;
    if (left < 0) return undefined;
    misfits.push(sample);
  }
  return misfits;
}

/** The candidates that refuse the fewest cells, and no more than half, in their order. */
export function bestReaders<Candidate>(
  samples: readonly Sample[],
  candidates: readonly Candidate[],
  readerOf: (candidate: Candidate) => (text: string) => boolean,
): { best: Candidate[]; misfits: Sample[]; fitting: Sample[] } {
  let [best, misfits, most]: [Candidate[], Sample[], number] = [[], [], cellsIn(samples) / 2];
  const spotChecks = spotChecksOf(samples);
  for (const candidate of samples.length > 0 ? candidates : []) {
    const reads = readerOf(candidate);
    const refused = spotChecks.some(({ text }) => reads(text)) ? misfitsOf(samples, reads, most) : undefined;
    if (!refused) continue;
    if (best.length === 0 || cellsIn(refused) < most) [best, misfits, most] = [[], refused, cellsIn(refused)];
    best.push(candidate);
  }
  if (best.length === 0) return { best, misfits, fitting: [] };
  const refused = new Set(misfits);
  return {
    best,
    misfits,
    fitting: refused.size > 0 ? samples.filter((sample) => !refused.has(sample)) : samples.slice(),
  };
}

/** The first of the items with the highest score. */
export function highest<Item>(items: readonly Item[], score: (item: Item) => number): Item {
  const scores = items.map(score);
  return items[scores.indexOf(Math.max(...scores))];
}

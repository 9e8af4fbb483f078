// What the judge makes of a file. A schema is written from it, and a job with no schema reads by it.
import { show } from "../base/text.js";
import type { SchemaColumn } from "../schema/load-schema.js";
import type { ReadOptions } from "../schema/types.js";
import type { Pass } from "./census/count-texts.js";
import { valuesAmong } from "./census/null-words.js";
import type { Proposal } from "./census/samples.js";
import { proposeColumn } from "./propose-column.js";
import { hasDecimalPoints } from "./types/numbers.js";

export interface JudgeOptions extends Omit<ReadOptions, "columns" | "keepOtherColumns"> {
  /** The share of a column's cells that may fail its type. With the default, 0, the schema passes `check`. */
  readonly tolerance?: number | undefined;
}

export interface JudgedColumn extends Proposal {
  readonly key: string;
  /** What a spec needs to find the column, beside its key. */
  readonly place: Pick<SchemaColumn, "from" | "optional">;
}

export interface Verdict {
  readonly rows: number;
  readonly delimiter: string;
  /** What was found, beside the options that were given. */
  readonly options: ReadOptions;
  /** The same for each of several files, where each is to be read in its own way. */
  readonly optionsByFile?: readonly ReadOptions[];
  /** The reader's, which any read of the file gives. */
  readonly warnings: readonly string[];
  /** A sentence for each option that was found. */
  readonly decisions: readonly string[];
  /** Of the rows that are read as data, although they may be totals. */
  readonly doubts: readonly string[];
  readonly columns: readonly JudgedColumn[];
}

export function aboutColumn(key: string, sentences: readonly string[]): string[] {
  return sentences.map((sentence) => `The column ${show(key)} ${sentence}`);
}

export function judgeColumns(
  { shape, profiles }: Pass,
  { tolerance = 0, nullValues = [] }: JudgeOptions,
): JudgedColumn[] {
  const file = {
    delimiter: shape.dialect.delimiter,
    hasDecimalPoints: profiles.some(({ samples }) => hasDecimalPoints(valuesAmong(samples.slice(0, 1000)))),
  };
  return profiles.map((profile, at) => {
    const { from } = shape.plans[at];
    const key = shape.rowsAreArrays ? `column${at + 1}` : shape.plans[at].key;
    const proposal = proposeColumn(profile, { ...file, name: key }, { tolerance, nullValues });
    return { ...proposal, key, place: typeof from === "number" ? { from } : {} };
  });
}

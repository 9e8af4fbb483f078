import { judge } from "../../infer/judge.js";
import { QUIETLY } from "../../infer/structure/detect-structure.js";
import type { Verdict } from "../../infer/verdict.js";
import { readsNoCell } from "../../schema/column-plan.js";
import type { ReadOptions } from "../../schema/types.js";
import { sampleAndWhole } from "../../source/replay.js";
import { withOptionsByFile } from "../../source/several.js";
import { discard, type Source } from "../../source/source.js";

/** What a stream is judged by, as all that is looked at waits in memory to be read again. */
const SAMPLE_ROWS = 100_000;

export interface Judged {
  /** Ready to be read from the start, with `options`. */
  readonly source: Source;
  readonly options: ReadOptions;
  readonly verdict: Verdict;
  /** The judge has counted the very rows that a read gives, and a read would tell the listeners nothing new but its warnings. */
  readonly isConclusive: boolean;
}

/** A column for the name of the file is no schema yet. */
export function declaresCells({ columns }: ReadOptions): boolean {
  const specs = Object.values(columns ?? {});
  return columns !== undefined && (specs.length === 0 || !specs.every(readsNoCell));
}

/** Has `infer` look at a source that a job is about to read. `onJudging` hears how far that is. */
export async function askJudge(
  given: Source,
  options: ReadOptions,
  onJudging?: ReadOptions["onProgress"],
): Promise<Judged> {
  const [sample, source] = sampleAndWhole(given);
  const { columns, keepOtherColumns, ...asked } = options;
  const limit = sample === source ? asked.limit : Math.min(asked.limit ?? Infinity, SAMPLE_ROWS);
  // Declared columns are looked for in a header.
  const header = declaresCells(options) && (asked.header ?? "auto") === "auto" ? true : asked.header;
  try {
    const verdict = await judge(sample, { ...asked, ...QUIETLY, onProgress: onJudging, header, limit }, true);
    return {
      source: verdict.optionsByFile ? withOptionsByFile(source, asked, verdict.optionsByFile) : source,
      options: { ...options, ...verdict.options },
      verdict,
      isConclusive:
        limit === undefined &&
        (asked.onInvalid ?? "throw") === "throw" &&
        asked.onProgress === onJudging &&
        !verdict.decisions.some(({ code }) => code === "rows_skipped"),
    };
  } catch (error) {
    discard(source);
    throw error;
  }
}

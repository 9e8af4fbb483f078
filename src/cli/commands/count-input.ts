// What the two forms of `count` share.
import { needsJudge, type Picked, pickColumns, type Wanted } from "../../jobs/count/pick-columns.js";
import { withInput } from "../files/input.js";
import { withReplay } from "../files/spool-input.js";
import { type ReadFlags, toReadOptions } from "../read-flags.js";
import { clearProgress } from "../terminal/progress.js";
import { tellNotes, warn } from "../terminal/terminal.js";

export interface CountFlags extends ReadFlags {
  readonly json?: boolean;
  readonly spellings?: boolean;
  readonly top: number;
  readonly column?: string[];
  readonly by?: string[];
  readonly sum?: string[];
}

/** Runs a count on the wanted columns, after printing the notes of `infer` on any that the schema lacks. */
export function withPicked<Result>(
  paths: readonly string[],
  flags: CountFlags,
  wanted: Wanted,
  job: (picked: Picked) => Promise<Result>,
): Promise<Result> {
  const options = toReadOptions(flags);
  return withInput(paths, (given, hooks) => {
    const run = async (source: typeof given): Promise<Result> => {
      const picked = await pickColumns(source, { ...options, ...hooks }, wanted, hooks.onProgress);
      clearProgress();
      tellNotes([...picked.decisions, ...picked.notes]);
      for (const doubt of picked.doubts) warn(doubt);
      // The decisions printed above already name the skipped rows, so the read's own notes are turned off.
      return job(
        picked.decisions.length > 0 ? { ...picked, options: { ...picked.options, onNote: undefined } } : picked,
      );
    };
    return needsJudge(options, wanted) ? withReplay(given, run) : run(given);
  });
}

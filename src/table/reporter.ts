import { type CsvError, toError, withoutStacks } from "../base/errors.js";
import { tellWarning } from "../base/notice.js";
import { MAX_ERRORS } from "../schema/settings.js";
import type { ReadOptions } from "../schema/types.js";
import type { Batch } from "./batch.js";

export type Listeners = Pick<ReadOptions, "onSkip" | "onWarning" | "onNote">;

/** Tells the user's listeners of the notes, the warnings and the skipped rows of one read. */
export class Reporter {
  readonly #listeners: Listeners;
  readonly #file: string | undefined;
  #errorsKept = 0;
  #warningsHeard = 0;
  #notesHeard = 0;

  constructor(listeners: Listeners, file: string | undefined) {
    this.#listeners = listeners;
    this.#file = file;
  }

  /** Returns the errors that a table is to keep. */
  report({ skipped, meta: { warnings, notes } }: Pick<Batch, "skipped" | "meta">): CsvError[] {
    const { onSkip, onWarning, onNote } = this.#listeners;
    for (; this.#notesHeard < notes.length; this.#notesHeard++) tellWarning(onNote, notes[this.#notesHeard]);
    for (; this.#warningsHeard < warnings.length; this.#warningsHeard++)
      tellWarning(onWarning, warnings[this.#warningsHeard]);
    const kept: CsvError[] = [];
    const wanted = onSkip ? skipped : skipped.slice(0, Math.max(0, MAX_ERRORS - this.#errorsKept));
    if (wanted.length === 0) return kept;
    const byRow = withoutStacks(() => wanted.map(({ faults }) => faults.map((fault) => toError(fault, this.#file))));
    for (const [at, errors] of byRow.entries()) {
      const { bytes } = wanted[at];
      if (this.#errorsKept++ < MAX_ERRORS) kept.push(errors[0]);
      if (bytes) onSkip?.(errors, bytes);
    }
    return kept;
  }
}

import { CsvError } from "../../index.js";
import { hintsOf, locationOfFault, optionChangesIn, problemOf, toFault, wordHints } from "../../jobs/for-page.js";

/**
 * Words an error for the end user. It leaves out advice on options, which have controls, and on columns, which is for
 * programmers.
 */
export function describeFailure(error: unknown): string {
  if (!(error instanceof CsvError)) return error instanceof Error ? error.message : String(error);
  const fault = toFault(error);
  const hints = fault.column === undefined ? hintsOf(fault) : [];
  const advice = wordHints(hints.filter((hint) => optionChangesIn([hint]).length === 0));
  return `${locationOfFault(fault)}${problemOf(fault)} ${advice}`.trim();
}

/** Says why a new edit cannot be made. */
export class Refusal extends Error {}

/**
 * Tries an edit. If it does not fit, a new edit throws a `Refusal`. An older one returns undefined, and applies again once it
 * fits.
 */
export async function attempt<Result>(isNew: boolean, make: () => Result): Promise<Awaited<Result> | undefined> {
  try {
    return await make();
  } catch (error) {
    const isMisfit =
      error instanceof Refusal || (error instanceof CsvError && /^bad_(option|schema)$/.test(error.code));
    if (!isMisfit) throw error;
    if (isNew) throw new Refusal(describeFailure(error));
    return undefined;
  }
}

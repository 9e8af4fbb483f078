import { CsvError } from "../../index.js";
import { hintsOf, locationOfFault, optionChangesIn, problemOf, toFault, wordHints } from "../../jobs/for-page.js";

/** For the person with the file: without advice on options, which have their controls, or on columns, which is for programmers. */
export function describeFailure(error: unknown): string {
  if (!(error instanceof CsvError)) return error instanceof Error ? error.message : String(error);
  const fault = toFault(error);
  const hints = fault.column === undefined ? hintsOf(fault) : [];
  const advice = wordHints(hints.filter((hint) => optionChangesIn([hint]).length === 0));
  return `${locationOfFault(fault)}${problemOf(fault)} ${advice}`.trim();
}

/** Says why a new edit cannot be made. */
export class Refusal extends Error {}

/** Gives undefined for an older edit that no longer fits. It stays in the list, and holds again once it does. */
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

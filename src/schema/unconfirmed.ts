// `infer --target` takes a likely column or format without asking, and lists it in the mapping as unconfirmed.
import { type Notice, notice } from "../base/notice.js";
import { printable } from "../base/text.js";
import type { ColumnPlan } from "./column-plan.js";
import type { ReadOptions } from "./types.js";

export function showSettings(settings: object): string {
  return Object.entries(settings)
    .filter(([, value]) => value !== null && value !== undefined)
    .map(([key, value]) => `${key} ${printable(JSON.stringify(value))}`)
    .join(" and ");
}

/**
 * Whether the column still has the guessed settings. If a person has changed one, it is no longer a guess. Null stands for an
 * unset one.
 */
export function stillHas(column: object | undefined, settings: object): boolean {
  return Object.entries(settings).every(
    ([key, value]) => column && JSON.stringify(Reflect.get(column, key) ?? null) === JSON.stringify(value),
  );
}

export function warnOfGuesses(guesses: ReadOptions["unconfirmed"] = [], plans: readonly ColumnPlan[] = []): Notice[] {
  const byKey = new Map(guesses.length > 0 ? plans.map((plan) => [plan.key, plan]) : []);
  const cure = 'To confirm it, run enumcsv map with this mapping, or take it out of "unconfirmed".';
  return guesses
    .filter(({ column, settings }) => stillHas(byKey.get(column), settings))
    .map(({ column, settings }) => ({
      ...notice("unconfirmed", `is read with ${showSettings(settings)}, which is only a guess.`, cure),
      column,
    }));
}

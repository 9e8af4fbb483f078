// Checks objects of options against a table of rules.

import { CsvError } from "./errors.js";
import { nearestName } from "./suggest.js";
import { didYouMean, show } from "./text.js";

export interface Rule {
  /** Completes "must be …". */
  readonly expected: string;
  readonly test: (value: unknown) => boolean;
  readonly choices?: readonly string[];
}

export type Rules<Options> = { readonly [Name in keyof Options]-?: Rule };

export function rule(expected: string, test: Rule["test"]): Rule {
  return { expected, test };
}

export function oneOf(...choices: string[]): Rule {
  return {
    expected: `one of ${choices.map(show).join(", ")}`,
    test: (value) => choices.includes(value as string),
    choices,
  };
}

export function wholeNumberFrom(least: number): Rule {
  return rule(
    `a whole number from ${least}`,
    (value) => (Number.isInteger(value) || value === Infinity) && (value as number) >= least,
  );
}

export function wholeNumberUpTo(most: number): Rule {
  return rule(
    `a whole number from 0 to ${most}`,
    (value) => wholeNumberFrom(0).test(value) && (value as number) <= most,
  );
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isTextList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}

export function matching(expected: string, pattern: RegExp): Rule {
  return rule(expected, (value) => typeof value === "string" && pattern.test(value));
}

export const ANYTHING: Rule = rule("anything", () => true);
export const FLAG: Rule = rule("true or false", (value) => typeof value === "boolean");
export const TEXT_LIST: Rule = rule("a list of strings", isTextList);
export const CALLBACK: Rule = rule("a function", (value) => typeof value === "function");

/** Refuses unknown names and wrong values. A value of `undefined` counts as not given. `adviseOn` may know an unknown name. */
export function checkOptions(
  given: unknown,
  rules: Readonly<Record<string, Rule>>,
  code: "bad_option" | "bad_schema",
  owner: string,
  adviseOn?: (name: string) => string | undefined,
): void {
  if (!isRecord(given)) throw new CsvError(code, `The options of ${owner} must be an object, not ${show(given)}.`);
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(rules, name)) {
      const known = adviseOn?.(name);
      const suggestion = known ? undefined : nearestName(name, Object.keys(rules));
      const advice = known ? ` ${known}` : didYouMean(suggestion) || ` It takes ${Object.keys(rules).join(", ")}.`;
      throw new CsvError(code, `${show(name)} is not an option of ${owner}.${advice}`, { suggestion });
    }
    const { expected, test, choices } = rules[name];
    if (value === undefined || test(value)) continue;
    const suggestion = choices && typeof value === "string" ? nearestName(value, choices) : undefined;
    throw new CsvError(
      code,
      `The option ${name} of ${owner} must be ${expected}, not ${show(value)}.${didYouMean(suggestion)}`,
      { suggestion },
    );
  }
}

// A JSON Schema may describe a value as JSON holds it: a date or a bigint as text, undefined as null, and NaN as "NaN".
// Where it could mean either, the validator is given a sample of each, and its answers decide.

import type { StandardSchema } from "../../base/standard-schema.js";
import type { Branch, CellRule } from "./branches.js";
import { keyOf } from "./describe-issues.js";
import type { Row } from "./fit-row.js";

type Standard = StandardSchema["~standard"];

/** The validator's message for a value of one key, or undefined if it does not refuse that. */
type Refusal = (value: unknown) => string | undefined;

function refusalIn(standard: Standard, row: Row, key: string): string | undefined {
  try {
    const result = standard.validate(row);
    if (!("then" in result)) return result.issues?.find((issue) => keyOf(issue) === key)?.message;
    // The columns are needed now, so an asynchronous answer is ignored.
    result.then(undefined, () => {});
  } catch {
    // The schema was not written for a part of a row.
  }
  return undefined;
}

/**
 * Finds whether a value described as a string is really a date or a bigint, by trying a sample of each. The right type may still
 * fail a check, such as a minimum, but its message then differs from the one that both wrong types get.
 */
function typeBehindText(refusal: Refusal): "string" | "date" | "bigint" {
  const ofText = refusal("1");
  if (ofText === undefined) return "string";
  const [ofDate, ofBigint] = [refusal(new Date(0)), refusal(1n)];
  if (ofDate === ofBigint) return "string";
  if (ofDate === undefined || ofBigint === ofText) return "date";
  return ofBigint === undefined || ofDate === ofText ? "bigint" : "string";
}

function probeRule(rule: CellRule, refusal: Refusal): CellRule {
  const takes = (value: unknown): boolean => refusal(value) === undefined;
  const type = rule.type === "string" ? typeBehindText(refusal) : rule.type;
  const otherTexts = rule.otherTexts.filter(takes);
  return {
    ...rule,
    type,
    otherTexts,
    takesEmptyText: type === rule.type ? rule.takesEmptyText : otherTexts.includes(""),
    nullIsUndefined: rule.takesNull && !takes(null) && takes(undefined),
  };
}

/** Corrects the rules of a branch by trying sample values on the validator. */
export function probeBranch(branch: Branch, standard: Standard): Branch {
  // In a union, the tags lead the validator to this branch.
  const tags = Object.fromEntries(
    [...branch.rules].flatMap(([key, { members }]) => (members?.length ? [[key, members[0][1]]] : [])),
  );
  const rules = Array.from(branch.rules, ([key, rule]): [string, CellRule] => [
    key,
    probeRule(rule, (value) => refusalIn(standard, { ...tags, [key]: value }, key)),
  ]);
  return { ...branch, rules: new Map(rules) };
}

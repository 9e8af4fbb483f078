// Finds the mark between the items of a list.
import { show, showList } from "../../base/text.js";
import { isMember, splitItems } from "../../column/list-items.js";
import { type ColumnProfile, cellsIn, highest } from "../../infer/profile/samples.js";
import { valuesIn } from "../../infer/reconcile/values.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import type { FormatDoubt } from "./format.js";

const SEPARATORS = [";", ",", "|"];

/** `plan` has the target's separator, or the one that is settled. */
export function judgeList(
  plan: ColumnPlan,
  profile: ColumnProfile,
  isConfirmed: boolean,
): { separator: string; doubt?: FormatDoubt } {
  const own = plan.separator as string;
  const marks = [...new Set([own, ...SEPARATORS])];
  if (plan.members) {
    const known = (separator: string): number => {
      const split = { ...plan, separator };
      return cellsIn(valuesIn(split, profile).values.filter(({ text }) => isMember(text, split)));
    };
    return { separator: highest(marks, known) };
  }
  // With no members to go by, a mark may also be a part of an item.
  const samples = profile.examples ?? profile.samples;
  const cellsWith = (mark: string): number => cellsIn(samples.filter(({ text }) => text.includes(mark)));
  const found = highest(marks, cellsWith);
  if (isConfirmed || found === own) return { separator: own };
  const { text } = samples.find((sample) => sample.text.includes(found)) as { text: string };
  const choices = [found, own].map((separator) => ({
    answer: separator,
    label: showList(splitItems(text, { ...plan, separator })),
    effect: { settings: { separator }, isConfirmation: true },
  }));
  const question = `${show(plan.key)} is a list, and has ${show(text)}. Which are its items?`;
  return {
    separator: own,
    doubt: { topic: "format", text: question, choices, suggested: cellsWith(own) === 0, isOpen: true },
  };
}

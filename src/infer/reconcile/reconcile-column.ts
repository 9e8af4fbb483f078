// Compares a declared column with the texts of a file, both for an update and for a mapping.

import { foldText } from "../../base/fold.js";
import { notice } from "../../base/notice.js";
import { plural, show } from "../../base/text.js";
import { isTextual } from "../../column/column-types.js";
import { isMember } from "../../column/list-items.js";
import { labelsAndAliases } from "../../enum/nearest-member.js";
import { NULL_WORD } from "../../same/no-value.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import { parserOfValues } from "../../schema/formats.js";
import type { SchemaColumn, Suggestion } from "../../schema/load-schema.js";
import { MACHINE_NULL, machineNullsAmong, unpadded } from "../profile/null-words.js";
import { type ColumnProfile, factsOf, type Sample } from "../profile/samples.js";
import { suggestFor } from "../suggestions.js";
import { addMembers } from "./add-members.js";
import { matchMembers } from "./known-members.js";
import { type Reconciled, showTexts, valuesIn } from "./values.js";

/**
 * What may change. A schema of one's own may `"grow"` new members, but whatever it read before must read to the same
 * value. A target's column is `"fixed"`: it gains only what says how this sender writes its values.
 */
export type Policy = "grow" | "fixed";

/** The texts that mean no value, but that the column does not yet read as null. */
function nullWordsAmong(values: readonly Sample[], plan: ColumnPlan, policy: Policy): Sample[] {
  // Such a column already reads these words as text or as its fallback, and an update must not change that.
  if (policy === "grow" && (plan.fallback !== undefined || (isTextual(plan) && !plan.members))) return [];
  if (plan.type === "string") return machineNullsAmong(values);
  const fold = (text: string): string => foldText(text, plan.match ?? "style");
  const known = new Set(plan.nullValues.map(fold));
  return values.filter(({ text }) =>
    plan.members
      ? !isMember(text, plan) && (MACHINE_NULL.test(unpadded(text)) || text.trim() === "" || known.has(fold(text)))
      : !isTextual(plan) && NULL_WORD.test(text) && !Object.hasOwn(plan.aliases ?? {}, text),
  );
}

/** Accepting one alias can make another likely, so this repeats until no new suggestion turns up. */
function suggestAliases(
  plan: ColumnPlan,
  unknown: readonly Sample[],
  declared: readonly [text: string, label: string][],
): Suggestion[] {
  const values = unknown.map(({ text, count }) => ({ label: text, count }));
  const found = suggestFor(plan.key, values, declared).filter(({ member }) => isMember(member, plan));
  if (found.length === 0) return [];
  const fold = (text: string): string => foldText(text, plan.members?.match ?? "style");
  const aliases = new Map(found.map(({ value, member }) => [fold(value), member]));
  return [
    ...found,
    ...suggestAliases(
      plan,
      unknown.filter(({ text }) => !aliases.has(fold(text))),
      [...declared, ...aliases],
    ),
  ];
}

function growEnum(column: SchemaColumn, plan: ColumnPlan, values: readonly Sample[]): Reconciled {
  const unknown = values.filter(({ text }) => !isMember(text, plan));
  if (unknown.length === 0 || !plan.members) return { column, notes: [] };
  if (plan.fallback === undefined) return addMembers(plan.key, column, plan.members, unknown);
  const text = `has ${plural(unknown.length, "other value")}, for which its fallback goes on standing: ${showTexts(unknown)}.`;
  const note = {
    ...notice("fallback_used", text, "To tell them apart, add them to its members."),
    ...factsOf(unknown),
  };
  return { column, notes: [note], suggestions: suggestAliases(plan, unknown, labelsAndAliases(plan.members)) };
}

/** The values that a column of numbers, dates or booleans cannot read. */
export function misfitsAmong(values: readonly Sample[], plan: ColumnPlan): Sample[] {
  const parse = parserOfValues(plan);
  return values.filter(({ text }) => parse(text) === undefined && !Object.hasOwn(plan.aliases ?? {}, text));
}

function checkType(column: SchemaColumn, plan: ColumnPlan, values: readonly Sample[]): Reconciled {
  const misfits = isTextual(plan) ? [] : misfitsAmong(values, plan);
  const fate = plan.fallback === undefined ? "check lists them" : "its fallback stands in for them";
  const text = `stays of the type ${plan.type}, but has values that do not fit it, such as ${showTexts(misfits)}; ${fate}.`;
  return { column, notes: misfits.length > 0 ? [{ code: "misfits", text, ...factsOf(misfits) }] : [] };
}

/** `plan` is that of `given`. The column that is returned is `given` itself if nothing has changed. */
export function reconcileColumn(
  given: SchemaColumn,
  plan: ColumnPlan,
  profile: ColumnProfile,
  policy: Policy,
): Reconciled {
  const isListed = profile.covers === "texts" || (profile.covers === "patterns" && !plan.members);
  const { values: all, empty } = valuesIn(plan, profile);
  const words = nullWordsAmong(all, plan, policy);
  const isTaken = plan.nullable && words.length > 0;
  const column = isTaken ? { ...given, nullValues: [...plan.nullValues, ...words.map(({ text }) => text)] } : given;
  // A word for no value is never made a member.
  const gone = new Set(isTaken || (plan.members && policy === "grow") ? words : []);
  const values = all.filter((value) => !gone.has(value));
  const reconcile = !plan.members ? checkType : policy === "grow" ? growEnum : matchMembers;
  const result = reconcile(column, plan, values);

  const isFixed = policy === "fixed";
  const takesEmpty =
    plan.nullable || plan.fallback !== undefined || plan.type === "string" || Object.hasOwn(given.aliases ?? {}, "");
  const notes = [
    isTaken && { ...notice("null_words", `now takes ${showTexts(words)} to mean no value.`), ...factsOf(words) },
    !isTaken &&
      gone.size > 0 && {
        ...notice(
          "null_not_allowed",
          `has ${showTexts(words)}, which is not added.`,
          "If it means no value, make the column nullable and put it among its nullValues.",
        ),
        ...factsOf(words),
      },
    !isListed &&
      (plan.members || !isTextual(plan)) &&
      notice(
        "not_checked",
        `stays of the type ${plan.type}, but has too many different texts to list; check lists those that do not fit.`,
      ),
    isListed &&
      empty > 0 &&
      !takesEmpty && {
        ...notice(
          "null_not_allowed",
          `has no value in ${plural(empty, "row")}, which ${isFixed ? "the target" : "it"} does not allow.`,
          !isFixed && "If it should, make it nullable.",
        ),
        count: empty,
      },
    plan.fallback !== undefined &&
      Boolean(result.unknown?.length) &&
      notice("fallback_used", `gives its fallback, ${show(plan.fallback)}, to each value that no member matches.`),
  ];
  return { ...result, notes: [...result.notes, ...notes.flatMap((note) => note || [])] };
}

// Holds a declared column against the texts of a new file. Whatever read before still reads, and to the same value.

import { foldText } from "../../base/fold.js";
import { plural, showList } from "../../base/text.js";
import { isMember, splitItems } from "../../column/list-items.js";
import { labelsAndAliases } from "../../enum/nearest-member.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import { parserOfValues } from "../../schema/formats.js";
import type { SchemaColumn, Suggestion } from "../../schema/load-schema.js";
import { commonestFirst } from "../members/merges.js";
import { MACHINE_NULL, unpadded } from "../profile/null-words.js";
import { addUp, type ColumnProfile, cellsIn, type Sample } from "../profile/samples.js";
import { suggestFor } from "../suggestions.js";
import { addMembers, type Update } from "./add-members.js";

export const showTexts = (samples: readonly Sample[]): string =>
  showList(
    samples.toSorted(commonestFirst).map(({ text }) => text),
    5,
  );

/** The texts that are values, as the column will see them, and the number of cells that have none. */
export function valuesIn(plan: ColumnPlan, { samples, blanks }: ColumnProfile): { values: Sample[]; empty: number } {
  const { nullValues, separator, trim } = plan;
  const isExact = plan.members?.match === "exact" && !trim;
  const isNull = (text: string): boolean =>
    nullValues.includes(text) || nullValues.includes(unpadded(text)) || (!isExact && text.trim() === "");
  const cells = samples.filter(({ text }) => !isNull(text));
  const items = cells.flatMap(({ text, count }) =>
    (separator ? splitItems(text, plan) : [isExact ? text : unpadded(text)]).map((item) => ({ text: item, count })),
  );
  return {
    values: addUp(items).filter(({ text }) => !isNull(text)),
    empty: separator ? 0 : blanks + cellsIn(samples) - cellsIn(cells),
  };
}

/** One alias can make another likely, so this goes on until accepting them all would leave the next update nothing to suggest. */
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

function updateEnum(column: SchemaColumn, plan: ColumnPlan, values: readonly Sample[]): Update {
  const unknown = values.filter(({ text }) => !isMember(text, plan));
  if (unknown.length === 0 || !plan.members) return { column, notes: [] };
  if (plan.fallback !== undefined) {
    const note = `has ${plural(unknown.length, "other value")}, for which its fallback goes on standing: ${showTexts(unknown)}. To tell them apart, add them to its members.`;
    return { column, notes: [note], suggestions: suggestAliases(plan, unknown, labelsAndAliases(plan.members)) };
  }
  const isNull = ({ text }: Sample): boolean => MACHINE_NULL.test(unpadded(text)) || text.trim() === "";
  const update = addMembers(
    plan.key,
    column,
    plan.members,
    unknown.filter((sample) => !isNull(sample)),
  );
  const nulls = unknown.filter(isNull);
  if (nulls.length === 0) return update;
  if (!plan.nullable)
    return {
      ...update,
      notes: [
        ...update.notes,
        `has ${showTexts(nulls)}, which is not added. If it means no value, make the column nullable and put it among its nullValues.`,
      ],
    };
  return {
    ...update,
    column: { ...update.column, nullValues: [...plan.nullValues, ...nulls.map(({ text }) => text)] },
    notes: [...update.notes, `now takes ${showTexts(nulls)} to mean no value.`],
  };
}

function checkType(plan: ColumnPlan, values: readonly Sample[]): string[] {
  const parse = parserOfValues(plan);
  const misfits = values.filter(({ text }) => parse(text) === undefined && !Object.hasOwn(plan.aliases ?? {}, text));
  const fate = plan.fallback === undefined ? "check lists them" : "its fallback stands in for them";
  return misfits.length > 0
    ? [`stays of the type ${plan.type}, but has values that do not fit it, such as ${showTexts(misfits)}; ${fate}.`]
    : [];
}

export function updateColumn(column: SchemaColumn, plan: ColumnPlan, profile: ColumnProfile | undefined): Update {
  if (!profile)
    return {
      column,
      notes: plan.optional
        ? []
        : [
            "is not in the file, and stays. If it was renamed, list both names in its from; if files may lack it, make it optional.",
          ],
    };
  if (plan.type === "string") return { column, notes: [] };
  if (profile.covers === "part" && plan.type !== "category")
    return {
      column,
      notes: [`stays of the type ${plan.type}, but has too many different texts to be that; check lists them.`],
    };
  const { values, empty } = valuesIn(plan, profile);
  const update =
    plan.type === "enum"
      ? updateEnum(column, plan, values)
      : { column, notes: plan.type === "category" ? [] : checkType(plan, values) };
  const refusesEmpty = empty > 0 && profile.covers !== "part" && !plan.nullable && plan.fallback === undefined;
  return refusesEmpty
    ? {
        ...update,
        notes: [
          ...update.notes,
          `has no value in ${plural(empty, "row")}, which it does not allow. If it should, make it nullable.`,
        ],
      }
    : update;
}

// One column of a mapping: the target's own, with how this file writes it.

import { foldText } from "../../base/fold.js";
import { plural, show, showList } from "../../base/text.js";
import type { CellFormat } from "../../column/cell-format.js";
import { mayBeNull } from "../../column/cell-format.js";
import { isTextual } from "../../column/column-types.js";
import { isMember } from "../../column/list-items.js";
import { NULL_WORD } from "../../same/no-value.js";
import type { ColumnDefaults, ColumnPlan } from "../../schema/column-plan.js";
import { parserOfValues } from "../../schema/formats.js";
import type { SchemaColumn } from "../../schema/load-schema.js";
import { MACHINE_NULL, machineNullsAmong, valuesAmong } from "../profile/null-words.js";
import type { ColumnProfile, Sample } from "../profile/samples.js";
import { showTexts, valuesIn } from "../update/update-column.js";
import type { FormatContext } from "./formats.js";
import { chooseFormat, formatOf, showFormat, withFormat } from "./formats.js";
import type { MappedValues } from "./map-members.js";
import { chooseSeparator, lastingAliases, mapMembers } from "./map-members.js";
import type { TargetColumn } from "./target.js";
import { planOf } from "./target.js";

export interface ColumnSetting extends Pick<FormatContext, "delimiter" | "isOwnForm"> {
  /** The column as an earlier mapping has it. */
  readonly previous: SchemaColumn | undefined;
  readonly defaults: ColumnDefaults;
}

/** The target's column, with the decisions of an earlier mapping that still hold. */
export function withEarlierDecisions(wanted: TargetColumn, previous: SchemaColumn | undefined): MappedValues {
  const { spec, plan } = wanted;
  if (previous?.type !== spec.type) return { column: spec, notes: [] };
  const { aliases, lost } = plan.members
    ? lastingAliases(wanted, previous)
    : { aliases: { ...spec.aliases, ...previous.aliases }, lost: [] };
  const nullValues = [...new Set([...plan.nullValues, ...(previous.nullValues ?? [])])];
  const { fallback, accept, timeZone, separator, trim } = previous;
  const isAllowed =
    fallback === null ? mayBeNull(plan) : !plan.members || plan.members.values.includes(fallback as string);
  const kept: Partial<SchemaColumn> = {
    aliases: Object.keys(aliases).length > 0 ? aliases : undefined,
    nullValues: plan.nullable && nullValues.length > plan.nullValues.length ? nullValues : undefined,
    fallback: spec.fallback === undefined && isAllowed ? fallback : undefined,
    accept: spec.accept === undefined ? accept : undefined,
    timeZone: (spec.kind ?? "instant") === "instant" ? timeZone : undefined,
    separator: spec.separator && separator,
    trim,
  };
  return {
    column: { ...spec, ...Object.fromEntries(Object.entries(kept).filter(([, value]) => value !== undefined)) },
    notes: lost.length > 0 ? [`drops the aliases ${showList(lost)}, as the target's members have changed.`] : [],
  };
}

/** Where the target allows no value, takes the file's words for that, and the other spellings of those that it has. */
function withNullWords(column: SchemaColumn, plan: ColumnPlan, profile: ColumnProfile): MappedValues {
  const known = new Set(plan.nullValues.map((text) => foldText(text, plan.match ?? "style")));
  const meansNothing = ({ text }: Sample): boolean =>
    plan.members
      ? !isMember(text, plan) && (MACHINE_NULL.test(text.trim()) || known.has(foldText(text, plan.match ?? "style")))
      : !isTextual(plan) && NULL_WORD.test(text) && !Object.hasOwn(column.aliases ?? {}, text);
  const { values } = valuesIn(plan, profile);
  const words = !plan.nullable ? [] : plan.type === "string" ? machineNullsAmong(values) : values.filter(meansNothing);
  const nullValues = [...plan.nullValues, ...words.map(({ text }) => text)];
  const met = profile.samples.filter(({ text }) => nullValues.includes(text.trim()) && !isMember(text, plan));
  return {
    column: words.length > 0 ? { ...column, nullValues } : column,
    notes: met.length > 0 && plan.nullable ? [`takes ${showTexts(met)} to mean no value.`] : [],
  };
}

function mapValues(
  column: SchemaColumn,
  plan: ColumnPlan,
  all: readonly Sample[],
  context: FormatContext,
): MappedValues {
  const values = all.filter(({ text }) => !Object.hasOwn(column.aliases ?? {}, text));
  const { format, doubt } = chooseFormat(column, valuesAmong(values), context);
  const formatted = withFormat(column, format);
  const parse = parserOfValues(formatted as CellFormat);
  // The text that an alias stands for is in the file's format, and so may not outlast a change of that.
  const aliases = Object.entries(column.aliases ?? {}).filter(([, other]) =>
    other === "" ? plan.nullable : parse(String(other)) !== undefined,
  );
  const { aliases: before, ...plain } = formatted;
  const misfits = values.filter(({ text }) => parse(text) === undefined);
  const isOwn = JSON.stringify(format) === JSON.stringify(formatOf(column));
  const notes = [
    doubt,
    !doubt && !isOwn && `is read with ${showFormat(format)}.`,
    !doubt &&
      misfits.length > 0 &&
      `has values that are no ${plan.type}, such as ${showTexts(misfits)}; check lists them.`,
    aliases.length < Object.keys(before ?? {}).length && "drops the aliases that its format cannot read.",
  ];
  return {
    column: aliases.length > 0 ? { ...plain, aliases: Object.fromEntries(aliases) } : plain,
    notes: notes.flatMap((note) => note || []),
  };
}

export function mapColumn(
  wanted: TargetColumn,
  profile: ColumnProfile,
  { previous, defaults, ...context }: ColumnSetting,
): MappedValues {
  const { key } = wanted.plan;
  const decided = withEarlierDecisions(wanted, previous);
  // The aliases of a number are checked once its format is known.
  const planFor = ({ aliases, ...column }: SchemaColumn): ColumnPlan =>
    planOf(key, wanted.plan.members ? { ...column, aliases } : column, defaults);
  const separator = wanted.plan.separator && chooseSeparator(planFor(decided.column), profile);
  const split = separator === decided.column.separator ? decided.column : { ...decided.column, separator };
  const nulled = withNullWords(split, planFor(split), profile);
  const { column } = nulled;
  const plan = planFor(column);
  const { values, empty } = valuesIn(plan, profile);
  let mapped: MappedValues = { column, notes: [] };
  if (plan.members) mapped = mapMembers(column, plan, values);
  else if (!isTextual(plan))
    mapped = mapValues(column, plan, values, {
      ...context,
      probes: profile.probes,
      previous: previous?.type === column.type ? formatOf(previous) : undefined,
    });

  const isListed = profile.covers === "texts" || (profile.covers === "patterns" && !plan.members);
  const refusesEmpty = empty > 0 && isListed && plan.type !== "string" && !plan.nullable && plan.fallback === undefined;
  const notes = [
    separator !== wanted.plan.separator && `is read with separator ${show(separator)}.`,
    !isListed &&
      plan.type !== "string" &&
      plan.type !== "category" &&
      "has too many different texts to list; check lists those that do not fit.",
    refusesEmpty &&
      !Object.hasOwn(column.aliases ?? {}, "") &&
      `has no value in ${plural(empty, "row")}, which the target does not allow.`,
    plan.fallback !== undefined && mapped.unknown?.length
      ? `gives its fallback, ${show(plan.fallback)}, to each value that no member matches.`
      : false,
  ];
  return {
    ...mapped,
    notes: [...decided.notes, ...nulled.notes, ...mapped.notes, ...notes.filter((note) => typeof note === "string")],
  };
}

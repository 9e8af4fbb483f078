// One column of a mapping: the target's own, with how this file writes it.

import { notice } from "../base/notice.js";
import { show } from "../base/text.js";
import { isTextual } from "../column/column-types.js";
import { isMember, splitItems } from "../column/list-items.js";
import { valuesAmong } from "../infer/profile/null-words.js";
import type { ColumnProfile, Sample } from "../infer/profile/samples.js";
import { misfitsAmong, reconcileColumn } from "../infer/reconcile/reconcile-column.js";
import { type Reconciled, showTexts, valuesIn } from "../infer/reconcile/values.js";
import type { ColumnDefaults, ColumnPlan } from "../schema/column-plan.js";
import type { SchemaColumn } from "../schema/load-schema.js";
import { planOf } from "../schema/schema-columns.js";
import { withEarlierDecisions } from "./earlier-column.js";
import { judgeBooleans } from "./formats/booleans.js";
import { type DateContext, judgeDates } from "./formats/dates.js";
import {
  confirmation,
  type FormatDoubt,
  type FormatVerdict,
  formatOf,
  parserFor,
  type Topic,
  withFormat,
  withoutUndefined,
} from "./formats/format.js";
import { takingAnyAnswer } from "./formats/insisting.js";
import { judgeList } from "./formats/lists.js";
import { judgeNumbers, type NumberContext } from "./formats/numbers.js";
import { booleanLabels, type Doubt } from "./questions.js";
import type { TargetColumn } from "./target.js";

/** With more words than this, a column is not one of yes and no, and they are left as bad cells. */
const MAX_BOOLEAN_WORDS = 12;

type OfTheFile = Pick<
  NumberContext & DateContext,
  "delimiter" | "units" | "doubtOfFile" | "hasDecimalCommas" | "header" | "zones" | "isOwnForm"
>;

export interface ColumnSetting extends OfTheFile {
  /** The column as an earlier mapping has it. */
  readonly earlier: SchemaColumn | undefined;
  /** The ids of the questions that were answered before. */
  readonly confirmed: ReadonlySet<string>;
  readonly defaults: ColumnDefaults;
  /** Calls `reconcile`, or returns its last result if the column and its cells have not changed. */
  remember(column: SchemaColumn, reconcile: () => Reconciled): Reconciled;
}

export interface MappedColumn extends Reconciled {
  readonly doubts: readonly Doubt[];
}

export function idOfTopic(topic: Topic, key: string): string {
  return `${topic}:${key}`;
}

/** A fallback would hide that some cells are in another format. */
function doubtOfFallback(plan: ColumnPlan, values: readonly Sample[], { isValue }: FormatVerdict): FormatDoubt[] {
  const misfits = plan.fallback === undefined ? [] : misfitsAmong(values, plan);
  const hidden = misfits.length * 2 > values.length ? misfits : misfits.filter(({ text }) => isValue?.(text));
  const text = `${show(plan.key)} has ${showTexts(hidden)}, which its format does not read. Are such cells to get the fallback?`;
  return hidden.length > 0 ? [confirmation("fallback", text, `yes, ${show(plan.fallback)}`, false)] : [];
}

/**
 * Asks about an enum column with too many texts to list. Its unknown values cannot be asked about one by one, and must not
 * silently get the fallback.
 */
function doubtOfFreeText(plan: ColumnPlan, { covers, examples = [] }: ColumnProfile, header: string): FormatDoubt[] {
  if (!plan.members || covers !== "part") return [];
  const unknown = valuesAmong(examples).filter(({ text }) =>
    (plan.separator ? splitItems(text, plan) : [text]).some((item) => !isMember(item, plan)),
  );
  const isFreeText = unknown.length * 2 > examples.length;
  if (!isFreeText && plan.fallback === undefined) return [];
  const finding = isFreeText
    ? `does not look like the enum ${show(plan.key)}: it has too many different texts to list, such as ${show(unknown[0].text)}`
    : `has too many different texts to list those that are no member of ${show(plan.key)}`;
  const fate = plan.fallback === undefined ? "are bad cells" : `get the fallback, ${show(plan.fallback)}`;
  const text = `The file's ${show(header)} ${finding}. Is it to be read all the same?`;
  return [confirmation("members", text, `yes, and texts that are no member ${fate}`, false)];
}

/** Drops the aliases whose replacement text the column cannot read, as happens when its format has changed. */
function withReadableAliases({ aliases: before = {}, ...column }: SchemaColumn): Reconciled {
  const parse = parserFor(column);
  const aliases = Object.entries(before).filter(([, other]) =>
    other === "" ? column.nullable : parse(String(other)) !== undefined,
  );
  const dropped = notice("aliases_dropped", "drops the aliases that its format cannot read.");
  return {
    column: aliases.length > 0 ? { ...column, aliases: Object.fromEntries(aliases) } : column,
    notes: aliases.length < Object.keys(before).length ? [dropped] : [],
  };
}

function judgeFormat(
  { plan: { key }, spec }: TargetColumn,
  given: SchemaColumn,
  profile: ColumnProfile,
  { earlier, confirmed, defaults, ...ofFile }: ColumnSetting,
): Reconciled & { readonly doubts: readonly FormatDoubt[] } {
  const isConfirmed = (topic: Topic): boolean => confirmed.has(idOfTopic(topic, key));
  const ofMembers = (plan: ColumnPlan): FormatDoubt[] =>
    isConfirmed("members") ? [] : doubtOfFreeText(plan, profile, ofFile.header);
  if (spec.separator) {
    const plan = planOf(key, given, defaults);
    const { separator, doubt } = judgeList(plan, profile, isConfirmed("format"));
    return {
      column: { ...given, separator },
      notes: [],
      doubts: [...(doubt ? [doubt] : []), ...ofMembers({ ...plan, separator })],
    };
  }
  if (spec.type === "enum" && profile.covers === "part")
    return { column: given, notes: [], doubts: ofMembers(planOf(key, given, defaults)) };
  // The aliases of a number are checked once its format is known.
  const plan = planOf(key, withoutUndefined({ ...given, aliases: undefined }), defaults);
  if (isTextual(plan)) return { column: given, notes: [], doubts: [] };
  const values = valuesAmong(valuesIn(plan, profile).values).filter(
    ({ text }) => !Object.hasOwn(given.aliases ?? {}, text),
  );
  const isSameType = earlier?.type === spec.type && earlier.kind === spec.kind;
  const settled = isSameType ? formatOf(earlier) : {};
  const context = { ...ofFile, key, spec, settled, values, hasEveryText: profile.covers === "texts", isConfirmed };
  const verdict =
    spec.type === "boolean"
      ? judgeBooleans(context)
      : takingAnyAnswer(spec.type === "date" ? judgeDates : judgeNumbers, context, confirmed);
  const { column, notes } = withReadableAliases(withFormat(given, verdict.format));
  const isSettled = !verdict.doubts.some(({ isOpen }) => isOpen) && !isConfirmed("fallback") && spec.type !== "boolean";
  const ofFallback = isSettled ? doubtOfFallback(planOf(key, column, defaults), values, verdict) : [];
  return { column, notes, doubts: [...verdict.doubts, ...ofFallback] };
}

/** A word that a boolean does not know is a question, as an enum's is. */
function unknownWords(column: SchemaColumn, plan: ColumnPlan, profile: ColumnProfile): Pick<Reconciled, "unknown"> {
  const words = plan.type === "boolean" ? misfitsAmong(valuesIn(plan, profile).values, plan) : [];
  if (words.length === 0 || words.length > MAX_BOOLEAN_WORDS) return {};
  const candidates = booleanLabels(column);
  return { unknown: words.map(({ text, count }) => ({ column: plan.key, value: text, count, candidates })) };
}

export function mapColumn(wanted: TargetColumn, profile: ColumnProfile, setting: ColumnSetting): MappedColumn {
  const { key } = wanted.plan;
  const decided = withEarlierDecisions(wanted, setting.earlier);
  const formatted = judgeFormat(wanted, decided.column, profile, setting);
  const notes = [...decided.notes, ...formatted.notes];
  // One question at a time, as its answer may change the others.
  const open = formatted.doubts.find(({ isOpen }) => isOpen);
  const doubts = formatted.doubts
    .filter((doubt) => !doubt.isOpen || doubt === open)
    .map(({ topic, ...doubt }): Doubt => ({ ...doubt, id: idOfTopic(topic, key), kind: "format", column: key }));
  if (open) return { column: formatted.column, notes, doubts };
  const planFor = (column: SchemaColumn): ColumnPlan => planOf(key, column, setting.defaults);
  const reconciled = setting.remember(formatted.column, () =>
    reconcileColumn(formatted.column, planFor(formatted.column), profile, "fixed"),
  );
  const words = wanted.spec.type === "boolean" && unknownWords(reconciled.column, planFor(reconciled.column), profile);
  return { ...reconciled, ...words, notes: [...notes, ...reconciled.notes], doubts };
}

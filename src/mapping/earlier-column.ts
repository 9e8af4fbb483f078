// What an earlier mapping has settled about a column, as far as it still holds for the target.
import { foldText } from "../base/fold.js";
import { notice } from "../base/notice.js";
import { showList } from "../base/text.js";
import { type Members, mayBeNull, ordinalOf } from "../column/cell-format.js";
import type { EnumValue } from "../enum/types.js";
import type { Reconciled } from "../infer/reconcile/values.js";
import type { SchemaColumn } from "../schema/load-schema.js";
import { entriesOf, labelOf } from "../schema/schema-columns.js";
import { withoutUndefined } from "./formats/format.js";
import type { TargetColumn } from "./target.js";

/** The aliases of an earlier mapping that still point to a member, and do not clash with the target's own labels and aliases. */
function lastingAliases(
  { spec, plan }: TargetColumn,
  earlier: SchemaColumn,
): { aliases: Record<string, EnumValue>; lost: string[] } {
  const oldLabels = new Map(entriesOf(earlier).map((entry) => [entry[1], labelOf(entry)]));
  const { members } = plan as { members: Members };
  const [kept, lost]: [Map<string, [string, EnumValue]>, string[]] = [new Map(), []];
  for (const [text, value] of Object.entries(earlier.aliases ?? {})) {
    // A member that was renamed may live on as an alias.
    const meant = members.values[ordinalOf(oldLabels.get(value) ?? "", members) ?? -1];
    const key = foldText(text, members.match);
    const standing = members.values[ordinalOf(text, members) ?? -1] ?? kept.get(key)?.[1];
    if (meant === undefined || (standing ?? meant) !== meant) lost.push(text);
    else if (standing === undefined) kept.set(key, [text, meant]);
  }
  return { aliases: { ...spec.aliases, ...Object.fromEntries(kept.values()) }, lost };
}

/** Whether the target's column allows this fallback. */
export function allowsFallback({ plan }: TargetColumn, fallback: SchemaColumn["fallback"]): boolean {
  return fallback === null ? mayBeNull(plan) : !plan.members || plan.members.values.includes(fallback as string);
}

/** The target's column, with the earlier decisions on its values. */
export function withEarlierDecisions(wanted: TargetColumn, earlier: SchemaColumn | undefined): Reconciled {
  const { spec, plan } = wanted;
  if (earlier?.type !== spec.type) return { column: spec, notes: [] };
  const { aliases, lost } = plan.members
    ? lastingAliases(wanted, earlier)
    : { aliases: { ...spec.aliases, ...earlier.aliases }, lost: [] };
  const nullValues = [...new Set([...plan.nullValues, ...(earlier.nullValues ?? [])])];
  const { fallback, accept, timeZone, separator, trim } = earlier;
  const takesNull = plan.nullable || plan.fallback === null;
  const kept: Partial<SchemaColumn> = {
    aliases: Object.keys(aliases).length > 0 ? aliases : undefined,
    nullValues: takesNull && nullValues.length > plan.nullValues.length ? nullValues : undefined,
    fallback:
      (spec.fallback === undefined || earlier.from === null) && allowsFallback(wanted, fallback) ? fallback : undefined,
    accept: spec.accept === undefined ? accept : undefined,
    timeZone: (spec.kind ?? "instant") === "instant" ? timeZone : undefined,
    separator: spec.separator && separator,
    trim,
  };
  const dropped = notice(
    "aliases_dropped",
    `drops the aliases ${showList(lost)}, as the target's members have changed.`,
  );
  return { column: { ...spec, ...withoutUndefined(kept) }, notes: lost.length > 0 ? [dropped] : [] };
}

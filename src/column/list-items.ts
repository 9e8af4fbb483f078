import type { ColumnRules } from "./cell-format.js";
import { ordinalOf } from "./cell-format.js";

const partCounts = new WeakMap<ColumnRules, number>();

/** The most items that one member or null value may seem to be. */
export function maxPartsOf(plan: ColumnRules): number {
  const { members, nullValues = [], separator = "" } = plan;
  const most =
    partCounts.get(plan) ??
    [...(members?.labels ?? []), ...(members?.ordinals.keys() ?? []), ...nullValues].reduce(
      (parts, text) => Math.max(parts, text.split(separator).length),
      1,
    );
  partCounts.set(plan, most);
  return most;
}

export function isMember(text: string, { members }: ColumnRules): boolean {
  return members !== undefined && ordinalOf(text, members) !== undefined;
}

/** Trimmed, and without the empty ones. Where a member holds the separator, the longest member wins. */
export function splitItems(text: string, plan: ColumnRules): string[] {
  const { separator = "" } = plan;
  const parts = text.split(separator);
  const items: string[] = [];
  for (let at = 0, count = 1; at < parts.length; at += count) {
    const item = (): string =>
      parts
        .slice(at, at + count)
        .join(separator)
        .trim();
    count = parts[at].trim() ? maxPartsOf(plan) : 1;
    while (count > 1 && !isMember(item(), plan)) count--;
    if (item()) items.push(item());
  }
  return items;
}

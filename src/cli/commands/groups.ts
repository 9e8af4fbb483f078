// `count --by` and `--sum`.

import type { Notice } from "../../base/notice.js";
import { ordinalsByValue } from "../../enum/members.js";
import { mergeNotes } from "../../infer/members/merges.js";
import { aboutColumn } from "../../infer/verdict.js";
import { countGroups } from "../../jobs/count/count-groups.js";
import { notesOnRows } from "../../jobs/count/pick-columns.js";
import type { ColumnCounts } from "../../jobs/count/types.js";
import type { Group } from "../../jobs/summarise/summarise.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import { formatScaled } from "../../write/format-value.js";
import { standardOutput } from "../files/output.js";
import { tellFallbacks, tellSkipped } from "../terminal/changes.js";
import { align, counted, grouped, paint, safeJson, shorten, tellNotes } from "../terminal/terminal.js";
import { type CountFlags, withPicked } from "./count-input.js";

const MAX_CROSSED = 24;

type Value = Group["key"][number];

/** A column that the rows are grouped by. */
interface Axis {
  readonly name: string;
  labelOf(value: Value): string;
  /** The value's sort order, or 0 for text, which keeps the order of the groups. */
  rankOf(value: Value): number;
}

function axisOf({ key, type, kind, members }: ColumnPlan): Axis {
  const ordinals = ordinalsByValue(members?.values ?? []);
  const sizeOf = (value: Value): number =>
    type === "date" ? Date.parse(kind === "local" ? `${value}Z` : (value as string)) : Number(value);
  const isText = type === "string" || type === "category";
  return {
    name: shorten(key),
    labelOf: (value) =>
      value === null ? "(no value)" : shorten(members?.labels[ordinals.get(value) as number] ?? String(value)),
    rankOf: (value) => (value === null ? Number.MAX_VALUE : (ordinals.get(value) ?? (isText ? 0 : sizeOf(value)))),
  };
}

/** Formats a total. A float is rounded to 15 digits, because the rest are rounding noise. */
function showTotal(total: Group["sums"][string], { type, scale = 0 }: ColumnPlan): string {
  const text = type === "float" ? formatScaled(Number((total as number).toPrecision(15)), scale) : String(total);
  return text.replace(/^(-?)(\d+)/, (_, sign, whole) => sign + whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

function draw(rows: readonly string[][], labelColumns: number, top: number): string {
  const shown = rows.slice(0, top ? top + 1 : undefined);
  const [head, ...lines] = align(shown, "l".repeat(labelColumns).padEnd(rows[0].length, "r"));
  const more =
    rows.length > shown.length ? [`  and ${grouped(rows.length - shown.length)} more; --top 0 shows all`] : [];
  return [paint(process.stdout, "bold", head), ...lines, ...more, "", ""].join("\n");
}

function drawGroups(groups: readonly Group[], by: readonly Axis[], sum: readonly ColumnPlan[], top: number): string {
  const measures = [
    { name: "count", show: (group: Group) => grouped(group.count) },
    ...sum.map((plan) => ({
      name: `sum of ${shorten(plan.key)}`,
      show: (group: Group) => showTotal(group.sums[plan.key], plan),
    })),
  ];
  const valuesOf = (at: number): Value[] => [...new Set(groups.map(({ key }) => key[at]))];
  if (by.length !== 2 || valuesOf(1).length > MAX_CROSSED) {
    const lines = groups.map((group) => [
      ...group.key.map((value, at) => by[at].labelOf(value)),
      ...measures.map(({ show }) => show(group)),
    ]);
    return draw([[...by.map(({ name }) => name), ...measures.map(({ name }) => name)], ...lines], by.length, top);
  }
  const across = valuesOf(1).sort((left, right) => by[1].rankOf(left) - by[1].rankOf(right));
  const cells = new Map(groups.map((group) => [JSON.stringify(group.key), group]));
  const tables = measures.map(({ name, show }) => {
    const cell = (group: Group | undefined): string => (group ? show(group) : "·");
    const lines = valuesOf(0).map((down) => [
      by[0].labelOf(down),
      ...across.map((value) => cell(cells.get(JSON.stringify([down, value])))),
    ]);
    const head = [`${by[0].name} \\ ${by[1].name}`, ...across.map(by[1].labelOf)];
    return `${name}\n${draw([head, ...lines], 1, top)}`;
  });
  return tables.join("");
}

function describeMerges({ counts, spellings = {} }: ColumnCounts): Notice[] {
  return mergeNotes(
    Object.entries(spellings).map(([label, others]) => ({
      label,
      count: counts[label],
      spellings: Object.entries(others)
        .map(([text, count]) => ({ text, count }))
        .sort((left, right) => right.count - left.count),
    })),
  );
}

export async function groupsCommand(paths: string[], flags: CountFlags): Promise<void> {
  const { picked, groups, counter } = await withPicked(
    paths,
    flags,
    { counted: flags.by ?? [], summed: flags.sum },
    async (picked) => ({ picked, ...(await countGroups(picked, flags.spellings === true)) }),
  );
  const { rows, skipped, plans, fallbacks } = counter;
  const planOf = (name: string): ColumnPlan => plans.find(({ key }) => key === name) as ColumnPlan;
  const by = picked.counted.map(planOf);
  const drawn = (): string =>
    `${drawGroups(groups, by.map(axisOf), picked.summed.map(planOf), flags.top)}${counted(rows, "row")}\n`;
  const report = { rows, groups, ...(skipped > 0 && { skipped }), ...notesOnRows(picked) };
  await standardOutput.write(flags.json ? safeJson(report) : drawn());
  for (const [key, counts] of Object.entries(counter.counts(true))) tellNotes(aboutColumn(key, describeMerges(counts)));
  for (const { key } of by.filter(({ separator }) => separator))
    tellNotes([
      {
        code: "groups_overlap",
        column: key,
        text: "is a list: a row counts under each of its items, so the groups overlap.",
      },
    ]);
  for (const [at, { key }] of plans.entries()) tellFallbacks(key, fallbacks[at]);
  tellSkipped(skipped);
}

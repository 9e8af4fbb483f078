// `count --by` and `--sum`.

import { pickColumns } from "../jobs/pick-columns.js";
import { type Group, summarise } from "../jobs/summarise/summarise.js";
import { pump } from "../read/pump.js";
import { type Producer, streamTables } from "../read/readers.js";
import { type ColumnPlan, planColumns } from "../schema/column-plan.js";
import type { Table } from "../table/types.js";
import { formatScaled } from "../write/format-value.js";
import { tellFallbacks, tellSkipped } from "./changes.js";
import type { CountFlags } from "./count.js";
import { withInput } from "./input.js";
import { standardOutput } from "./output.js";
import { toReadOptions } from "./read-flags.js";
import { align, counted, grouped, paint, safeJson, shorten } from "./terminal.js";

const MOST_CROSSED = 24;

type Value = Group["key"][number];

const lend: Producer = (source, settings, hooks) => pump(source, { ...settings, lendsValues: true }, hooks);

function labelOf(value: Value, { members }: ColumnPlan): string {
  return value === null
    ? "(no value)"
    : shorten(members?.labels[members.values.indexOf(value as string)] ?? String(value));
}

/** A float's last digits are noise. */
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

function drawGroups(
  groups: readonly Group[],
  by: readonly ColumnPlan[],
  sum: readonly ColumnPlan[],
  top: number,
): string {
  const measures = [
    { name: "count", show: (group: Group) => grouped(group.count) },
    ...sum.map((plan) => ({
      name: `sum of ${shorten(plan.key)}`,
      show: (group: Group) => showTotal(group.sums[plan.key], plan),
    })),
  ];
  const valuesOf = (at: number): Value[] => [...new Set(groups.map(({ key }) => key[at]))];
  if (by.length !== 2 || valuesOf(1).length > MOST_CROSSED) {
    const lines = groups.map((group) => [
      ...group.key.map((value, at) => labelOf(value, by[at])),
      ...measures.map(({ show }) => show(group)),
    ]);
    return draw(
      [[...by.map(({ key }) => shorten(key)), ...measures.map(({ name }) => name)], ...lines],
      by.length,
      top,
    );
  }
  const rank = (value: Value): number =>
    value === null ? 2 ** 32 : (by[1].members?.values.indexOf(value as string) ?? 0);
  const across = valuesOf(1).sort((left, right) => rank(left) - rank(right));
  const cells = new Map(groups.map((group) => [JSON.stringify(group.key), group]));
  const tables = measures.map(({ name, show }) => {
    const cell = (group: Group | undefined): string => (group ? show(group) : "·");
    const lines = valuesOf(0).map((down) => [
      labelOf(down, by[0]),
      ...across.map((value) => cell(cells.get(JSON.stringify([down, value])))),
    ]);
    const head = [`${shorten(by[0].key)} \\ ${shorten(by[1].key)}`, ...across.map((value) => labelOf(value, by[1]))];
    return `${name}\n${draw([head, ...lines], 1, top)}`;
  });
  return tables.join("");
}

export async function groupsCommand(paths: string[], flags: CountFlags): Promise<void> {
  const { by = [], sum = [] } = flags;
  const options = toReadOptions(flags);
  const fallbacks = new Map<string, number>();
  let [rows, skipped] = [0, 0];
  async function* watched(tables: AsyncIterable<Table>): AsyncGenerator<Table> {
    for await (const table of tables) {
      rows += table.length;
      skipped += table.errorCount;
      for (const [key, column] of Object.entries(table.columns))
        fallbacks.set(key, (fallbacks.get(key) ?? 0) + column.fallbackCount);
      yield table;
    }
  }
  const [groups, plans] = await withInput(paths, async (given, hooks) => {
    const { source, columns } = await pickColumns(given, options, by, sum);
    const tables = streamTables(lend, source, { ...options, ...hooks, columns, keepOtherColumns: false });
    return [await summarise(watched(tables), { by, sum }), planColumns(columns)] as const;
  });
  const planOf = (name: string): ColumnPlan => plans.find(({ key }) => key === name) as ColumnPlan;
  const drawn = (): string =>
    `${drawGroups(groups, by.map(planOf), sum.map(planOf), flags.top)}${counted(rows, "row")}\n`;
  await standardOutput.write(flags.json ? safeJson({ rows, groups, ...(skipped > 0 && { skipped }) }) : drawn());
  for (const [key, count] of fallbacks) tellFallbacks(key, count);
  tellSkipped(skipped, undefined);
}

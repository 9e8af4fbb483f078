import { printable } from "../../base/text.js";
import { hasMembers } from "../../column/column-types.js";
import { countMembers } from "../../jobs/count/counter.js";
import { notesOnRows } from "../../jobs/count/pick-columns.js";
import type { ColumnCounts } from "../../jobs/count/types.js";
import { planColumns } from "../../schema/column-plan.js";
import { standardOutput } from "../files/output.js";
import { tellSkipped } from "../terminal/changes.js";
import { align, bar, counted, grouped, paint, safeJson, shorten, tell } from "../terminal/terminal.js";
import { UsageError } from "../usage-error.js";
import { type CountFlags, withPicked } from "./count-input.js";
import { groupsCommand } from "./groups.js";

const BAR_WIDTH = 24;
const MAX_SPELLINGS = 5;

function commonestFirst(counts: ColumnCounts["counts"]): [string, number][] {
  return Object.entries(counts).sort((left, right) => right[1] - left[1]);
}

function drawMerged(spellings: ColumnCounts["counts"] | undefined, top: number): string[] {
  if (!spellings) return [];
  const all = commonestFirst(spellings);
  const listed = all
    .slice(0, top ? MAX_SPELLINGS : undefined)
    .map(([text, count]) => `"${shorten(text)}" ${grouped(count)}`);
  const more = all.length > listed.length ? ` and ${grouped(all.length - listed.length)} more` : "";
  return [paint(process.stdout, "dim", `    with ${listed.join(", ")}${more}`)];
}

function drawColumn(name: string, { counts, nulls, spellings = {} }: ColumnCounts, rows: number, top: number): string {
  const sorted = commonestFirst(counts);
  const shown = sorted.slice(0, top || undefined).map(([label, count]): [string, number] => [shorten(label), count]);
  const merged = new Map(Object.entries(spellings));
  const mergedLines = shown.map((_, at) => drawMerged(merged.get(sorted[at][0]), top));
  const rest = sorted.slice(shown.length);
  if (rest.length > 0)
    shown.push([`(${grouped(rest.length)} more)`, rest.reduce((total, [, count]) => total + count, 0)]);
  if (nulls > 0) shown.push(["(no value)", nulls]);
  const most = shown.reduce((largest, [, count]) => Math.max(largest, count), 1);
  const lines = shown.map(([label, count]) => {
    const drawn = count > 0 ? paint(process.stdout, "cyan", bar(count / most, BAR_WIDTH)) : "";
    return [label, grouped(count), `${((count / (rows || 1)) * 100).toFixed(1)}%`, drawn];
  });
  const title = `${paint(process.stdout, "bold", printable(name))} ${paint(process.stdout, "dim", `(${counted(sorted.length, "member")})`)}`;
  return [title, ...align(lines, "lrr").flatMap((line, at) => [line, ...(mergedLines[at] ?? [])]), "", ""].join("\n");
}

export async function countCommand(paths: string[], flags: CountFlags): Promise<void> {
  if (flags.by || flags.sum) return groupsCommand(paths, flags);
  const report = await withPicked(paths, flags, { counted: flags.column }, async (picked) => {
    const other = flags.column && planColumns(picked.options.columns ?? {}).find((plan) => !hasMembers(plan));
    if (other)
      throw new UsageError(
        `The schema gives ${other.key} the type ${other.type}. Only enums and categories are counted so; --by takes any column.`,
      );
    return { ...(await countMembers(picked, !flags.json || flags.spellings === true)), ...notesOnRows(picked) };
  });
  const { rows, skipped } = report;
  const columns = Object.entries(report.columns);
  const draw = (): string => columns.map(([name, counts]) => drawColumn(name, counts, rows, flags.top)).join("");
  await standardOutput.write(flags.json ? safeJson(report) : `${draw()}${counted(rows, "row")}\n`);
  tellSkipped(skipped);
  if (columns.length > 0) return;
  tell(
    flags.schema
      ? "The schema has no enum or category column."
      : "No column looks like an enum. Name the ones to count with --column.",
  );
}

import { printable } from "../base/text.js";
import type { ColumnCounts } from "../jobs/count.js";
import { count } from "../jobs/count.js";
import { withInput } from "./input.js";
import { standardOutput } from "./output.js";
import { type ReadFlags, toReadOptions } from "./read-flags.js";
import { align, bar, counted, grouped, paint, safeJson, tell } from "./terminal.js";

export interface CountFlags extends ReadFlags {
  readonly json?: boolean;
  readonly spellings?: boolean;
  readonly top: number;
}

const BAR_WIDTH = 24;
const MOST_SPELLINGS = 5;
const LONGEST_LABEL = 40;

function shorten(text: string): string {
  const characters = Array.from(printable(text));
  return characters.length > LONGEST_LABEL
    ? `${characters.slice(0, LONGEST_LABEL - 1).join("")}…`
    : characters.join("");
}

function commonestFirst(counts: ColumnCounts["counts"]): [string, number][] {
  return Object.entries(counts).sort((left, right) => right[1] - left[1]);
}

function drawMerged(spellings: ColumnCounts["counts"] | undefined, top: number): string[] {
  if (!spellings) return [];
  const all = commonestFirst(spellings);
  const listed = all
    .slice(0, top ? MOST_SPELLINGS : undefined)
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

export async function countCommand(path: string, flags: CountFlags): Promise<void> {
  const options = toReadOptions(flags);
  const report = await withInput(path, (source, hooks) =>
    count(source, { ...options, ...hooks, spellings: !flags.json || flags.spellings }),
  );
  const { rows, skipped } = report;
  const columns = Object.entries(report.columns);
  const draw = (): string => columns.map(([name, counts]) => drawColumn(name, counts, rows, flags.top)).join("");
  await standardOutput.write(flags.json ? safeJson(report) : `${draw()}${counted(rows, "row")}\n`);
  if (skipped) tell(`Skipped ${counted(skipped, "bad row")}.`);
  if (columns.length > 0) return;
  tell(
    options.columns
      ? "The schema has no enum or category column."
      : "No column looks like an enum. Name the ones to count in a --schema.",
  );
}
